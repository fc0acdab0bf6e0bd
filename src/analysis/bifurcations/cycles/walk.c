/* Pseudo-arclength continuation of loops, with length measured on the curve's shape, so a canard
 * explosion is a stretch like any other. Special points are where a multiplier crosses the unit
 * circle. The parameter's own turning is never asked, as on a canard that is only noise. */
#include "analysis/bifurcations/cycles/walk.h"

#include "analysis/bifurcations/cycles/collocation.h"
#include "analysis/bifurcations/cycles/crossings.h"
#include "analysis/bifurcations/cycles/cycle-ends.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "numerics/continuation/test-functions.h"
#include "numerics/vector.h"

#include <math.h>

#define MAX_STEPS 1500
#define MAX_POINTS 32 /* a branch can wind for ever, as towards a loop on a saddle-focus */
#define MAX_POINTS_IF_DOUBLED 6
#define MAX_STEP 0.03
#define MIN_STEP 1e-8
#define SWITCH_STEP 1e-5  /* how closely a switch is approached */
#define MAX_STRETCH 0.5   /* of an interval in a step */
#define MAX_RESHAPING 0.2 /* in a step, as a share of the girth */
#define MAX_SHRINKING 0.25
#define MIN_COSINE 0.9
#define SAMPLE_GAP 0.025 /* box widths */
#define EASY_ITERATIONS 4
#define HARD_ITERATIONS 7
#define SHRUNK 5e-4 /* girth */
#define NEARLY_SHRUNK 5e-3
#define SHRUNK_SHARE 0.05 /* of the largest girth */
#define NEUTRAL_SIZE 0.05 /* neutral cycles up to here are the rings round a centre */
#define HEADING_NOISE 1e-10
#define SETTLED 1e-8 /* levels for each e-fold of the period, at a homoclinic end */
#define NEARLY_SETTLED 1e-4
#define LONG_PERIOD 1e5 /* times the shortest */
#define WORK_SHARE 0.4  /* of what is left, so that an endless branch does not starve the others */
#define ON_THE_CIRCLE 1e-2

typedef struct {
    SxFamily *family;
    SxBranch *branch;
    SxWalkFindings *findings;
    SxPlace *place;
    SxPlace *candidate;
    double step;     /* that leads to the candidate */
    double max_step; /* that keeps the samples close enough to join by lines */
    SxBranchEnd end; /* once the continuer has been stopped */
    double reserve;  /* of work, left for other branches */
    guint max_points;
    int *signs;       /* of each multiplier's growth, when it last had one */
    int heading;      /* of the parameter, when it last moved */
    gboolean blocked; /* by a switch, at the last try */
    double largest_girth;
    double shortest_period;
    double settling[2]; /* levels for each e-fold of the period, in the last two steps */
} Walk;

static const SxSolution *
last_sample(const Walk *self, guint back)
{
    return sx_branch_sample(self->branch, self->branch->samples->len - 1 - back);
}

static gboolean
is_at_range_end(const Walk *self, const SxLoop *loop)
{
    SxRange levels = sx_sweep_levels(self->family->sweeps);

    return loop->level == levels.lo || loop->level == levels.hi;
}

static double
measure_cosine(const SxWarp *before, const SxLoop *loop)
{
    g_autofree SxWarp *after = sx_warp_new(loop, loop->tangent);

    return sx_vector_dot(sx_loop_n_values(loop) + 2, before->gradient, loop->tangent) /
           (before->length * after->length);
}

static SxPlace *
find_candidate(Walk *self, guint *iterations)
{
    g_autofree SxLoop *loop = sx_place_reach(self->place, self->step, iterations);

    self->blocked =
        loop && sx_chart_meets_switch(loop->chart, loop->nodes, sx_loop_n_nodes(loop), loop->level);
    if (!loop || self->blocked || !(measure_cosine(self->place->tangent, loop) > MIN_COSINE))
        return NULL;

    gboolean at_end = is_at_range_end(self, loop);
    if (!sx_collocation_resolve(&loop, at_end))
        return NULL;

    g_autoptr(SxPlace) next = sx_place_new(g_steal_pointer(&loop));
    return next->girth > MAX_SHRINKING * self->place->girth ? g_steal_pointer(&next) : NULL;
}

/* The number of Newton iterations stands in for the error: the next step grows by the most that is
 * allowed, grows by a tenth, or shrinks. */
static double
try_step(double step, gpointer data)
{
    Walk *self = data;
    guint iterations = 0;

    self->step = step;
    self->candidate = find_candidate(self, &iterations);
    if (!self->candidate)
        return INFINITY;
    return iterations <= EASY_ITERATIONS  ? 0
           : iterations < HARD_ITERATIONS ? SX_CONTINUER_AIMED_ERROR / 1.1
                                          : 1;
}

