/* Cycles are sought between the special points and at values spread over the range. Each is then
 * followed in small steps of the parameter, with the last cycle as the past of an orbit that
 * settles on the next. A branch ends where its cycles no longer attract, and nothing is marked
 * there unless it is a Hopf point. */
#include "analysis/bifurcations/delays/delay-branches.h"

#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/natural-continuation.h"
#include "analysis/bifurcations/search-values.h"
#include "analysis/delays/delay-cycles.h"

#define SETTLING_WORK 1e7 /* times the number of variables */
#define FAILING_WORK 5e7
#define OTHER_PERIOD 1.5 /* times the last */

/* A branch that ends this near to a Hopf point, with nearly its period, is joined to it. */
#define NEAR_HOPF 0.03 /* of the range */
#define SAME_PERIOD 0.1
#define SMALL_CYCLE 0.3 /* box widths */

static SxSolution *
sample_cycle(SxFamily *family, gconstpointer cycle, double value)
{
    return sx_cycle_sample_from_cycle(family, cycle, value);
}

static SxCycle *
settle(SxFamily *family, SxSystem *system, const SxCycle *past, gboolean roughly)
{
    return sx_delay_cycles_follow(&(SxSearch){system, family->box,
                                              .cancellable = family->monitor.cancellable,
                                              .quick = roughly},
                                  past);
}

static GPtrArray *
find_next(SxFamily *family, double value, gconstpointer last)
{
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);
    GPtrArray *found = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);

    if (!system || sx_family_must_stop(family))
        return found;

    /* A rough cycle comes first, since a step that leads elsewhere takes longest. It may overlook a
     * slight doubling, so only a longer period rules it out. */
    SxCycle *rough = settle(family, system, last, TRUE);
    SxCycle *cycle = rough && rough->period < OTHER_PERIOD * ((const SxCycle *)last)->period
                         ? settle(family, system, rough, FALSE)
                         : NULL;

    g_clear_pointer(&rough, sx_cycle_free);
    if (cycle)
        g_ptr_array_add(found, cycle);
    family->work += (cycle ? SETTLING_WORK : FAILING_WORK) * family->n;
    return found;
}

static const SxNaturalContinuation method = {
    .of_cycles = TRUE, sample_cycle, .min_step = 1.5e-3, .find_next = find_next};

static const SxBifurcation *
find_hopf_point(const SxFamily *family, const SxSolution *end)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(family->diagram, k);

        if (point->type == SX_BIFURCATION_HOPF && point->attracting &&
            point->criticality != SX_CRITICALITY_SUBCRITICAL &&
            sx_sweep_gap(family->sweeps, point->value, end->value) < NEAR_HOPF &&
            fabs(log(end->period * point->frequency / (2 * G_PI))) < SAME_PERIOD &&
            sx_family_distance(family, end, point->solution) < SMALL_CYCLE)
            return point;
    }
    return NULL;
}

static void
name_end(SxFamily *family, SxBranch *branch, guint side)
{
    if (branch->ends[side] != SX_BRANCH_END_LOST && branch->ends[side] != SX_BRANCH_END_SWITCH)
        return;

    const SxBifurcation *hopf = find_hopf_point(family, sx_branch_end_sample(branch, side));
    branch->ends[side] = hopf ? SX_BRANCH_END_HOPF : SX_BRANCH_END_NO_ATTRACTION;
    if (hopf) {
        SxSolution *sample = sx_cycle_sample_from_hopf(family, hopf);

        sample->stability = SX_STABLE;
        g_ptr_array_insert(branch->samples, side ? -1 : 0, sample);
    }
}

static gboolean
is_known(SxFamily *family, const SxCycle *cycle, double value)
{
    g_autofree SxSolution *sample = sample_cycle(family, cycle, value);

    return sx_family_has_solution(family, sample);
}

static void
follow(SxFamily *family, const SxCycle *cycle, double value)
{
    g_autoptr(SxBranch) branch = sx_natural_continuation_run(family, &method, cycle, value);

    name_end(family, branch, 0);
    name_end(family, branch, 1);
    if (branch->samples->len > 1)
        sx_family_add_branch(family, branch);
}

/* Most cycles that it finds are known, so the search is rough, and only the others are refined. */
static void
search_at(SxFamily *family, double value)
{
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);

    if (!system || sx_family_must_stop(family))
        return;

    SxSearch search = {system, family->box, .cancellable = family->monitor.cancellable,
                       .quick = TRUE};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);

    for (guint k = 0; k < cycles->len && !sx_family_must_stop(family); k++) {
        SxCycle *cycle = is_known(family, cycles->pdata[k], value)
                             ? NULL
                             : settle(family, system, cycles->pdata[k], FALSE);

        if (cycle && !is_known(family, cycle, value))
            follow(family, cycle, value);
        g_clear_pointer(&cycle, sx_cycle_free);
    }
}

void
sx_delay_branches_find(SxFamily *family)
{
    g_autoptr(GArray) shares = sx_search_values_choose(family->diagram, FALSE);

    family->notes |= SX_DIAGRAM_NOTE_STABLE_CYCLES;
    for (guint k = 0; k < shares->len; k++) {
        search_at(family, sx_sweep_value(family->sweeps, g_array_index(shares, double, k)));
        sx_family_report(family, (k + 1.0) / (shares->len + 1));
    }
}
