/* Fixed and periodic points of the stroboscopic map, by shooting. Attracting ones, subharmonics
 * included, come from orbits that have run for many periods. Others come from shooting straight
 * from the seeds, which finds some of those that have the forcing's own period. */
#include "analysis/periodic.h"

#include "analysis/shooting.h"

#include <string.h>

#define N_SCATTERED_SEEDS 16
#define MAX_OWN_SEEDS 4 /* from the document, and from hints */
#define MAX_SEEDS (N_SCATTERED_SEEDS + 2 * MAX_OWN_SEEDS)
#define N_DIRECT_SHOTS 8
#define MAX_SHOTS 8
#define TRANSIENT_RUNS 2 /* of SX_MAX_RETURNS periods */
#define SAME_POINT 1e-3  /* box widths */

static guint
scatter_seeds(const SxSearch *search, const GPtrArray *hints, double *seeds)
{
    const SxDocument *document = sx_system_get_document(search->system);
    guint n = sx_search_dimension(search), count = 0;
    for (guint k = 0; hints && k < MIN(hints->len, MAX_OWN_SEEDS); k++) {
        const SxCycle *hint = hints->pdata[k];
        if (sx_orbit_get_summary(hint->orbit)->dimension == n)
            sx_orbit_state_at(hint->orbit, 0, seeds + n * count++, NULL);
    }
    for (guint k = 0; k < MIN(document->n_starts, MAX_OWN_SEEDS); k++)
        memcpy(seeds + n * count++, document->starts[k].state, n * sizeof(double));
    for (guint k = 0; k < N_SCATTERED_SEEDS; k++)
        sx_search_scatter(search, k, seeds + n * count++);
    return count;
}

/* Moves each seed on, and writes after how many periods it nearly repeats; 0 if it does not. */
static void
run_transients(SxReturnMap *map, SxSection section, double *seeds, guint count, guint *repeats)
{
    const SxSearch *search = sx_return_map_get_search(map);
    guint n = sx_search_dimension(search);
    SxPassage passages[MAX_SEEDS];
    for (guint k = 0; k < count; k++)
        passages[k] = (SxPassage){section, seeds + k * n, .direction = 1, .wanted = SX_MAX_RETURNS};
    for (guint run = 0; run < TRANSIENT_RUNS; run++) {
        sx_return_map_run(map, passages, count, SX_ACCURACY_ROUGH);
        for (guint k = 0; k < count; k++) {
            double gap;
            repeats[k] = 0;
            if (passages[k].count < SX_MAX_RETURNS)
                continue;
            repeats[k] = sx_shooting_suggest(map, &passages[k], 1, seeds + k * n, &gap);
        }
    }
}

static gboolean
is_known(const SxSearch *search, const GPtrArray *cycles, double period, const double *state)
{
    g_autofree double *point = g_new(double, sx_search_dimension(search));
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];
        for (guint turn = 0; turn < (guint)round(cycle->period / period); turn++) {
            sx_orbit_state_at(cycle->orbit, turn * period, point, NULL);
            if (sx_search_is_near(search, state, point, SAME_POINT))
                return TRUE;
        }
    }
    return FALSE;
}

void
sx_periodic_find_cycles(SxReturnMap *map, const GPtrArray *hints, GPtrArray *cycles)
{
    const SxSearch *search = sx_return_map_get_search(map);
    SxSection section = {.period = sx_system_get_document(search->system)->period};
    guint n = sx_search_dimension(search), repeats[MAX_SEEDS], n_shots = 0;
    g_autofree double *seeds = g_new0(double, (gsize)n *MAX_SEEDS);
    guint count = scatter_seeds(search, hints, seeds);
    g_autofree double *settled = g_memdup2(seeds, count * n * sizeof(double));
    run_transients(map, section, settled, count, repeats);

    for (guint k = 0; k < count && n_shots < MAX_SHOTS; k++) {
        if (repeats[k] == 0 || is_known(search, cycles, section.period, settled + k * n))
            continue;
        n_shots++;
        SxCycle *cycle = sx_shooting_find_cycle(map, section, settled + k * n, repeats[k], 1);
        if (cycle && (cycle->stable || repeats[k] == 1))
            g_ptr_array_add(cycles, cycle);
        else if (cycle)
            sx_cycle_free(cycle);

        /* A subharmonic has mostly branched off a solution close by. */
        cycle = repeats[k] > 1 ? sx_shooting_find_cycle(map, section, settled + k * n, 1, 1) : NULL;
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
    for (guint k = 0; k < N_DIRECT_SHOTS; k++) {
        SxCycle *cycle = sx_shooting_find_cycle(map, section, seeds + k * n, 1, 1);
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
}
