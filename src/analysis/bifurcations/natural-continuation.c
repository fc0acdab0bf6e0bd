/* Solutions are sought afresh a step further on, and the one that looks most
 * like the last is taken. It cannot pass a fold or an explosion, and marks no special points. */
#include "analysis/bifurcations/natural-continuation.h"

#include "numerics/continuation/continuer.h"

#include <math.h>

#define MAX_STEP (1. / 24) /* of the range */
#define MAX_STEPS 100
#define MAX_JUMP 0.08 /* box widths */
#define MAX_PERIOD_RATIO 1.5

/* One direction of a branch. Positions are shares of the parameter's range. */
typedef struct {
    SxFamily *family;
    const SxNaturalContinuation *method;
    int direction;
    SxBranch *branch;
    double position;
    GPtrArray *hints; /* all that was found there */
    gboolean joins;   /* whether a step has met a known branch */
} Follower;

static SxSolution *
pick_successor(const Follower *self, const GPtrArray *candidates, double value)
{
    const SxSolution *last = sx_branch_end_sample(self->branch, 1);
    g_autofree SxSolution *best = NULL;
    double least = MAX_JUMP;

    for (guint k = 0; k < candidates->len; k++) {
        g_autofree SxSolution *sample =
            self->method->sample(self->family, candidates->pdata[k], value);
        double distance = sample ? sx_family_distance(self->family, sample, last) : INFINITY;

        if (sample && distance < least && sample->stability == last->stability &&
            fmax(sample->period, last->period) <=
                MAX_PERIOD_RATIO * fmin(sample->period, last->period)) {
            least = distance;
            g_free(best);
            best = g_steal_pointer(&sample);
        }
    }
    return g_steal_pointer(&best);
}

/* There is no estimate of the error, so a step that succeeds is always accepted. It is therefore
 * taken here. */
static double
try_step(double step, gpointer data)
{
    Follower *self = data;
    double position = CLAMP(self->position + self->direction * step, 0, 1);
    double value = sx_sweep_value(self->family->sweeps, position);
    g_autoptr(GPtrArray) found =
        self->method->find_next
            ? self->method->find_next(self->family, value, self->hints->pdata[0])
            : sx_family_search(self->family, value, self->method->of_cycles, self->hints);
    g_autofree SxSolution *sample = pick_successor(self, found, value);
    gboolean known = sample && sx_family_has_solution(self->family, sample);

    self->joins |= known;
    if (!sample || known)
        return INFINITY;
    g_ptr_array_add(self->branch->samples, g_steal_pointer(&sample));
    g_ptr_array_unref(self->hints);
    self->hints = g_steal_pointer(&found);
    self->position = position;
    return 0;
}

static SxCurveEnd
find_end(gpointer data)
{
    const Follower *self = data;

    return (self->direction > 0 ? self->position >= 1 : self->position <= 0) ? SX_CURVE_END_BOUND
                                                                             : SX_CURVE_END_NONE;
}

static SxBranch *
follow(SxFamily *family, const SxNaturalContinuation *method, gconstpointer found, double value,
       int direction)
{
    SxSolution *start = method->sample(family, found, value);
    SxBranch *branch = sx_branch_new(method->of_cycles);
    Follower self = {
        family,           method, direction, branch, sx_sweep_share(family->sweeps, value),
        g_ptr_array_new()};
    SxCurveEnd end = find_end(&self);

    g_ptr_array_add(branch->samples, start);
    g_ptr_array_add(self.hints, (gpointer)found);
    if (end == SX_CURVE_END_NONE)
        end = sx_continuer_run(&(SxContinuer){MAX_STEP, method->min_step, MAX_STEP, MAX_STEPS,
                                              try_step, find_end, .data = &self});
    g_ptr_array_unref(self.hints);

    if (end == SX_CURVE_END_BOUND)
        branch->ends[1] = SX_BRANCH_END_RANGE;
    else if (end == SX_CURVE_END_TOO_LONG || sx_family_must_stop(family))
        branch->ends[1] = SX_BRANCH_END_TOO_LONG;
    else
        branch->ends[1] = self.joins ? SX_BRANCH_END_SWITCH : SX_BRANCH_END_LOST;
    return branch;
}

SxBranch *
sx_natural_continuation_run(SxFamily *family, const SxNaturalContinuation *method,
                            gconstpointer found, double value)
{
    g_autoptr(SxBranch) behind = follow(family, method, found, value, -1);
    g_autoptr(SxBranch) ahead = follow(family, method, found, value, 1);

    return sx_branch_join(behind, ahead);
}
