#include "analysis/bifurcations/equilibria/boundary.h"

#include "analysis/bifurcations/natural-continuation.h"

#include <math.h>

#define MIN_STEP 1e-7
#define NEAR 2e-3 /* relative; near a fold a branch ends within the root of the step */

gboolean
sx_boundary_holds(const SxEquilibrium *equilibrium)
{
    return equilibrium->type == SX_EQUILIBRIUM_STABLE_PSEUDO ||
           equilibrium->type == SX_EQUILIBRIUM_UNSTABLE_PSEUDO;
}

static SxSolution *
sample_pseudo(SxFamily *family, gconstpointer found, double value)
{
    const SxEquilibrium *equilibrium = found;

    if (!sx_boundary_holds(equilibrium))
        return NULL;

    SxSolution *sample = sx_family_sample_equilibrium(family, equilibrium->state, value);
    sample->stability = sx_equilibrium_is_stable(equilibrium) ? SX_STABLE : SX_UNSTABLE;
    return sample;
}

void
sx_boundary_follow(SxFamily *family, const SxEquilibrium *equilibrium, double value)
{
    static const SxNaturalContinuation method = {sx_family_find_equilibria, sample_pseudo,
                                                 MIN_STEP};
    g_autofree SxSolution *start = sample_pseudo(family, equilibrium, value);

    if (sx_family_has_solution(family, start))
        return;

    g_autoptr(SxBranch) branch = sx_natural_continuation_run(family, &method, equilibrium, value);

    /* Why the branch ends is decided later, once all branches are known.
     */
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
