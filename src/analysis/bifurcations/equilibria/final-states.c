#include "analysis/bifurcations/equilibria/final-states.h"

#include "analysis/equilibria/stability.h"
#include "integrate/record/orbit.h"

#define N_VALUES 64
#define MAX_HALVINGS 7
#define MAX_STEPS 20000
#define STEP_WORK 200 /* times the variables */

/* In box widths. */
#define AT_REST 1e-6 /* over the second half of the time */
#define MAX_GAP 0.01

/* NULL if the orbit does not come to rest, or does so on a known branch. */
static SxSolution *
find_final_state(SxFamily *family, double share)
{
    double value = sx_sweep_value(family->sweeps, share);
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);

    if (!system || sx_family_must_stop(family))
        return NULL;

    SxLaunch launch = {sx_system_get_study(system)->starts->state, 0,
                       sx_stability_max_time(&(SxSearch){system, family->box}, NULL)};
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.max_steps = MAX_STEPS});
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &launch, 1, NULL, NULL, family->monitor.cancellable);
    const SxOrbit *orbit = orbits->pdata[0];
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    g_autofree double *state = g_new(double, 2 * family->n);

    family->work += (double)STEP_WORK * family->n * sx_orbit_n_steps(orbit);
    sx_orbit_state_at(orbit, summary->time, state, NULL);
    sx_orbit_state_at(orbit, summary->time / 2, state + family->n, NULL);
    if ((summary->end != SX_END_TIME && summary->end != SX_END_TOO_LONG) ||
        !(sx_family_separation(family, state, state + family->n) < AT_REST))
        return NULL;

    g_autofree SxSolution *sample = sx_family_sample_equilibrium(family, state, value);
    sample->stability = SX_STABLE;
    return sx_family_separation(family, state, sample->coordinates) > AT_REST ||
                   sx_family_has_solution(family, sample)
               ? NULL
               : g_steal_pointer(&sample);
}

static SxBranch *
start_branch(SxBranchEnd end)
{
    SxBranch *branch = sx_branch_new(FALSE);

    branch->ends[0] = end;
    return branch;
}

static void
end_branch(SxFamily *family, SxBranch **branch, SxBranchEnd end)
{
    g_autoptr(SxBranch) ended = *branch;

    ended->ends[1] = end;
    *branch = start_branch(end);
    if (ended->samples->len < 2)
        return;
    sx_family_add_branch(family, ended);
    family->notes |= SX_DIAGRAM_NOTE_FINAL_STATES;
}

/* Extends the branch to @sample, of which it takes ownership. A step over which the state moves far
 * is bisected. */
static void
extend(SxFamily *family, SxBranch **branch, SxRange shares, SxSolution *sample, guint halvings)
{
    const SxSolution *last = (*branch)->samples->len > 0 ? sx_branch_end_sample(*branch, 1) : NULL;
    gboolean jumps = !sample || (last && sx_family_distance(family, last, sample) > MAX_GAP);

    if (jumps && last && sample && halvings < MAX_HALVINGS) {
        double middle = (shares.lo + shares.hi) / 2;

        extend(family, branch, (SxRange){shares.lo, middle}, find_final_state(family, middle),
               halvings + 1);
        extend(family, branch, (SxRange){middle, shares.hi}, sample, halvings + 1);
        return;
    }
    if (jumps)
        end_branch(family, branch, SX_BRANCH_END_NO_REST);
    if (sample)
        g_ptr_array_add((*branch)->samples, sample);
}

void
sx_final_states_follow(SxFamily *family)
{
    SxBranch *branch = start_branch(SX_BRANCH_END_RANGE);

    for (guint k = 0; k <= N_VALUES && sx_system_get_study(family->system)->n_starts > 0; k++) {
        SxRange shares = {(k - 1.0) / N_VALUES, (double)k / N_VALUES};

        extend(family, &branch, shares, find_final_state(family, shares.hi), 0);
    }
    end_branch(family, &branch, SX_BRANCH_END_RANGE);
    sx_branch_unref(branch);
}