static double
limit_step(double step, gpointer data)
{
    Walk *self = data;
    const SxWarp *tangent = self->place->tangent;

    step = fmin(fmin(step, self->max_step),
                tangent->length * fmin(MAX_STRETCH / tangent->stretch,
                                       MAX_RESHAPING * self->place->girth / tangent->shape));
    return (self->blocked && step <= SWITCH_STEP) || sx_family_must_stop(self->family) ? 0 : step;
}

static SxStability
judge(const Walk *self)
{
    SxStability stability = SX_STABLE;

    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (self->signs[k] > 0)
            return SX_UNSTABLE;
        if (self->signs[k] == 0)
            stability = SX_NEUTRAL;
    }
    return stability;
}

static void
add_sample(Walk *self, SxSolution *sample)
{
    GPtrArray *samples = self->branch->samples;

    sample->stability = judge(self);
    for (guint k = samples->len;
         k-- > 0 && sx_branch_sample(self->branch, k)->stability == SX_NEUTRAL;)
        ((SxSolution *)samples->pdata[k])->stability = sample->stability;
    g_ptr_array_add(samples, sample);
}

/* At the last sample. */
static void
add_point(Walk *self, SxBifurcation point)
{
    point.solution = last_sample(self, 0);
    point.node = sx_cycle_ends_slowest_node(self->family, point.solution);
    g_array_append_val(self->findings->points, point);
}

static void
record_crossing(Walk *self, const SxCrossing *crossing)
{
    const SxLoop *loop = crossing->place->loop;
    guint k = crossing->multiplier;
    SxBifurcation point = {
        .type = crossing->type,
        .value = sx_sweep_from_level(self->family->sweeps, loop->level),
        .attracting = judge(self) == SX_STABLE,
        .invader = k + 1 >= loop->chart->m ? (int)loop->chart->variables[k + 1] : -1,
    };

    self->signs[k] = -self->signs[k];
    /* The other of a complex pair crosses with it. */
    if (point.type == SX_BIFURCATION_TORUS && k + 2 < loop->chart->m)
        self->signs[k + 1] = self->signs[k];
    point.attracting |= judge(self) == SX_STABLE;
    point.side = self->heading * (point.type == SX_BIFURCATION_CYCLE_FOLD ? -1 : self->signs[k]);
    add_sample(self, sx_cycle_sample_from_loop(loop));
    add_point(self, point);
    if (point.type == SX_BIFURCATION_PERIOD_DOUBLING && point.attracting &&
        fabs(crossing->place->multipliers[k].growth.value) < ON_THE_CIRCLE)
        g_ptr_array_add(self->findings->doublings, sx_loop_copy(loop));
}

static void
record_crossings(Walk *self, const SxPlace *next)
{
    g_autoptr(GArray) crossings = sx_crossings_find(self->place, next, self->step, self->signs);

    for (guint k = 0; k < crossings->len; k++)
        record_crossing(self, &g_array_index(crossings, SxCrossing, k));
}

static void
move_to(Walk *self, SxPlace *next)
{
    double period = sx_loop_period(next->loop);

    if (self->place) {
        double rise = next->loop->level - self->place->loop->level;
        double growth = log(period / sx_loop_period(self->place->loop));

        if (fabs(rise) > HEADING_NOISE)
            self->heading = rise > 0 ? 1 : -1;
        self->settling[1] = self->settling[0];
        self->settling[0] = growth > 0 ? fabs(rise) / growth : INFINITY;
        sx_place_free(self->place);
    }
    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (sx_test_value_sign(next->multipliers[k].growth) != 0)
            self->signs[k] = sx_test_value_sign(next->multipliers[k].growth);
    }
    self->place = next;
    self->largest_girth = fmax(self->largest_girth, next->girth);
    self->shortest_period = fmin(self->shortest_period, period);
    add_sample(self, sx_cycle_sample_from_loop(next->loop));
}

/* Adds the point if the cycle has run into an equilibrium, with the level settled to @precision. */
static gboolean
find_homoclinic(Walk *self, double precision)
{
    double settling = fmax(self->settling[0], self->settling[1]);
    const SxBifurcation *fold = settling < NEARLY_SETTLED
                                    ? sx_cycle_ends_find_fold(self->family, last_sample(self, 0))
                                    : NULL;

    if (!fold && !(settling < precision && sx_cycle_ends_at_saddle(self->place->loop)))
        return FALSE;
    add_point(self, (SxBifurcation){
                        .type = SX_BIFURCATION_HOMOCLINIC,
                        .value = fold ? fold->value : last_sample(self, 0)->value,
                        .side = -self->heading,
                        .attracting = judge(self) == SX_STABLE,
                        .invader = -1,
                    });
    return TRUE;
}

static SxBranchEnd
end_shrunk(Walk *self)
{
    if (sx_loop_size(self->place->loop) > 2 * self->place->girth)
        return SX_BRANCH_END_PERIOD_DOUBLING;

    const SxBifurcation *hopf = sx_cycle_ends_find_hopf(self->family, last_sample(self, 0));
    if (hopf)
        add_sample(self, sx_cycle_sample_from_hopf(self->family, hopf));
    return SX_BRANCH_END_HOPF;
}

