#include "analysis/cycles/settling.h"

#include "analysis/cycles/shooting.h"

#define TOLERANCE 1e-6
#define MAX_RUNS 3
#define LEAST_RETURNS 4
#define SAME_PERIOD 1e-5
#define LEAST_WIDTH 1e-6 /* of the search's; a variable that moves less keeps that */

/* The orbit's own ranges are the scale, wherever it lies. */
static SxRange *
box_round(const SxSearch *search, const SxSummary *late)
{
    SxRange *box = g_new(SxRange, late->dimension);

    for (guint i = 0; i < late->dimension; i++) {
        const SxVariableSummary *variable = &late->variables[i];
        double width = sx_search_width(search, i);

        box[i] = (SxRange){variable->min, variable->max};
        if (!(variable->max - variable->min > LEAST_WIDTH * width))
            box[i].hi = box[i].lo + width;
    }
    return box;
}

static gboolean
keep_state(guint orbit, const SxStep *step, gpointer state)
{
    sx_step_state(step, 1, state, NULL);
    return TRUE;
}

/* Moves @state from @time to the next multiple of @period. */
static void
finish_period(const SxSearch *search, double *state, double time, double period)
{
    g_autofree double *start = g_memdup2(state, sx_search_dimension(search) * sizeof(double));
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, (SxFlowOptions){TOLERANCE});
    SxLaunch launch = {start, fmod(time, period), period - fmod(time, period)};

    sx_flow_run(flow, &launch, 1, &(SxObserver){keep_state}, state, search->cancellable);
}

/* Beside a loop of saddles, the error of integration makes up a cycle whose period depends on it.
 */
static gboolean
is_reproducible(SxReturnMap *map, SxSection section, const SxCycle *cycle, guint returns)
{
    g_autofree double *start = g_new(double, sx_orbit_get_summary(cycle->orbit)->dimension);
    SxPassage passage = {section, start, 1, .wanted = returns};

    sx_orbit_state_at(cycle->orbit, 0, start, NULL);
    sx_return_map_run(map, &passage, 1, SX_ACCURACY_FINE);
    for (guint k = 0; k < passage.count; k++) {
        if (fabs(passage.times[k] / cycle->period - 1) < SAME_PERIOD)
            return TRUE;
    }
    return FALSE;
}

SxCycle *
sx_settling_find_cycle(const SxSearch *search, const SxSummary *late, double patience)
{
    g_autofree SxRange *box = box_round(search, late);
    g_autofree double *state = g_new0(double, late->dimension);
    SxSearch local = *search;
    SxSection section = sx_shooting_choose_section(search, late);

    local.box = box;
    for (guint i = 0; i < late->dimension; i++)
        state[i] = late->variables[i].final;
    if (!sx_system_is_autonomous(search->system)) {
        section = (SxSection){.period = sx_system_get_model(search->system)->period};
        if (!(section.period > 0))
            return NULL;
        finish_period(search, state, late->time, section.period);
    }

    g_autoptr(SxReturnMap) map = sx_return_map_new(&local, NULL, patience);
    double gap = INFINITY;
    guint returns = 0;
    for (guint run = 0; run < MAX_RUNS && gap > SX_SHOOTING_CLOSED; run++) {
        SxPassage passage = {section, state, 1, 1, SX_MAX_RETURNS};

        sx_return_map_run(map, &passage, 1, SX_ACCURACY_COARSE);
        if (passage.count < LEAST_RETURNS)
            return NULL;
        returns = sx_shooting_suggest(map, &passage, 1, state, &gap);
    }

    SxCycle *cycle = returns > 0 ? sx_shooting_find_cycle(map, section, state, returns, 1) : NULL;
    if (cycle && !(cycle->stable && is_reproducible(map, section, cycle, returns)))
        g_clear_pointer(&cycle, sx_cycle_free);
    return cycle;
}
