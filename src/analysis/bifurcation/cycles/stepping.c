/* Natural continuation: the cycles are sought afresh a step further on, and the one that looks most
 * like the last is taken. It cannot pass a fold or an explosion, and marks no special points. */
#include "analysis/bifurcation/cycles/stepping.h"

#include "analysis/bifurcation/cycles/cycle-sample.h"

#include <math.h>

#define MAX_STEP (1. / 24) /* of the range */
#define MIN_STEP 5e-4
#define MAX_SEARCHES 80
#define MAX_JUMP 0.08 /* box widths */
#define MAX_PERIOD_RATIO 1.5
#define SEARCH_WORK 4e6 /* times n² */
#define MAX_SEARCH_WORK 2e9

GPtrArray *
sx_stepping_find_cycles(SxFamily *family, double value, const GPtrArray *hints)
{
    const SxDiagram *diagram = family->diagram;
    g_autoptr(SxSystem) system =
        sx_system_at_value(diagram->system, diagram->sweep.parameter, value);

    if (!system || sx_family_must_stop(family))
        return g_ptr_array_new();

    SxSearch search = sx_family_search(family, system);
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);

    family->work += fmin(SEARCH_WORK * family->n * family->n, MAX_SEARCH_WORK);
    return sx_cycles_find(&search, equilibria, hints);
}

static SxSolution *
pick_successor(SxFamily *family, const GPtrArray *cycles, double value, const SxSolution *last)
{
    g_autofree SxSolution *best = NULL;
    double least = MAX_JUMP;

    for (guint k = 0; k < cycles->len; k++) {
        g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycles->pdata[k], value);
        double distance = sx_family_distance(family, sample, last);

        if (sample->stability == last->stability && distance < least &&
            fabs(log(sample->period / last->period)) < log(MAX_PERIOD_RATIO)) {
            least = distance;
            g_free(best);
            best = g_steal_pointer(&sample);
        }
    }
    return g_steal_pointer(&best);
}

static SxBranchEnd
follow(SxFamily *family, const SxCycle *cycle, int direction, SxBranch *branch)
{
    const SxSweep *sweep = &family->diagram->sweep;
    g_autoptr(GPtrArray) hints = g_ptr_array_new();
    double step = MAX_STEP, share = sx_sweep_share(sweep, sx_branch_sample(branch, 0)->value);
    gboolean joins = FALSE, failed = FALSE;

    g_ptr_array_add(hints, (gpointer)cycle);
    for (guint k = 0; k < MAX_SEARCHES && !sx_family_must_stop(family); k++) {
        if (direction > 0 ? share >= 1 : share <= 0)
            return SX_BRANCH_END_RANGE;
        if (step < MIN_STEP)
            return joins ? SX_BRANCH_END_SWITCH : SX_BRANCH_END_LOST;

        double next = CLAMP(share + direction * step, 0, 1), value = sx_sweep_value(sweep, next);
        g_autoptr(GPtrArray) cycles = sx_stepping_find_cycles(family, value, hints);
        g_autofree SxSolution *sample = pick_successor(
            family, cycles, value, sx_branch_sample(branch, branch->samples->len - 1));
        gboolean known = sample && sx_cycle_sample_is_known(family, sample);

        joins |= known;
        if (!sample || known) {
            step /= 2;
            failed = TRUE;
            continue;
        }
        g_ptr_array_add(branch->samples, g_steal_pointer(&sample));
        g_ptr_array_unref(hints);
        hints = g_steal_pointer(&cycles);
        share = next;
        step = failed ? step : fmin(2 * step, MAX_STEP);
        failed = FALSE;
    }
    return SX_BRANCH_END_TOO_LONG;
}

SxBranch *
sx_stepping_follow(SxFamily *family, const SxCycle *cycle, double value)
{
    g_autoptr(SxBranch) behind = sx_branch_new(TRUE);
    g_autoptr(SxBranch) ahead = sx_branch_new(TRUE);

    g_ptr_array_add(behind->samples, sx_cycle_sample_from_cycle(family, cycle, value));
    g_ptr_array_add(ahead->samples, sx_cycle_sample_from_cycle(family, cycle, value));
    behind->ends[1] = follow(family, cycle, -1, behind);
    ahead->ends[1] = follow(family, cycle, 1, ahead);
    return sx_cycle_sample_join(behind, ahead);
}
