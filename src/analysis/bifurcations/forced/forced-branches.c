/* They are the periodic points of the stroboscopic map. Branches start at the solutions that are
 * found at the present value and at values spread over the range, and at their doublings. A
 * subharmonic that is stable at none of those values is missed. */
#include "analysis/bifurcations/forced/forced-branches.h"

#include "analysis/bifurcations/forced/chart.h"
#include "analysis/cycles/cycles.h"

#define N_SEARCHES 16
#define MORE_WORK 2
#define THOROUGH_EVERY 4
#define LONGEST_SEED 6 /* in periods of the forcing */

gboolean
sx_family_is_forced(const SxFamily *family)
{
    const SxModel *model = sx_system_get_model(family->system);

    return !sx_system_is_autonomous(family->extended) && model->period > 0 &&
           (!model->is_map || sx_map_get_rhythm(family->extended) > 0) &&
           !sx_model_has_delays(model);
}

static void
follow_cycle(SxArena *arena, SxFamily *family, GPtrArray *charts, const SxCycle *cycle,
             double value)
{
    g_autofree double *state = g_new(double, 2 * (gsize)family->n);
    double *logs = state + family->n;

    sx_orbit_state_at(cycle->orbit, 0, state, logs);

    SxChart *chart = sx_charts_enter(charts, arena, family, state, logs);
    double turns = round(cycle->period / sx_stroboscopic_map_find_period(chart->map, &value));
    if (!(turns >= 1 && turns <= LONGEST_SEED))
        return;
    sx_stroboscopic_map_enter(chart->map);
    sx_periodic_branches_follow(chart->branches, state, value, (guint)turns);
    sx_stroboscopic_map_leave(chart->map);
}

void
sx_forced_branches_find(SxFamily *family)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(GPtrArray) charts = g_ptr_array_new();
    g_autoptr(GPtrArray) cycles = NULL;
    const SxSweep *sweep = family->sweeps;
    double present = sx_system_get_model(family->system)->parameters[sweep->parameter].value;

    family->max_work *= MORE_WORK;
    for (guint k = 0; k <= N_SEARCHES && !sx_family_must_stop(family); k++) {
        double value = k > 0 ? sx_sweep_value(sweep, (k - G_PI / 7) / N_SEARCHES)
                             : CLAMP(present, sweep->range.lo, sweep->range.hi);
        g_autoptr(SxSystem) system = sx_system_at_value(family->system, sweep->parameter, value);

        if (!system || sx_system_is_autonomous(system))
            continue;
        if (sx_system_get_model(system)->period == 0) {
            family->notes |= SX_DIAGRAM_NOTE_TIME_DEPENDENT;
            continue;
        }

        g_autoptr(GPtrArray) hints = cycles;
        SxSearch search = {system, family->box, .cancellable = family->monitor.cancellable,
                           .threads = 1, .quick = k % THOROUGH_EVERY != 0};
        cycles = sx_cycles_find(&search, NULL, hints);
        for (guint c = 0; c < cycles->len; c++)
            follow_cycle(&arena, family, charts, cycles->pdata[c], value);
        sx_family_report(family, (k + 1.0) / (N_SEARCHES + 2));
    }
}