static gboolean
has_closed(const Walk *self)
{
    const SxSolution *first = sx_branch_sample(self->branch, 0);
    const SxSolution *second = sx_branch_sample(self->branch, 1);
    const SxSolution *a = last_sample(self, 1), *b = last_sample(self, 0);

    return self->findings->points->len > 1 && first->stability == a->stability &&
           (second->value - first->value) * (b->value - a->value) > 0 &&
           (a->value - first->value) * (b->value - first->value) <= 0 && a != first &&
           sx_family_is_between(self->family, first, a, b);
}

static gboolean
find_end(Walk *self, SxBranchEnd *end)
{
    const SxLoop *loop = self->place->loop;

    if (self->place->girth < fmin(SHRUNK, SHRUNK_SHARE * self->largest_girth))
        *end = end_shrunk(self);
    else if (is_at_range_end(self, loop))
        *end = SX_BRANCH_END_RANGE;
    else if (find_homoclinic(self, SETTLED))
        *end = SX_BRANCH_END_HOMOCLINIC;
    else if (sx_loop_period(loop) > LONG_PERIOD * self->shortest_period &&
             self->settling[0] < NEARLY_SETTLED)
        *end = find_homoclinic(self, NEARLY_SETTLED) ? SX_BRANCH_END_HOMOCLINIC
                                                     : SX_BRANCH_END_LONG_PERIOD;
    else if (sx_cycle_ends_in_extinction(loop))
        *end = SX_BRANCH_END_EXTINCTION;
    else if (sx_cycle_ends_outside(self->family, last_sample(self, 0)))
        *end = SX_BRANCH_END_BOX;
    else if (judge(self) == SX_NEUTRAL && self->place->girth > NEUTRAL_SIZE &&
             fabs(sx_place_pace(self->place)) < SX_STRAIGHT_ON)
        *end = SX_BRANCH_END_LOST;
    else if (has_closed(self))
        *end = SX_BRANCH_END_CLOSED;
    else
        return FALSE;
    return TRUE;
}

static SxCurveEnd
accept_step(gpointer data)
{
    Walk *self = data;
    const SxSolution *before = last_sample(self, 0);

    record_crossings(self, self->candidate);
    move_to(self, g_steal_pointer(&self->candidate));
    if (find_end(self, &self->end))
        return SX_CURVE_END_STOPPED;
    self->max_step =
        self->step * SAMPLE_GAP / sx_family_distance(self->family, before, last_sample(self, 0));
    return sx_family_spare_work(self->family) > self->reserve &&
                   self->findings->points->len < self->max_points
               ? SX_CURVE_END_NONE
               : SX_CURVE_END_TOO_LONG;
}

static SxBranchEnd
follow(Walk *self)
{
    SxCurveEnd end = sx_continuer_run(&(SxContinuer){MAX_STEP / 4, MIN_STEP, MAX_STEP, MAX_STEPS,
                                                     try_step, accept_step, limit_step, self});

    if (end == SX_CURVE_END_STOPPED)
        return self->end;
    if (end == SX_CURVE_END_TOO_LONG || sx_family_must_stop(self->family))
        return SX_BRANCH_END_TOO_LONG;
    if (self->blocked)
        return SX_BRANCH_END_SWITCH;
    if (self->place->girth < fmin(NEARLY_SHRUNK, SHRUNK_SHARE * self->largest_girth))
        return end_shrunk(self);
    return find_homoclinic(self, NEARLY_SETTLED) ? SX_BRANCH_END_HOMOCLINIC : SX_BRANCH_END_LOST;
}

void
sx_walk(const SxLoop *start, SxBranch *branch, SxWalkFindings *findings)
{
    SxFamily *family = start->chart->family;
    SxRange levels = sx_sweep_levels(family->sweeps);
    g_autofree int *signs = g_new0(int, family->n);
    Walk self = {
        .family = family,
        .branch = branch,
        .findings = findings,
        .max_step = INFINITY,
        .reserve = (1 - WORK_SHARE) * sx_family_spare_work(family),
        .max_points =
            findings->points->len +
            (branch->ends[0] == SX_BRANCH_END_PERIOD_DOUBLING ? MAX_POINTS_IF_DOUBLED : MAX_POINTS),
        .signs = signs,
        .shortest_period = INFINITY,
        .settling = {INFINITY, INFINITY},
    };

    move_to(&self, sx_place_new(sx_loop_copy(start)));
    self.heading = sx_place_pace(self.place) > 0 ? 1 : -1;
    if (self.heading > 0 ? start->level >= levels.hi : start->level <= levels.lo)
        branch->ends[1] = SX_BRANCH_END_RANGE;
    else
        branch->ends[1] = follow(&self);
    sx_place_free(self.place);
}
