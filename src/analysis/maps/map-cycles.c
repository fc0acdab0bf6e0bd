/* Stable orbits are those that scattered starts lead to, so one with a tiny basin is missed. Short
 * unstable ones come from Newton's method, started at those points and at their iterates, which
 * lie near the attractors. */
#include "analysis/maps/map-cycles.h"

#include "analysis/cycles/seeds.h"
#include "analysis/maps/map-cycle.h"
#include "analysis/maps/map-labels.h"

#include <string.h>

#define N_KNOWN 8
#define N_SCATTERED 40
#define N_SCATTERED_IF_QUICK 6
#define MAX_SHOOTING_DIMENSION 24
#define SETTLING_STEPS 12

/* An orbit through negative amounts means nothing. */
static gboolean
is_meaningful(const SxSearch *search, const SxSmoothMap *map, guint period)
{
    for (guint k = 0; k < period * map->n; k++) {
        if (map->nodes[k] < 0 && sx_system_is_nonnegative(search->system, k % map->n))
            return FALSE;
    }
    return TRUE;
}

static void
shoot_from(const SxSearch *search, SxSmoothMap *map, const double *guess, GPtrArray *cycles)
{
    guint least = sx_system_is_autonomous(search->system) ? 2 : map->rhythm;
    g_autofree double *state = g_new(double, 2 * (gsize)map->n);
    double *widths = state + map->n;

    for (guint i = 0; i < map->n; i++)
        widths[i] = sx_search_width(search, i);
    for (guint tried = least; tried <= MAX(least, SX_MAX_UNSTABLE_PERIOD); tried += map->rhythm) {
        memcpy(state, guess, map->n * sizeof(double));

        guint period = sx_smooth_map_find_periodic_point(map, widths, state, tried);
        if (period < least || cycles->len >= SX_MAX_MAP_CYCLES ||
            !is_meaningful(search, map, period) ||
            sx_map_cycles_look_up(cycles, search, state, period) >= 0)
            continue;

        SxCycle *cycle = sx_map_cycle_new(search->system, state, period);
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
}

static void
find_unstable(const SxSearch *search, const GArray *seeds, GPtrArray *cycles)
{
    g_auto(SxArena) arena = {0};
    SxSmoothMap *map = sx_smooth_map_of_system(&arena, search->system);
    double *settled = sx_arena_new(&arena, double, map->n);
    guint steps = MAX(SETTLING_STEPS / map->rhythm, 1) * map->rhythm;

    for (guint k = 0; k < seeds->len && !sx_search_is_cancelled(search); k += map->n) {
        const double *seed = &g_array_index(seeds, double, k);

        shoot_from(search, map, seed, cycles);
        if (sx_smooth_map_iterate(map, seed, steps))
            shoot_from(search, map,
                       memcpy(settled, sx_smooth_map_node(map, steps), map->n * sizeof(double)),
                       cycles);
    }
}

void
sx_map_cycles_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                   GPtrArray *cycles)
{
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(double));

    if (sx_map_get_rhythm(search->system) == 0)
        return;
    sx_seeds_add_known(search, hints, N_KNOWN, seeds);
    sx_seeds_scatter(search, search->quick ? N_SCATTERED_IF_QUICK : N_SCATTERED, seeds);
    sx_seeds_add_faces(search, seeds);
    sx_map_labels_find_cycles(search, equilibria, cycles, &g_array_index(seeds, double, 0),
                              seeds->len / sx_search_dimension(search));
    if (!search->quick && sx_search_dimension(search) <= MAX_SHOOTING_DIMENSION)
        find_unstable(search, seeds, cycles);
}
