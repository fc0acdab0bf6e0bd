/* For each angle and each way round, orbits are followed from turn to turn, and one that nearly
 * repeats itself is handed to the shooting method. With two variables the same is tried
 * backward in time. It can miss a rotation whose basin holds no seed, and one
 * that closes only after more than 16 turns. */
#include "analysis/cycles/rotations.h"

#include "analysis/cycles/recurrence.h"
#include "analysis/cycles/seeds.h"
#include "analysis/equilibria/stability.h"
#include "numerics/sort.h"

#include <string.h>

#define MAX_KNOWN_SEEDS 3
#define N_SCATTERED 10
#define N_OUTSIDE 4
#define STRETCH 4 /* of the box, for seeds outside: a rotation often needs a run-up */
#define BACKWARD_TURNS 16
#define MAX_ANGLES 3
#define MAX_FAILURES 2
#define SAME_POINT 1e-3 /* box widths */
#define GAPS_TO_GO 5

static const guint transient_runs[] = {4, SX_MAX_RETURNS, SX_MAX_RETURNS};

static GArray *
make_seeds(const SxSearch *search, const GPtrArray *hints)
{
    guint n = sx_search_dimension(search);
    GArray *seeds = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree SxRange *box = g_memdup2(search->box, n * sizeof(SxRange));

    sx_seeds_add_known(search, hints, MAX_KNOWN_SEEDS, seeds);
    sx_seeds_scatter(search, n > 1 ? N_SCATTERED : 1, seeds);
    for (guint i = 0; i < n; i++) {
        if (sx_search_turn(search, i) == 0)
            box[i] = (SxRange){STRETCH * box[i].lo, STRETCH * box[i].hi};
    }
    sx_seeds_scatter(&(SxSearch){search->system, box}, n > 1 ? N_OUTSIDE : 0, seeds);
    return seeds;
}

static gboolean
is_known(const SxSearch *search, const GPtrArray *cycles, const double *state, double radius)
{
    for (guint k = 0; k < cycles->len; k++) {
        if (sx_cycle_passes(cycles->pdata[k], search, state, radius))
            return TRUE;
    }
    return FALSE;
}

/* Returns after how many turns the last cycle that it found closes; 0 if it found none. */
static guint
find_attracting(SxReturnMap *map, SxSection section, GArray *states, GPtrArray *cycles)
{
    guint count = states->len / map->n, failures = 0, turns = 0;
    g_autofree SxRecurrence *seeds = g_new0(SxRecurrence, count);

    for (guint k = 0; k < count; k++)
        seeds[k] = (SxRecurrence){&g_array_index(states, double, k * map->n), section, .size = 1,
                                  .gap = INFINITY};
    for (guint run = 0; run < G_N_ELEMENTS(transient_runs); run++) {
        g_autoptr(GPtrArray) moving = g_ptr_array_new();

        for (guint k = 0; k < count; k++) {
            if (!seeds[k].lost && seeds[k].gap > SX_RECURRENCE_CLOSED)
                g_ptr_array_add(moving, &seeds[k]);
        }
        sx_recurrence_advance(map, moving, transient_runs[run], transient_runs[run]);
    }
    g_qsort_with_data(seeds, (int)count, sizeof *seeds, SX_BY_MEMBER(SxRecurrence, gap));

    for (const SxRecurrence *seed = seeds; seed < seeds + count && failures < MAX_FAILURES;
         seed++) {
        if (seed->returns == 0 ||
            is_known(map->search, cycles, seed->state, SAME_POINT + GAPS_TO_GO * seed->gap))
            continue;

        SxCycle *cycle = sx_shooting_find_cycle(map, section, seed->state, seed->returns, 1);
        failures += !cycle;
        if (cycle) {
            turns = (guint)abs(sx_cycle_count_turns(cycle, map->search->system, section.variable));
            g_ptr_array_add(cycles, cycle);
        }
    }
    return turns;
}

/* In the plane, an unstable rotation attracts as time runs backward. */
static void
find_unstable(SxReturnMap *map, SxSection section, GArray *states, guint turns, GPtrArray *cycles)
{
    guint count = states->len / map->n, failures = 0;
    g_autofree SxPassage *passages = g_new(SxPassage, count);
    double *starts = &g_array_index(states, double, 0);

    for (guint k = 0; k < count; k++)
        passages[k] = (SxPassage){section, starts + k * map->n, -1, .wanted = BACKWARD_TURNS};
    map->max_excess = 2 * STRETCH;
    sx_return_map_run(map, passages, count, SX_ACCURACY_COARSE);
    for (guint k = 0; k < count; k++) {
        if (passages[k].count == BACKWARD_TURNS)
            memcpy(starts + k * map->n, passages[k].states + (BACKWARD_TURNS - 1) * map->n,
                   map->n * sizeof(double));
    }
    for (guint k = 0; k < count && failures < MAX_FAILURES; k++) {
        if (passages[k].count < BACKWARD_TURNS ||
            is_known(map->search, cycles, starts + k * map->n, SAME_POINT))
            continue;

        SxCycle *cycle = sx_shooting_find_cycle(map, section, starts + k * map->n, turns, -1);
        failures += !cycle;
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
}

void
sx_rotations_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                  GPtrArray *cycles)
{
    guint n = sx_search_dimension(search);

    for (guint i = 0, n_angles = 0; i < n && n_angles < MAX_ANGLES; i++) {
        n_angles += sx_search_turn(search, i) > 0;
        for (int way = 1; way >= -1 && sx_search_turn(search, i) > 0; way -= 2) {
            g_autoptr(SxReturnMap) map =
                sx_return_map_new(search, equilibria, sx_stability_max_time(search, equilibria));
            g_autoptr(GArray) seeds = make_seeds(search, hints);
            g_autoptr(GArray) unsettled = g_array_copy(seeds);
            SxSection section = sx_section_round(search, i, way);
            guint turns = find_attracting(map, section, seeds, cycles);

            if (n == 2)
                find_unstable(map, section, unsettled, MAX(turns, 1), cycles);
        }
    }
}
