/* Branches start at the doublings of fixed points, and at the stable orbits that are found at
 * values spread over the range. A window that lies between two of those values is missed, and so is
 * an orbit that is never stable, unless it is short. */
#include "analysis/bifurcations/maps/map-branches.h"

#include "analysis/bifurcations/maps/periodic-branches.h"
#include "analysis/cycles/cycle.h"
#include "analysis/maps/map-cycles.h"

#define N_SEARCHES 96
#define N_SEARCHES_IF_LARGE 24
#define LARGE_DIMENSION 8

/* An orbit that only one search has met is followed up to this period. Longer ones have windows far
 * narrower than the searches are apart, and their marks would only crowd the diagram. */
#define LONGEST_BY_CHANCE 6

static SxSolution *
sample_orbit(SxFamily *family, const SxSmoothMap *map, guint period, double value)
{
    SxSolution *sample = sx_solution_new(family->n_coordinates, period);

    sample->value = value;
    sample->period = period;
    for (gsize k = 0; k < period; k++) {
        sample->times[k] = (double)k;
        for (gsize i = 0, at = k * family->n_coordinates; i < family->n; i++, at++) {
            sample->coordinates[at] = sx_model_wrap(sx_system_get_model(family->system), (guint)i,
                                                    sx_smooth_map_node(map, (guint)k)[i]);
            sample->logs[at] = log(sample->coordinates[at]);
        }
    }
    sx_family_complete(family, sample);
    return sample;
}

static GPtrArray *
search_at(SxFamily *family, double value, const GPtrArray *hints)
{
    static const GPtrArray no_equilibria = {0};
    GPtrArray *cycles = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);
    SxSearch search = {system, family->box, .cancellable = family->monitor.cancellable,
                       .threads = 1, .quick = TRUE};

    if (system && !sx_family_must_stop(family))
        sx_map_cycles_find(&search, &no_equilibria, hints, cycles);
    return cycles;
}

static gboolean
has_period(const GPtrArray *cycles, double period)
{
    for (guint k = 0; cycles && k < cycles->len; k++) {
        if (((const SxCycle *)cycles->pdata[k])->period == period)
            return TRUE;
    }
    return FALSE;
}

void
sx_map_branches_find(SxFamily *family)
{
    g_auto(SxArena) arena = {0};
    SxPeriodicBranches *branches = sx_periodic_branches_new(
        &arena, family, sx_smooth_map_of_system(&arena, family->extended), sample_orbit);
    double *state = sx_arena_new(&arena, double, family->n);
    guint count = family->n > LARGE_DIMENSION ? N_SEARCHES_IF_LARGE : N_SEARCHES;
    g_autoptr(GPtrArray) cycles = NULL;

    for (guint k = 0, n_points = family->diagram->points->len; k < n_points; k++) {
        SxBifurcation point = *sx_diagram_point(family->diagram, k);

        if (point.type == SX_BIFURCATION_PERIOD_DOUBLING)
            sx_periodic_branches_follow_doubled(branches, sx_bifurcation_get_state(&point),
                                                point.value, 1);
    }
    for (guint k = 0; k < count; k++) {
        double value = sx_sweep_value(family->sweeps, (k + G_PI / 7) / count);
        g_autoptr(GPtrArray) before = cycles;

        cycles = search_at(family, value, before);
        for (guint c = 0; c < cycles->len; c++) {
            const SxCycle *cycle = cycles->pdata[c];

            sx_orbit_state_at(cycle->orbit, 0, state, NULL);
            if (cycle->period <= LONGEST_BY_CHANCE || has_period(before, cycle->period))
                sx_periodic_branches_follow(branches, state, value, (guint)cycle->period);
        }
        sx_family_report(family, (k + 1.0) / (count + 1));
    }
}
