/* Pseudo-arclength continuation of cycles. Length is measured on the cycle's shape, so a canard
 * explosion needs no special treatment. Steps are also kept short enough to resolve the
 * parameter's own course, however little it moves, so that no pair of folds hides in one. */
#include "analysis/bifurcations/cycles/cycle-continuation.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/cycle-ends.h"
#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/cycles/loop.h"
#include "analysis/bifurcations/cycles/multiplier-crossings.h"
#include "numerics/continuation/test-functions.h"
#include "numerics/vector.h"

#include <math.h>

#define MAX_STEPS 1500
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
#define AT_SADDLE 1e-4  /* of the cycle's size */
#define CLEAR_OF_SADDLE 3e-4
#define NEUTRAL_SADDLE 1e-4
#define SETTLED_SHAPE 0.05
#define LEAST_RISE 1e-6    /* of the range; on a canard, less may be the mesh's error */
#define BESIDE_A_TURN 0.01 /* the slope after a step, as a share of that before */
#define N_FIRST_SAMPLES 25 /* that tell a branch from the one that it has left */

typedef struct {
    SxFamily *family;
    SxBranch *branch;
    const SxCycleContinuation *options;
    SxCyclePoint *last;
    SxCyclePoint *candidate;
    SxPeriodicSolution *clear_of_saddles; /* the last that is; nearer ones are ill-conditioned */
    double step;                          /* that leads to the candidate */
    double max_step;                      /* that keeps the samples close enough to join by lines */
    SxBranchEnd end;                      /* once the continuer has been stopped */
    double reserve;                       /* of work, left for other branches */
    guint n_multipliers;
    guint n_points;
    guint n_known;    /* samples that lie on other branches */
    int *signs;       /* the last sign other than 0 of each multiplier's log modulus */
    int *test_signs;  /* the same for the tests of the crossings */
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

    return cycle->scaled_values[0] == scaled_range.lo || cycle->scaled_values[0] == scaled_range.hi;
}

static double
measure_cosine(const SxMeshUpdate *before, const SxMeshUpdate *after,
               const SxPeriodicSolution *cycle)
{
    return sx_vector_dot(cycle->n_unknowns, before->gradient, cycle->tangent) /
           (before->length * after->length);
}

/* Whether the slopes at the two ends of a step tell how the parameter moves between them. A step
 * must not end right at a turn either, where rounding decides on which side the multiplier is. */
static gboolean
resolves_parameter(const Follower *self, const SxPeriodicSolution *cycle,
                   const SxMeshUpdate *tangent)
{
    double before = sx_cycle_point_parameter_slope(self->last);
    double after = tangent->scaled_values[0] / tangent->length;
    double rise = cycle->scaled_values[0] - self->last->cycle->scaled_values[0];

    return self->step * fmax(fabs(before), fabs(after)) < LEAST_RISE ||
           is_at_range_end(self, cycle) ||
           (sx_slopes_explain(before, after, rise / self->step) &&
            fabs(after) > BESIDE_A_TURN * fabs(before));
}

static SxCyclePoint *
find_candidate(Follower *self, guint *iterations)
{
    g_autofree SxPeriodicSolution *cycle = sx_cycle_point_step(self->last, self->step, iterations);

    self->blocked = cycle && sx_scaled_system_meets_switch(cycle->scaled, cycle->nodes,
                                                           cycle->n_nodes, cycle->scaled_values);
    if (!cycle || self->blocked)
        return NULL;

    g_autofree SxMeshUpdate *tangent = sx_mesh_update_new(cycle, cycle->tangent);
    if (!(measure_cosine(self->last->tangent, tangent, cycle) > MIN_COSINE) ||
        !resolves_parameter(self, cycle, tangent))
        return NULL;

    gboolean at_end = is_at_range_end(self, cycle);
    if (!sx_collocation_resolve(&cycle, at_end))
        return NULL;
    /* With the parameter held, the tangent leads to greater values. */
    if (at_end &&
        cycle->tangent[cycle->n_values + 1] * sx_cycle_point_parameter_slope(self->last) < 0)
        sx_vector_scale(cycle->n_unknowns, cycle->tangent, -1);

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

    step = fmin(step, MAX_STEP * fmax(1, self->last->amplitude / 2));
    step = fmin(fmin(step, self->max_step),
                tangent->length * fmin(MAX_STRETCH / tangent->stretch,
                                       MAX_RESHAPING * self->last->amplitude / tangent->shape));
    return (self->blocked && step <= SWITCH_STEP) || sx_family_must_stop(self->family) ? 0 : step;
}

