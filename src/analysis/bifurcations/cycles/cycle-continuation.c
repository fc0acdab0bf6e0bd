/* Pseudo-arclength continuation of cycles. Length is measured on the cycle's shape, so a canard
 * explosion needs no special treatment. Special points are found where a multiplier crosses the
 * unit circle. Turns of the parameter are not used, because on a canard they are only noise. */
#include "analysis/bifurcations/cycles/cycle-continuation.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/cycle-ends.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/cycles/multiplier-crossings.h"
#include "numerics/continuation/test-functions.h"
#include "numerics/vector.h"

#include <math.h>

#define MAX_STEPS 1500
#define MAX_POINTS 32 /* a branch can wind for ever near a saddle-focus */
#define MAX_POINTS_IF_DOUBLED 6
#define MAX_STEP 0.03
#define MIN_STEP 1e-8
#define SWITCH_STEP 1e-5  /* how closely a switch is approached */
#define MAX_STRETCH 0.5   /* of an interval in a step */
#define MAX_RESHAPING 0.2 /* in a step, as a share of the amplitude */
#define MAX_SHRINKING 0.25
#define MIN_COSINE 0.9
#define SAMPLE_GAP 0.025 /* box widths */
#define EASY_ITERATIONS 4
#define HARD_ITERATIONS 7
#define SHRUNK 5e-4 /* amplitude */
#define NEARLY_SHRUNK 5e-3
#define SHRUNK_SHARE 0.05 /* of the largest amplitude */
#define NEUTRAL_SIZE 0.05 /* neutral cycles up to here are the closed orbits round a centre */
#define DIRECTION_NOISE 1e-10
#define CONVERGED 1e-8 /* of the range for each e-fold of the period, at a homoclinic end */
#define NEARLY_CONVERGED 1e-4
#define LONG_PERIOD 1e5 /* times the shortest */
#define WORK_SHARE 0.4  /* of what is left, so that an endless branch does not starve the others */
#define ON_THE_CIRCLE 1e-2

typedef struct {
    SxFamily *family;
    SxBranch *branch;
    SxCycleBifurcations *special;
    SxCyclePoint *last;
    SxCyclePoint *candidate;
    double step;     /* that leads to the candidate */
    double max_step; /* that keeps the samples close enough to join by lines */
    SxBranchEnd end; /* once the continuer has been stopped */
    double reserve;  /* of work, left for other branches */
    guint max_points;
    int *signs;       /* the last sign other than 0 of each multiplier's log modulus */
    int direction;    /* of the parameter, when it last moved */
    gboolean blocked; /* by a switch, at the last try */
    double largest_amplitude;
    double shortest_period;
    /* How far the parameter moved for each e-fold of the period, in the last two steps. */
    double convergence[2];
} Follower;

static const SxSolution *
last_sample(const Follower *self, guint back)
{
    return sx_branch_sample(self->branch, self->branch->samples->len - 1 - back);
}

static gboolean
is_at_range_end(const Follower *self, const SxPeriodicSolution *cycle)
{
    SxRange scaled_range = sx_sweep_scaled_range(self->family->sweeps);

    return cycle->scaled_value == scaled_range.lo || cycle->scaled_value == scaled_range.hi;
}

static double
measure_cosine(const SxMeshUpdate *before, const SxPeriodicSolution *cycle)
{
    g_autofree SxMeshUpdate *after = sx_mesh_update_new(cycle, cycle->tangent);

    return sx_vector_dot(cycle->n_values + 2, before->gradient, cycle->tangent) /
           (before->length * after->length);
}

static SxCyclePoint *
find_candidate(Follower *self, guint *iterations)
{
    g_autofree SxPeriodicSolution *cycle = sx_cycle_point_step(self->last, self->step, iterations);

    self->blocked = cycle && sx_scaled_system_meets_switch(cycle->scaled, cycle->nodes,
                                                           cycle->n_nodes, cycle->scaled_value);
    if (!cycle || self->blocked || !(measure_cosine(self->last->tangent, cycle) > MIN_COSINE))
        return NULL;

    gboolean at_end = is_at_range_end(self, cycle);
    if (!sx_collocation_resolve(&cycle, at_end))
        return NULL;

    g_autoptr(SxCyclePoint) next = sx_cycle_point_new(g_steal_pointer(&cycle));
    return next->amplitude > MAX_SHRINKING * self->last->amplitude ? g_steal_pointer(&next) : NULL;
}

/* The number of Newton iterations stands in for the error: the next step grows by the most that is
 * allowed, grows by a tenth, or shrinks. */
static double
try_step(double step, gpointer data)
{
    Follower *self = data;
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
    Follower *self = data;
    const SxMeshUpdate *tangent = self->last->tangent;

    step = fmin(fmin(step, self->max_step),
                tangent->length * fmin(MAX_STRETCH / tangent->stretch,
                                       MAX_RESHAPING * self->last->amplitude / tangent->shape));
    return (self->blocked && step <= SWITCH_STEP) || sx_family_must_stop(self->family) ? 0 : step;
}

