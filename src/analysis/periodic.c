/* Fixed and periodic points of the stroboscopic map, by shooting. Attracting ones, subharmonics
 * included, come from orbits that have run for many periods, some with a population absent. Others
 * come from shooting straight from the seeds, which finds some of those that have the forcing's own
 * period. */
#include "analysis/periodic.h"

#include "analysis/shooting.h"

#include <string.h>

#define N_SCATTERED_SEEDS 16
#define MAX_OWN_SEEDS 4 /* from the document, and from hints */
#define MAX_FACE_VARIABLES 3
#define MAX_SEEDS (N_SCATTERED_SEEDS + 2 * MAX_OWN_SEEDS + (1 << MAX_FACE_VARIABLES))
#define N_DIRECT_SHOTS 8
#define MAX_FAILURES 3
#define MERGED 1e-5     /* box widths */
#define SAME_POINT 1e-3 /* box widths */

/* Periods between two looks at the seeds. */
static const guint transient_runs[] = {3, 6, 20, SX_MAX_RETURNS};

/* One on each face on which some of the first few populations are absent. */
static guint
scatter_on_faces(const SxSearch *search, double *seeds)
{
    guint n = sx_search_dimension(search), populations[MAX_FACE_VARIABLES], n_populations = 0;
    for (guint i = 0; i < n && n_populations < MAX_FACE_VARIABLES; i++) {
        if (sx_system_is_proportional(search->system, i) && search->box[i].lo == 0)
            populations[n_populations++] = i;
    }
    for (guint faces = 1; faces < 1U << n_populations; faces++) {
        double *seed = seeds + (faces - 1) * n;
        sx_search_scatter(search, 0, seed);
        for (guint k = 0; k < n_populations; k++)
            seed[populations[k]] *= !(faces >> k & 1);
    }
    return (1U << n_populations) - 1;
}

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
    return count + scatter_on_faces(search, seeds + n * count);
}

/* However near two states are, a population may be absent from one alone. */
static gboolean
coincide(const SxSearch *search, const double *a, const double *b, double radius)
{
    for (guint i = 0; i < sx_search_dimension(search); i++) {
        if (sx_system_is_proportional(search->system, i) && (a[i] == 0) != (b[i] == 0))
            return FALSE;
    }
    return sx_search_is_near(search, a, b, radius);
}

/* Moves each seed on, and writes after how many periods it nearly repeats; 0 if it does not, or has
 * merged with another. */
static void
run_transients(SxReturnMap *map, SxSection section, double *seeds, guint count, guint *repeats)
{
    const SxSearch *search = sx_return_map_get_search(map);
    guint n = sx_search_dimension(search), moving[MAX_SEEDS];
    SxPassage passages[MAX_SEEDS];
    for (guint k = 0; k < count; k++)
        moving[k] = k;
    for (guint run = 0; run < G_N_ELEMENTS(transient_runs); run++) {
        for (guint k = 0; k < count; k++)
            passages[k] =
                (SxPassage){section, seeds + moving[k] * n, 1, .wanted = transient_runs[run]};
        sx_return_map_run(map, passages, count, SX_ACCURACY_COARSE);

        guint kept = 0;
        for (guint k = 0; k < count; k++) {
            guint seed = moving[k];
            repeats[seed] = 0;
            if (passages[k].count < passages[k].wanted)
                continue;
            double gap, *state = seeds + seed * n;
            guint periods = sx_shooting_suggest(map, &passages[k], 1, state, &gap);
            gboolean merged = FALSE;
            for (guint j = 0; j < kept; j++)
                merged |= coincide(search, state, seeds + moving[j] * n, MERGED);
            repeats[seed] = merged ? 0 : periods;
            if (!merged && (run == 0 || gap > MERGED))
                moving[kept++] = seed;
        }
        count = kept;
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
            if (coincide(search, state, point, SAME_POINT))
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
    guint n = sx_search_dimension(search), repeats[MAX_SEEDS], failures = 0;
    g_autofree double *seeds = g_new0(double, (gsize)n *MAX_SEEDS);
    guint count = scatter_seeds(search, hints, seeds);
    g_autofree double *settled = g_memdup2(seeds, count * n * sizeof(double));
    run_transients(map, section, settled, count, repeats);

    for (guint k = 0; k < count && failures < MAX_FAILURES; k++) {
        if (repeats[k] == 0 || is_known(search, cycles, section.period, settled + k * n))
            continue;
        SxCycle *cycle = sx_shooting_find_cycle(map, section, settled + k * n, repeats[k], 1);
        if (cycle && (cycle->stable || repeats[k] == 1)) {
            g_ptr_array_add(cycles, cycle);
        } else {
            g_clear_pointer(&cycle, sx_cycle_free);
            failures++;
        }

        /* A subharmonic has mostly branched off a solution close by. */
        cycle = repeats[k] > 1 ? sx_shooting_find_cycle(map, section, settled + k * n, 1, 1) : NULL;
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
    for (guint k = 0; k < N_DIRECT_SHOTS; k++) {
        if (!sx_shooting_approach(map, section, seeds + k * n) ||
            is_known(search, cycles, section.period, seeds + k * n))
            continue;
        SxCycle *cycle = sx_shooting_find_cycle(map, section, seeds + k * n, 1, 1);
        if (cycle)
            g_ptr_array_add(cycles, cycle);
    }
}