static SxStability
get_stability(const Follower *self)
{
    SxStability stability = SX_STABLE;

    for (guint k = 0; k < self->n_multipliers; k++) {
        if (self->signs[k] > 0)
            return SX_UNSTABLE;
        if (self->signs[k] == 0)
            stability = SX_NEUTRAL;
    }
    return stability;
}

static guint
count_unstable(const Follower *self)
{
    guint count = 0;

    for (guint k = 0; k < self->n_multipliers; k++)
        count += self->signs[k] > 0;
    return count;
}

static void
add_sample(Follower *self, SxSolution *sample, SxStability stability)
{
    GPtrArray *samples = self->branch->samples;

    sample->stability = stability;
    for (guint k = samples->len;
         k-- > 0 && sx_branch_sample(self->branch, k)->stability == SX_NEUTRAL;)
        ((SxSolution *)samples->pdata[k])->stability = stability;
    g_ptr_array_add(samples, sample);
}

/* Adds a special point at the last sample. */
static void
add_point(Follower *self, SxBifurcation point, const SxPeriodicSolution *cycle,
          gboolean is_junction)
{
    SxSpecialCycle special = {point, sx_periodic_solution_copy(cycle), is_junction};

    special.point.solution = last_sample(self, 0);
    special.point.node = sx_cycle_ends_slowest_node(self->family, special.point.solution);
    g_array_append_val(self->options->special, special);
    self->n_points++;
}

/* Ends the branch at the last sample, where it splits off another one. */
static SxBranchEnd
end_at_junction(Follower *self, const SxPeriodicSolution *cycle, gboolean doubled, int side)
{
    add_point(self,
              (SxBifurcation){doubled ? SX_BIFURCATION_PERIOD_DOUBLING : SX_BIFURCATION_BRANCH,
                              last_sample(self, 0)->value, .side = side, .invader = -1},
              cycle, TRUE);
    return doubled ? SX_BRANCH_END_PERIOD_DOUBLING : SX_BRANCH_END_BRANCH;
}

/* Beside its doubling a cycle has a multiplier near 1, which errors may take across the circle. */
static gboolean
nearly_repeats(const Follower *self)
{
    return self->last->amplitude < NEARLY_SHRUNK &&
           sx_periodic_solution_size(self->last->cycle) > 2 * self->last->amplitude;
}

/* Records the crossings of the step to the candidate. FALSE if the branch ends at one. */
static gboolean
record_crossings(Follower *self)
{
    guint unstable = count_unstable(self);
    g_autoptr(GArray) crossings = sx_multiplier_crossings_find(
        self->last, self->candidate, self->step, unstable, self->test_signs);

    for (guint k = 0; k < crossings->len; k++) {
        const SxMultiplierCrossing *crossing = &g_array_index(crossings, SxMultiplierCrossing, k);
        const SxPeriodicSolution *cycle = crossing->point->cycle;
        gboolean turns = crossing->type == SX_BIFURCATION_CYCLE_FOLD;
        SxSolution *sample = sx_cycle_sample_from_collocation(cycle);

        if (crossing->is_junction) {
            add_sample(self, sample, get_stability(self));
            self->end = end_at_junction(self, cycle,
                                        crossing->type == SX_BIFURCATION_PERIOD_DOUBLING ||
                                            nearly_repeats(self),
                                        sx_cycle_point_parameter_slope(self->last) > 0 ? -1 : 1);
            return FALSE;
        }
        add_sample(self, sample, crossing->n_unstable > 0 ? SX_UNSTABLE : SX_STABLE);
        add_point(self,
                  (SxBifurcation){
                      .type = crossing->type,
                      .value = sample->value,
                      .side = self->direction * (turns || crossing->n_unstable < unstable ? -1 : 1),
                      .attracting = MIN(unstable, crossing->n_unstable) == 0,
                      .invader = crossing->invader,
                  },
                  cycle, FALSE);
        unstable = crossing->n_unstable;
        self->direction *= turns ? -1 : 1;
    }
    return TRUE;
}