static SxStability
get_stability(const Follower *self)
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
add_sample(Follower *self, SxSolution *sample)
{
    GPtrArray *samples = self->branch->samples;

    sample->stability = get_stability(self);
    for (guint k = samples->len;
         k-- > 0 && sx_branch_sample(self->branch, k)->stability == SX_NEUTRAL;)
        ((SxSolution *)samples->pdata[k])->stability = sample->stability;
    g_ptr_array_add(samples, sample);
}

/* Adds a special point at the last sample. */
static void
add_point(Follower *self, SxBifurcation point)
{
    point.solution = last_sample(self, 0);
    point.node = sx_cycle_ends_slowest_node(self->family, point.solution);
    g_array_append_val(self->special->points, point);
}

static void
record_crossing(Follower *self, const SxMultiplierCrossing *crossing)
{
    const SxPeriodicSolution *cycle = crossing->point->cycle;
    guint k = crossing->multiplier;
    SxBifurcation point = {
        .type = crossing->type,
        .value = sx_sweep_unscale(self->family->sweeps, cycle->scaled_value),
        .attracting = get_stability(self) == SX_STABLE,
        .invader = k + 1 >= cycle->scaled->m ? (int)cycle->scaled->variables[k + 1] : -1,
    };

    self->signs[k] = -self->signs[k];
    /* The other of a complex pair crosses with it. */
    if (point.type == SX_BIFURCATION_TORUS && k + 2 < cycle->scaled->m)
        self->signs[k + 1] = self->signs[k];
    point.attracting |= get_stability(self) == SX_STABLE;
    point.side = self->direction * (point.type == SX_BIFURCATION_CYCLE_FOLD ? -1 : self->signs[k]);
    add_sample(self, sx_cycle_sample_from_collocation(cycle));
    add_point(self, point);
    if (point.type == SX_BIFURCATION_PERIOD_DOUBLING && point.attracting &&
        fabs(crossing->point->multipliers[k].growth.value) < ON_THE_CIRCLE)
        g_ptr_array_add(self->special->doublings, sx_periodic_solution_copy(cycle));
}

static void
move_to(Follower *self, SxCyclePoint *next)
{
    double period = sx_periodic_solution_period(next->cycle);

    if (self->last) {
        double rise = next->cycle->scaled_value - self->last->cycle->scaled_value;
        double growth = log(period / sx_periodic_solution_period(self->last->cycle));

        if (fabs(rise) > DIRECTION_NOISE)
            self->direction = rise > 0 ? 1 : -1;
        self->convergence[1] = self->convergence[0];
        self->convergence[0] = growth > 0 ? fabs(rise) / growth : INFINITY;
        sx_cycle_point_free(self->last);
    }
    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (sx_test_value_sign(next->multipliers[k].growth) != 0)
            self->signs[k] = sx_test_value_sign(next->multipliers[k].growth);
    }
    self->last = next;
    self->largest_amplitude = fmax(self->largest_amplitude, next->amplitude);
    self->shortest_period = fmin(self->shortest_period, period);
    add_sample(self, sx_cycle_sample_from_collocation(next->cycle));
}

/* Adds the point if the cycle has run into an equilibrium, and the parameter has converged to
 * @precision. */
static gboolean
find_homoclinic(Follower *self, double precision)
{
    double convergence = fmax(self->convergence[0], self->convergence[1]);
    const SxBifurcation *fold = convergence < NEARLY_CONVERGED
                                    ? sx_cycle_ends_find_fold(self->family, last_sample(self, 0))
                                    : NULL;

    if (!fold && !(convergence < precision && sx_cycle_ends_at_saddle(self->last->cycle)))
        return FALSE;
    add_point(self, (SxBifurcation){
                        .type = SX_BIFURCATION_HOMOCLINIC,
                        .value = fold ? fold->value : last_sample(self, 0)->value,
                        .side = -self->direction,
                        .attracting = get_stability(self) == SX_STABLE,
                        .invader = -1,
                    });
    return TRUE;
}

static SxBranchEnd
end_shrunk(Follower *self)
{
    if (sx_periodic_solution_size(self->last->cycle) > 2 * self->last->amplitude)
        return SX_BRANCH_END_PERIOD_DOUBLING;

    const SxBifurcation *hopf = sx_cycle_ends_find_hopf(self->family, last_sample(self, 0));
    if (hopf)
        add_sample(self, sx_cycle_sample_from_hopf(self->family, hopf));
    return SX_BRANCH_END_HOPF;
}

