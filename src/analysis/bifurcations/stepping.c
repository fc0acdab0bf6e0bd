/* Natural continuation: solutions are sought afresh a step further on, and the one that looks most
 * like the last is taken. It cannot pass a fold or an explosion, and marks no special points. */
#include "analysis/bifurcations/stepping.h"

#include <math.h>

#define MAX_STEP (1. / 24) /* of the range */
#define MAX_SEARCHES 120
#define MAX_JUMP 0.08 /* box widths */
#define MAX_PERIOD_RATIO 1.5

static SxSolution *
pick_successor(SxFamily *family, const SxStepping *method, const GPtrArray *candidates,
               double value, const SxSolution *last)
{
    g_autofree SxSolution *best = NULL;
    double least = MAX_JUMP;

    for (guint k = 0; k < candidates->len; k++) {
        g_autofree SxSolution *sample = method->sample(family, candidates->pdata[k], value);
        double distance = sample ? sx_family_distance(family, sample, last) : INFINITY;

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

static SxBranchEnd
follow(SxFamily *family, const SxStepping *method, gconstpointer found, int direction,
       SxBranch *branch)
{
    const SxSweep *sweep = family->sweeps;
    g_autoptr(GPtrArray) hints = g_ptr_array_new();
    double step = MAX_STEP, share = sx_sweep_share(sweep, sx_branch_sample(branch, 0)->value);
    gboolean joins = FALSE, failed = FALSE;

    g_ptr_array_add(hints, (gpointer)found);
    for (guint k = 0; k < MAX_SEARCHES && !sx_family_must_stop(family); k++) {
        if (direction > 0 ? share >= 1 : share <= 0)
            return SX_BRANCH_END_RANGE;
        if (step < method->min_step)
            return joins ? SX_BRANCH_END_SWITCH : SX_BRANCH_END_LOST;

        double next = CLAMP(share + direction * step, 0, 1), value = sx_sweep_value(sweep, next);
        g_autoptr(GPtrArray) candidates = method->find(family, value, hints);
        g_autofree SxSolution *sample = pick_successor(
            family, method, candidates, value, sx_branch_sample(branch, branch->samples->len - 1));
        gboolean known = sample && sx_family_knows(family, sample);

        joins |= known;
        if (!sample || known) {
            step /= 2;
            failed = TRUE;
            continue;
        }
        g_ptr_array_add(branch->samples, g_steal_pointer(&sample));
        g_ptr_array_unref(hints);
        hints = g_steal_pointer(&candidates);
        share = next;
        step = failed ? step : fmin(2 * step, MAX_STEP);
        failed = FALSE;
    }
    return SX_BRANCH_END_TOO_LONG;
}

SxBranch *
sx_stepping_follow(SxFamily *family, const SxStepping *method, gconstpointer found, double value)
{
    SxSolution *start = method->sample(family, found, value);
    g_autoptr(SxBranch) behind = sx_branch_new(start->period > 0);
    g_autoptr(SxBranch) ahead = sx_branch_new(start->period > 0);

    g_ptr_array_add(behind->samples, start);
    g_ptr_array_add(ahead->samples, method->sample(family, found, value));
    behind->ends[1] = follow(family, method, found, -1, behind);
    ahead->ends[1] = follow(family, method, found, 1, ahead);
    return sx_branch_join(behind, ahead);
}