static void
move_to(Follower *self, SxCyclePoint *next)
{
    double period = sx_periodic_solution_period(next->cycle);

    if (self->last) {
        double rise = next->cycle->scaled_values[0] - self->last->cycle->scaled_values[0];
        double growth = log(period / sx_periodic_solution_period(self->last->cycle));

        if (fabs(rise) > DIRECTION_NOISE)
            self->direction = rise > 0 ? 1 : -1;
        if (fabs(sx_cycle_point_parameter_slope(next)) > SX_NOT_TURNING)
            self->direction = sx_cycle_point_parameter_slope(next) > 0 ? 1 : -1;
        self->convergence[1] = self->convergence[0];
        self->convergence[0] = growth > 0 ? fabs(rise) / growth : INFINITY;
        sx_cycle_point_free(self->last);
    }
    for (guint k = 0; k < self->n_multipliers; k++) {
        if (sx_test_value_sign(next->multipliers[k].growth) != 0)
            self->signs[k] = sx_test_value_sign(next->multipliers[k].growth);
    }
    self->last = next;
    self->largest_amplitude = fmax(self->largest_amplitude, next->amplitude);
    self->shortest_period = fmin(self->shortest_period, period);
    sx_multiplier_crossings_note_signs(self->test_signs, next);
    add_sample(self, sx_cycle_sample_from_collocation(next->cycle), get_stability(self));
    self->n_known += self->branch->samples->len <= N_FIRST_SAMPLES &&
                     sx_family_has_solution(self->family, last_sample(self, 0));
}

/* The side of the last sample from which the branch has come. */
static int
find_side(const Follower *self)
{
    double end = last_sample(self, 0)->value, value = end;

    for (guint k = 0; k < self->branch->samples->len &&
                      sx_sweep_gap(self->family->sweeps, value, end) < LEAST_RISE;
         k++)
        value = last_sample(self, k)->value;
    return value > end ? 1 : -1;
}

/* Adds the point if the cycle has run into an equilibrium, and the parameter has converged to
 * @precision. */
static gboolean
find_homoclinic(Follower *self, double precision)
{
    double convergence =
        self->family->is_forced ? INFINITY : fmax(self->convergence[0], self->convergence[1]);
    const SxBifurcation *fold = convergence < NEARLY_CONVERGED
                                    ? sx_cycle_ends_find_fold(self->family, last_sample(self, 0))
                                    : NULL;

    SxNearLoop near = convergence < NEARLY_CONVERGED
                          ? sx_loop_examine(self->last->cycle, self->last->tangent)
                          : (SxNearLoop){.distance = INFINITY};

    if (near.distance > CLEAR_OF_SADDLE || !self->clear_of_saddles) {
        g_free(self->clear_of_saddles);
        self->clear_of_saddles = sx_periodic_solution_copy(self->last->cycle);
    }
    if (!fold && (!(convergence < precision && near.distance < AT_SADDLE &&
                    near.reshaping < SETTLED_SHAPE) ||
                  sx_cycle_ends_by_slowing(self->family, self->branch)))
        return FALSE;
    /* In the plane the saddle tells the loop's stability. If the cycle's differs, a fold lies
     * ahead. */
    if (!fold && precision == CONVERGED && self->family->n == 2 &&
        near.attracting != (get_stability(self) == SX_STABLE) &&
        fabs(near.contraction) > NEUTRAL_SADDLE)
        return FALSE;
    add_point(self,
              (SxBifurcation){
                  .type = SX_BIFURCATION_HOMOCLINIC,
                  .value = fold ? fold->value : last_sample(self, 0)->value,
                  .side = find_side(self),

                  .attracting = get_stability(self) == SX_STABLE,
                  .invader = -1,
                  .loop = fold ? SX_LOOP_SADDLE_NODE : near.loop,
              },
              self->clear_of_saddles, FALSE);
    return TRUE;
}

static SxBranchEnd
end_shrunk(Follower *self)
{
    if (sx_periodic_solution_size(self->last->cycle) > 2 * self->last->amplitude)
        return end_at_junction(self, self->last->cycle, TRUE, find_side(self));

    const SxBifurcation *hopf = sx_cycle_ends_find_hopf(self->family, last_sample(self, 0));
    if (hopf)
        add_sample(self, sx_cycle_sample_from_hopf(self->family, hopf), get_stability(self));
    return SX_BRANCH_END_HOPF;
}

static gboolean
has_closed(const Follower *self)
{
    const SxSolution *first = sx_branch_sample(self->branch, 0);
    const SxSolution *second = sx_branch_sample(self->branch, 1);
    const SxSolution *a = last_sample(self, 1), *b = last_sample(self, 0);

    return self->options->special->len > 1 && first->stability == a->stability &&
           (second->value - first->value) * (b->value - a->value) > 0 &&
           (a->value - first->value) * (b->value - first->value) <= 0 && a != first &&
           sx_family_is_between(self->family, first, a, b);
}

/* A forced model has very many unstable solutions, which would only crowd its diagram. */
static gboolean
is_too_unstable(const SxCyclePoint *point)
{
    guint count = point->cycle->n_forcing_periods;

    return count > 0 &&
           point->multipliers->growth.value > log(sx_branch_get_greatest_multiplier(count));
}