static gboolean
has_closed(const Follower *self)
{
    const SxSolution *first = sx_branch_sample(self->branch, 0);
    const SxSolution *second = sx_branch_sample(self->branch, 1);
    const SxSolution *a = last_sample(self, 1), *b = last_sample(self, 0);

    return self->special->points->len > 1 && first->stability == a->stability &&
           (second->value - first->value) * (b->value - a->value) > 0 &&
           (a->value - first->value) * (b->value - first->value) <= 0 && a != first &&
           sx_family_is_between(self->family, first, a, b);
}

static gboolean
find_end(Follower *self, SxBranchEnd *end)
{
    const SxPeriodicSolution *cycle = self->last->cycle;

    if (self->last->amplitude < fmin(SHRUNK, SHRUNK_SHARE * self->largest_amplitude))
        *end = end_shrunk(self);
    else if (is_at_range_end(self, cycle))
        *end = SX_BRANCH_END_RANGE;
    else if (find_homoclinic(self, CONVERGED))
        *end = SX_BRANCH_END_HOMOCLINIC;
    else if (sx_periodic_solution_period(cycle) > LONG_PERIOD * self->shortest_period &&
             self->convergence[0] < NEARLY_CONVERGED)
        *end = find_homoclinic(self, NEARLY_CONVERGED) ? SX_BRANCH_END_HOMOCLINIC
                                                       : SX_BRANCH_END_LONG_PERIOD;
    else if (sx_cycle_ends_in_extinction(cycle))
        *end = SX_BRANCH_END_EXTINCTION;
    else if (sx_cycle_ends_outside(self->family, last_sample(self, 0)))
        *end = SX_BRANCH_END_BOX;
    else if (get_stability(self) == SX_NEUTRAL && self->last->amplitude > NEUTRAL_SIZE &&
             fabs(sx_cycle_point_parameter_slope(self->last)) < SX_NOT_TURNING)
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
    Follower *self = data;
    const SxSolution *before = last_sample(self, 0);
    g_autoptr(GArray) crossings =
        sx_multiplier_crossings_find(self->last, self->candidate, self->step, self->signs);

    for (guint k = 0; k < crossings->len; k++)
        record_crossing(self, &g_array_index(crossings, SxMultiplierCrossing, k));
    move_to(self, g_steal_pointer(&self->candidate));
    if (find_end(self, &self->end))
        return SX_CURVE_END_STOPPED;
    self->max_step =
        self->step * SAMPLE_GAP / sx_family_distance(self->family, before, last_sample(self, 0));
    return sx_family_spare_work(self->family) > self->reserve &&
                   self->special->points->len < self->max_points
               ? SX_CURVE_END_NONE
               : SX_CURVE_END_TOO_LONG;
}

static SxBranchEnd
follow(Follower *self)
{
    SxCurveEnd end = sx_continuer_run(&(SxContinuer){MAX_STEP / 4, MIN_STEP, MAX_STEP, MAX_STEPS,
                                                     try_step, accept_step, limit_step, self});

    if (end == SX_CURVE_END_STOPPED)
        return self->end;
    if (end == SX_CURVE_END_TOO_LONG || sx_family_must_stop(self->family))
        return SX_BRANCH_END_TOO_LONG;
    if (self->blocked)
        return SX_BRANCH_END_SWITCH;
    if (self->last->amplitude < fmin(NEARLY_SHRUNK, SHRUNK_SHARE * self->largest_amplitude))
        return end_shrunk(self);
    return find_homoclinic(self, NEARLY_CONVERGED) ? SX_BRANCH_END_HOMOCLINIC : SX_BRANCH_END_LOST;
}

void
sx_cycle_continuation_run(const SxPeriodicSolution *start, SxBranch *branch,
                          SxCycleBifurcations *special)
{
    SxFamily *family = start->scaled->family;
    SxRange scaled_range = sx_sweep_scaled_range(family->sweeps);
    g_autofree int *signs = g_new0(int, family->n);
    Follower self = {
        .family = family,
        .branch = branch,
        .special = special,
        .max_step = INFINITY,
        .reserve = (1 - WORK_SHARE) * sx_family_spare_work(family),
        .max_points =
            special->points->len +
            (branch->ends[0] == SX_BRANCH_END_PERIOD_DOUBLING ? MAX_POINTS_IF_DOUBLED : MAX_POINTS),
        .signs = signs,
        .shortest_period = INFINITY,
        .convergence = {INFINITY, INFINITY},
    };

    move_to(&self, sx_cycle_point_new(sx_periodic_solution_copy(start)));
    self.direction = sx_cycle_point_parameter_slope(self.last) > 0 ? 1 : -1;
    if (self.direction > 0 ? start->scaled_value >= scaled_range.hi
                           : start->scaled_value <= scaled_range.lo)
        branch->ends[1] = SX_BRANCH_END_RANGE;
    else
        branch->ends[1] = follow(&self);
    sx_cycle_point_free(self.last);
}
