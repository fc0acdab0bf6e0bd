#include "analysis/bifurcations/equilibria/boundary.h"

#include "analysis/bifurcations/natural-continuation.h"
#include "numerics/vector.h"

#include <math.h>

#define MIN_STEP 1e-7
#define BESIDE 1e-9 /* box widths */
#define NEAR 2e-3   /* relative; near a fold a branch ends within the root of the step */

gboolean
sx_boundary_holds(const SxEquilibrium *equilibrium)
{
    return equilibrium->type == SX_EQUILIBRIUM_STABLE_PSEUDO ||
           equilibrium->type == SX_EQUILIBRIUM_UNSTABLE_PSEUDO;
}

/* Writes the limits of the outputs as @inputs is approached from @side, +1 or -1, of @direction. */
static void
find_limits(const SxFamily *family, SxEvaluator *evaluator, const double *inputs,
            const double *direction, int side, double *limits)
{
    guint count = sx_evaluator_n_outputs(evaluator);
    g_autofree double *point = g_memdup2(inputs, (family->n + 1) * sizeof(double));
    g_autofree double *farther = g_new0(double, count);

    sx_vector_add_scaled(family->n, point, side * BESIDE, direction);
    sx_evaluator_at(evaluator, 0, point, limits);
    sx_vector_add_scaled(family->n, point, side * BESIDE, direction);
    sx_evaluator_at(evaluator, 0, point, farther);
    for (guint k = 0; k < count; k++)
        limits[k] += limits[k] - farther[k];
}

/* On the line itself, rounding decides the value of a quantity that jumps there. It is replaced by
 * Filippov's convex combination of the two sides, with the weights that make the rates cancel. */
static void
combine_quantities(const SxFamily *family, SxSolution *sample)
{
    guint n = family->n, count = sample->n_coordinates + 1;
    g_autofree double *inputs = g_new0(double, 4 * count);
    double *direction = inputs + count, *below = direction + count, *above = below + count;
    double along = 0, square = 0;

    /* The direction is irrational, so that it crosses the line. An absent population stays 0. */
    for (guint i = 0; i < n; i++) {
        inputs[i] = sample->coordinates[i];
        if (inputs[i] != 0 || !sx_system_is_proportional(family->extended, i))
            direction[i] = (1 + sx_search_sequence(0, i)) * family->widths[i];
    }
    inputs[n] = sample->value;
    find_limits(family, family->rates, inputs, direction, -1, below);
    find_limits(family, family->rates, inputs, direction, 1, above);
    for (guint i = 0; i < n; i++) {
        if (direction[i] == 0)
            continue;
        along += below[i] * (below[i] - above[i]);
        square += (below[i] - above[i]) * (below[i] - above[i]);
    }

    double weight = fmin(fmax(along / square, 0), 1);
    find_limits(family, family->quantities, inputs, direction, -1, below + n);
    find_limits(family, family->quantities, inputs, direction, 1, above + n);
    for (guint i = n; i < sample->n_coordinates; i++) {
        if (!isfinite(above[i] - below[i]))
            continue;
        sample->coordinates[i] = below[i] + weight * (above[i] - below[i]);
        sample->logs[i] = log(sample->coordinates[i]);
    }
    sx_solution_measure(sample);
}

static SxSolution *
sample_pseudo(SxFamily *family, gconstpointer found, double value)
{
    const SxEquilibrium *equilibrium = found;

    if (!sx_boundary_holds(equilibrium))
        return NULL;

    SxSolution *sample = sx_family_sample_equilibrium(family, equilibrium->state, value);
    sample->stability = sx_equilibrium_is_stable(equilibrium) ? SX_STABLE : SX_UNSTABLE;
    combine_quantities(family, sample);
    return sample;
}

void
sx_boundary_follow(SxFamily *family, const SxEquilibrium *equilibrium, double value)
{
    static const SxNaturalContinuation method = {FALSE, sample_pseudo, MIN_STEP};
    g_autofree SxSolution *start = sample_pseudo(family, equilibrium, value);

    if (sx_family_has_solution(family, start))
        return;

    g_autoptr(SxBranch) branch = sx_natural_continuation_run(family, &method, equilibrium, value);

    /* Why the branch ends is decided later, once all branches are known. */
    for (guint side = 0; side < G_N_ELEMENTS(branch->ends); side++) {
        if (branch->ends[side] == SX_BRANCH_END_SWITCH)
            branch->ends[side] = SX_BRANCH_END_LOST;
    }
    if (branch->samples->len > 1)
        sx_family_add_branch(family, branch);
}

static gboolean
is_at_edge(const SxFamily *family, const SxSolution *sample)
{
    for (guint i = 0; i < family->n; i++) {
        double x = sample->coordinates[i];

        if (fmin(x - family->domain[i].limits.lo, family->domain[i].limits.hi - x) <
            NEAR * family->widths[i])
            return TRUE;
    }
    return FALSE;
}

static gboolean
meets_another(const SxFamily *family, const SxBranch *own, const SxSolution *sample)
{
    for (guint b = 0; b < family->diagram->branches->len; b++) {
        const SxBranch *branch = family->diagram->branches->pdata[b];

        for (guint side = 0; branch != own && side < G_N_ELEMENTS(branch->ends); side++) {
            const SxSolution *end = sx_branch_end_sample(branch, side);

            if (sx_sweep_gap(family->sweeps, end->value, sample->value) < NEAR &&
                sx_family_distance(family, end, sample) < NEAR)
                return TRUE;
        }
    }
    return FALSE;
}

static void
mark_end(SxFamily *family, SxBranch *branch, guint side)
{
    const SxSolution *end = sx_branch_end_sample(branch, side);
    const SxSolution *inner = sx_branch_sample(branch, side ? branch->samples->len - 2 : 1);

    if (branch->ends[side] == SX_BRANCH_END_SWITCH) {
        sx_family_add_point(family, (SxBifurcation){
                                        .type = SX_BIFURCATION_BOUNDARY,
                                        .value = end->value,
                                        .branch = branch,
                                        .solution = end,
                                        .side = inner->value > end->value ? 1 : -1,
                                        .attracting = (side ? inner : end)->stability == SX_STABLE,
                                        .invader = -1,
                                    });
    } else if (branch->ends[side] == SX_BRANCH_END_LOST) {
        if (meets_another(family, branch, end))
            branch->ends[side] = SX_BRANCH_END_SWITCH;
        else if (is_at_edge(family, end))
            branch->ends[side] = SX_BRANCH_END_BOX;
    }
}

void
sx_boundary_mark(SxFamily *family)
{
    guint n_switches = 0;

    sx_system_get_switches(family->system, &n_switches);
    for (guint b = 0; n_switches > 0 && b < family->diagram->branches->len; b++) {
        for (guint side = 0; side < 2; side++)
            mark_end(family, family->diagram->branches->pdata[b], side);
    }
}