/* In box widths. A forced solution is drawn by its state at the start of each period. */
static double
measure_gap(const SxFamily *family, const SxSolution *a, const SxSolution *b)
{
    return fmax(sx_family_distance(family, a, b),
                family->is_forced ? sx_family_separation(family, a->coordinates, b->coordinates)
                                  : 0);
}

static gboolean
find_end(Follower *self, SxBranchEnd *end)
{
    const SxPeriodicSolution *cycle = self->last->cycle;

    if (self->last->amplitude < fmin(SHRUNK, SHRUNK_SHARE * self->largest_amplitude))
        *end = end_shrunk(self);
    else if (is_at_range_end(self, cycle))
        *end = SX_BRANCH_END_RANGE;
    else if (is_too_unstable(self->last))
        *end = SX_BRANCH_END_UNSTABLE;
    else if (find_homoclinic(self, CONVERGED))
        *end = SX_BRANCH_END_HOMOCLINIC;
    else if (sx_periodic_solution_period(cycle) > LONG_PERIOD * self->shortest_period &&
             self->convergence[0] < NEARLY_CONVERGED)
        *end = find_homoclinic(self, NEARLY_CONVERGED) ? SX_BRANCH_END_HOMOCLINIC
                                                       : SX_BRANCH_END_LONG_PERIOD;
    else if (sx_cycle_ends_in_extinction(cycle))
        *end = SX_BRANCH_END_EXTINCTION;
    else if (sx_cycle_ends_outside(self->family, last_sample(self, 0), end))
        return TRUE;
    else if (get_stability(self) == SX_NEUTRAL && self->last->amplitude > NEUTRAL_SIZE &&
             fabs(sx_cycle_point_parameter_slope(self->last)) < SX_NOT_TURNING)
        *end = SX_BRANCH_END_LOST;
    else if (has_closed(self))
        *end = SX_BRANCH_END_CLOSED;
    else if (self->branch->ends[0] == SX_BRANCH_END_BRANCH && self->n_known + 1 >= N_FIRST_SAMPLES)
        *end = SX_BRANCH_END_BRANCH;
    else
        return FALSE;
    return TRUE;
}

static SxCurveEnd
accept_step(gpointer data)
{
    Follower *self = data;
    const SxSolution *before = last_sample(self, 0);

    if (self->n_points < self->options->max_points && !record_crossings(self))
        return SX_CURVE_END_STOPPED;
    move_to(self, g_steal_pointer(&self->candidate));
    if (find_end(self, &self->end))
        return SX_CURVE_END_STOPPED;
    self->max_step = self->step * SAMPLE_GAP * fmax(1, sx_family_size(self->family, before)) /
                     measure_gap(self->family, before, last_sample(self, 0));
    return sx_family_spare_work(self->family) > self->reserve &&
                   (self->n_points < self->options->max_points || self->options->goes_on)
               ? SX_CURVE_END_NONE
               : SX_CURVE_END_TOO_LONG;
}

static SxBranchEnd
follow(Follower *self)
{
    SxCurveEnd end = sx_continuer_run(&(SxContinuer){MAX_STEP / 4, MIN_STEP, INFINITY, MAX_STEPS,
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
sx_cycle_continuation_run(const SxCycleContinuation *options, const SxPeriodicSolution *start,
                          SxBranch *branch)
{
    SxFamily *family = start->scaled->family;
    SxRange scaled_range = sx_sweep_scaled_range(family->sweeps);
    g_autofree int *signs = g_new0(int, 2 * family->n + SX_N_CROSSING_TESTS);
    Follower self = {
        .family = family,
        .branch = branch,
        .options = options,
        .max_step = INFINITY,
        .reserve = (1 - WORK_SHARE) * sx_family_spare_work(family),
        .n_multipliers = start->scaled->n_all_multipliers,
        .signs = signs,
        .test_signs = signs + family->n,
        .shortest_period = INFINITY,
        .convergence = {INFINITY, INFINITY},
    };

    move_to(&self, sx_cycle_point_new(sx_periodic_solution_copy(start)));
    self.direction = sx_cycle_point_parameter_slope(self.last) > 0 ? 1 : -1;
    if (self.direction > 0 ? start->scaled_values[0] >= scaled_range.hi
                           : start->scaled_values[0] <= scaled_range.lo)
        branch->ends[1] = SX_BRANCH_END_RANGE;
    else
        branch->ends[1] = follow(&self);
    g_free(self.clear_of_saddles);
    g_clear_pointer(&self.candidate, sx_cycle_point_free);
    sx_cycle_point_free(self.last);
}
