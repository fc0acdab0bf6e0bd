#include "analysis/cycles/recurrence.h"

#define COMPARED_RETURNS 6
#define NEARLY_CLOSED 0.05 /* of the orbit's size */
#define DYING 1e-3         /* box widths */
#define DECLINE 1e-3       /* of the logarithm of a dying population, over one period */
#define STEADY_DECLINE 0.1

#define ROTATING 1.5 /* turns */
#define TOLERANCE 1e-6
#define MAX_RUNS 3
#define LEAST_RETURNS 4
#define SAME_PERIOD 1e-5
#define LEAST_WIDTH 1e-6 /* of the box's width, which is used if the orbit's range is smaller */

/* A small population that keeps falling, at an undiminished rate, heads for a cycle without it. */
static gboolean
is_dying(const SxSearch *search, const SxPassage *passage, guint variable, guint returns)
{
    guint n = sx_search_dimension(search), turns = (passage->count - 1) / returns / 2;
    const double *last = passage->states + (passage->count - 1) * n + variable;
    if (!sx_shooting_is_population(search, variable) ||
        fabs(*last) > DYING * sx_search_width(search, variable))
        return FALSE;
    double latest = log(*(last - returns * n) / *last);
    double mean = log(*(last - turns * returns * n) / *last) / turns;
    return latest > DECLINE && fabs(mean / latest - 1) < STEADY_DECLINE;
}

/* The gap is the largest over several returns, since a chaotic orbit comes near itself now and
 * then. */
static double
measure_gap(const SxSearch *search, const SxPassage *passage, guint returns)
{
    guint n = sx_search_dimension(search);
    double gap = 0;
    for (guint k = 1;
         k <= MIN(COMPARED_RETURNS, passage->count / 3 + 1) && k + returns <= passage->count; k++) {
        const double *state = passage->states + (passage->count - k) * n;
        gap = MAX(gap, sx_search_distance(search, state, state - returns * n));
    }
    return gap;
}

static void
update_guess(SxRecurrence *self, const SxSearch *search, const SxPassage *passage)
{
    guint n = sx_search_dimension(search), best = 1;
    const double *last = passage->states + (passage->count - 1) * n;

    self->gap = INFINITY;
    for (guint returns = 1; 2 * returns <= passage->count && self->gap > SX_RECURRENCE_CLOSED;
         returns++) {
        double gap = measure_gap(search, passage, returns) / self->size;
        if (gap < self->gap / 2) {
            self->gap = gap;
            best = returns;
        }
    }
    for (guint i = 0; i < n; i++)
        self->state[i] = is_dying(search, passage, i, best) ? 0 : last[i];
    for (guint i = 0; i < n; i++) {
        if (passage->section.period != 0 || i != passage->section.variable)
            self->state[i] = sx_model_wrap(sx_system_get_model(search->system), i, self->state[i]);
    }
    self->returns = self->gap < NEARLY_CLOSED ? best : 0;
}

void
sx_recurrence_advance(SxReturnMap *map, const GPtrArray *orbits, guint wanted, guint least)
{
    g_autofree SxPassage *passages = g_new0(SxPassage, orbits->len);

    for (guint k = 0; k < orbits->len; k++) {
        const SxRecurrence *orbit = orbits->pdata[k];

        passages[k] = (SxPassage){orbit->section, orbit->state, 1, orbit->sense, wanted};
    }
    sx_return_map_run(map, passages, orbits->len, SX_ACCURACY_COARSE);

    for (guint k = 0; k < orbits->len; k++) {
        SxRecurrence *orbit = orbits->pdata[k];

        if (passages[k].count >= least && !passages[k].sink) {
            update_guess(orbit, map->search, &passages[k]);
            continue;
        }
        /* If only the step budget ran out, the last guess is still worth trying. */
        if (!sx_return_map_must_stop(map))
            orbit->returns = 0;
        if (passages[k].count == 0 && !passages[k].sink && orbit->sense > 0)
            orbit->sense = -1; /* it may rise only by resets */
        else
            orbit->lost = TRUE;
    }
}

gboolean
sx_recurrence_has_deep_trough(const SxVariableSummary *variable)
{
    return isfinite(variable->log10_min) && variable->log10_min < SX_RECURRENCE_DEEP_TROUGH &&
           log10(variable->max) > SX_RECURRENCE_DEEP_TROUGH / 10.0;
}

SxSection
sx_recurrence_choose_section(const SxSearch *search, const SxSummary *ranges)
{
    SxSection section = {0};
    double widest = 0, deepest = 0;
    for (guint i = 0; i < ranges->dimension; i++) {
        const SxVariableSummary *variable = &ranges->variables[i];
        double width = (variable->max - variable->min) / sx_search_width(search, i);
        double depth = sx_recurrence_has_deep_trough(variable) ? -variable->log10_min : 0;
        double turn = sx_search_turn(search, i);
        if (turn > 0 && variable->max - variable->min > ROTATING * turn)
            return sx_section_round(search, i,
                                    2 * variable->final > variable->min + variable->max ? 1 : -1);
        if (depth > deepest || (depth == deepest && width > widest)) {
            widest = width;
            deepest = depth;
            section = (SxSection){i, variable->min / 2 + variable->max / 2};
        }
    }
    return section;
}

/* The orbit's own ranges are the scale, wherever it lies. */
static SxRange *
box_round(const SxSearch *search, const SxSummary *late)
{
    SxRange *box = g_new(SxRange, late->dimension);

    for (guint i = 0; i < late->dimension; i++) {
        const SxVariableSummary *variable = &late->variables[i];
        double width = sx_search_width(search, i);

        box[i] = (SxRange){variable->min, variable->max};
        if (sx_search_turn(search, i) > 0)
            box[i] = search->box[i];
        else if (!(variable->max - variable->min > LEAST_WIDTH * width))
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

/* Near a heteroclinic cycle, the integration error creates a false cycle. Its period changes with
 * the tolerance.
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
sx_recurrence_find_limit_cycle(const SxSearch *search, const SxSummary *late, double max_time)
{
    g_autofree SxRange *box = box_round(search, late);
    g_autofree double *state = g_new0(double, late->dimension);
    SxSearch local = *search;
    SxSection section = sx_recurrence_choose_section(search, late);

    local.box = box;
    for (guint i = 0; i < late->dimension; i++)
        state[i] = late->variables[i].final;
    if (!sx_system_is_autonomous(search->system)) {
        section = (SxSection){.period = sx_system_get_model(search->system)->period};
        if (!(section.period > 0))
            return NULL;
        finish_period(search, state, late->time, section.period);
    }

    g_autoptr(SxReturnMap) map = sx_return_map_new(&local, NULL, max_time);
    g_autoptr(GPtrArray) orbits = g_ptr_array_new();
    SxRecurrence orbit = {state, section, .sense = 1, .size = 1, .gap = INFINITY};

    g_ptr_array_add(orbits, &orbit);
    for (guint run = 0; run < MAX_RUNS && orbit.gap > SX_RECURRENCE_CLOSED && !orbit.lost; run++)
        sx_recurrence_advance(map, orbits, SX_MAX_RETURNS, LEAST_RETURNS);
    if (orbit.returns == 0)
        return NULL;

    SxCycle *cycle = sx_shooting_find_cycle(map, section, state, orbit.returns, 1);
    if (cycle && !(cycle->stable && is_reproducible(map, section, cycle, orbit.returns)))
        g_clear_pointer(&cycle, sx_cycle_free);
    return cycle;
}
