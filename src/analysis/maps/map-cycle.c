#include "analysis/maps/map-cycle.h"

#define SAME_POINT 1e-6      /* box widths */
#define UNIT_MULTIPLIER 1e-7 /* its distance from +1 */
#define LEAST_SCALE 1e-200

guint
sx_map_cycle_refine(const SxSearch *search, SxSmoothMap *map, double *state, guint period)
{
    g_autofree double *scales = g_new(double, map->n);

    for (guint i = 0; i < map->n; i++) {
        gboolean alive = state[i] > LEAST_SCALE && sx_system_is_population(search->system, i);

        scales[i] = alive ? state[i] : fmax(sx_search_width(search, i), fabs(state[i]));
    }
    return sx_smooth_map_find_periodic_point(map, scales, state, period);
}

SxCycle *
sx_map_cycle_new(SxSystem *system, const double *state, guint period)
{
    g_auto(SxArena) arena = {0};
    SxSmoothMap *map = sx_smooth_map_of_system(&arena, system);

    if (!sx_smooth_map_iterate(map, state, period) || isnan(sx_smooth_map_find_multipliers(map)))
        return NULL;
    for (guint k = 0; k < map->n; k++) {
        if (cabs(map->multipliers[k] - 1) < UNIT_MULTIPLIER)
            return NULL;
    }

    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &(SxLaunch){state, 0, period}, 1, NULL, NULL, NULL);
    if (sx_orbit_get_summary(orbits->pdata[0])->end != SX_END_TIME)
        return NULL;

    SxCycle *self = sx_cycle_new(orbits->pdata[0], map->multipliers, map->n);
    self->stable &= !sx_map_cycle_is_neutral(self);
    self->jumps = FALSE;
    return self;
}

gboolean
sx_map_cycle_is_neutral(const SxCycle *self)
{
    return fabs(cabs(self->multipliers[0]) - 1) <= SX_NEUTRAL_MULTIPLIER;
}

double
sx_map_cycle_distance(const SxCycle *self, const SxSearch *search, const double *state)
{
    double least = INFINITY;

    for (guint k = 0; k < sx_orbit_n_steps(self->orbit); k++) {
        SxStep step = sx_orbit_get_step(self->orbit, k);
        double distance = 0;

        for (guint i = 0; i < step.dimension && distance < least; i++)
            distance =
                fmax(distance, fabs(sx_search_difference(
                                   search, i, sx_piece_value(&step.pieces[i], 0), state[i])) /
                                   sx_search_width(search, i));
        least = fmin(least, distance);
    }
    return least;
}

int
sx_map_cycles_look_up(const GPtrArray *cycles, const SxSearch *search, const double *state,
                      guint period)
{
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];

        if (cycle->period == period && sx_map_cycle_distance(cycle, search, state) < SAME_POINT)
            return (int)k;
    }
    return -1;
}
