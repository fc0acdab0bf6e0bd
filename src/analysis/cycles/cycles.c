#include "analysis/cycles/cycles.h"

#include "analysis/cycles/autonomous-cycles.h"
#include "analysis/cycles/forced-cycles.h"
#include "analysis/cycles/planar-cycles.h"
#include "analysis/cycles/rotations.h"
#include "analysis/delays/delay-cycles.h"
#include "analysis/domain.h"
#include "analysis/equilibria/level-set.h"
#include "analysis/equilibria/stability.h"
#include "analysis/maps/map-cycles.h"

#include <math.h>

#define SURROUNDINGS 1.5 /* box widths */
#define MAX_SMALLER_BOXES 4
#define SAME_CYCLE 1e-4
#define EDGE_ROUNDING 1e-9

static int
compare_excesses(gconstpointer a, gconstpointer b, gpointer search)
{
    double p = sx_search_excess(search, (*(SxEquilibrium *const *)a)->state);
    double q = sx_search_excess(search, (*(SxEquilibrium *const *)b)->state);
    return (p > q) - (p < q);
}

/* The equilibria just outside the box, the nearest first, round which a cycle may reach into it. A
 * range that ends at 0 is taken to end where the model does. */
static GPtrArray *
find_surrounding_equilibria(const SxSearch *search)
{
    SxRange box[2];

    if (sx_domain_is_open(search, 0) && sx_domain_is_open(search, 1))
        return sx_equilibria_new();
    for (guint i = 0; i < G_N_ELEMENTS(box); i++) {
        double margin =
            sx_search_turn(search, i) > 0 ? 0 : SURROUNDINGS * sx_search_width(search, i);
        box[i] = (SxRange){search->box[i].lo - margin, search->box[i].hi + margin};
        if (search->box[i].lo == 0 ||
            (search->box[i].lo > 0 && sx_system_is_proportional(search->system, i)))
            box[i].lo = MAX(box[i].lo, 0);
    }
    SxSearch wider = *search;
    wider.box = box;
    GPtrArray *equilibria = sx_equilibria_find(&wider, NULL);
    for (guint k = equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        if (sx_search_excess(search, equilibrium->state) < EDGE_ROUNDING)
            g_ptr_array_remove_index(equilibria, k);
    }
    g_ptr_array_sort_with_data(equilibria, compare_excesses, (gpointer)search);
    return equilibria;
}

static gboolean
is_repeat(const SxSearch *search, const GPtrArray *cycles, guint index)
{
    const SxCycle *cycle = cycles->pdata[index];
    for (guint k = 0; k < index; k++) {
        const SxCycle *other = cycles->pdata[k];
        if (other->stable == cycle->stable && sx_cycle_is_same(other, cycle, search, SAME_CYCLE))
            return TRUE;
    }
    return FALSE;
}

static int
compare_sizes(gconstpointer a, gconstpointer b, gpointer search)
{
    double p = sx_cycle_measure(search, sx_orbit_get_summary((*(SxCycle *const *)a)->orbit));
    double q = sx_cycle_measure(search, sx_orbit_get_summary((*(SxCycle *const *)b)->orbit));
    return (p > q) - (p < q);
}

static int
compare_periods(gconstpointer a, gconstpointer b, gpointer search)
{
    double p = (*(SxCycle *const *)a)->period, q = (*(SxCycle *const *)b)->period;

    return p != q ? (p > q) - (p < q) : compare_sizes(a, b, search);
}

static void
find_unforced_cycles(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                     GPtrArray *cycles)
{
    guint n = sx_search_dimension(search);
    gboolean resets = sx_system_get_model(search->system)->n_resets > 0;
    if (n < 2 && !resets)
        return;

    g_autoptr(GPtrArray) outside = n == 2 ? find_surrounding_equilibria(search) : g_ptr_array_new();
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    g_ptr_array_extend(known, (GPtrArray *)equilibria, NULL, NULL);
    g_ptr_array_extend(known, outside, NULL, NULL);

    g_autoptr(SxReturnMap) map =
        sx_return_map_new(search, known, sx_stability_max_time(search, known));
    if (n != 2 || !sx_planar_cycles_find(map, known, cycles) || resets)
        sx_autonomous_cycles_find(map, known, hints, cycles);
}

static gboolean
may_have_cycles(const SxEquilibrium *equilibrium)
{
    for (guint k = 0; k < equilibrium->dimension; k++) {
        if (cimag(equilibrium->eigenvalues[k]) != 0)
            return TRUE;
    }
    return sx_equilibrium_attracts(equilibrium, -1);
}

/* Cycles round an equilibrium that is far smaller than the box would be missed, so they are sought
 * in a box of their own size. */
static void
search_smaller_boxes(const SxSearch *search, const SxDomain *domain, const GPtrArray *equilibria,
                     GPtrArray *cycles)
{
    g_autofree SxRange *box = g_new(SxRange, sx_search_dimension(search));
    SxSearch smaller = *search;

    smaller.box = box;
    for (guint k = 0, count = 0; k < equilibria->len && count < MAX_SMALLER_BOXES; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (may_have_cycles(equilibrium) &&
            sx_domain_surround(domain, search, equilibrium->state, box)) {
            find_unforced_cycles(&smaller, equilibria, NULL, cycles);
            count++;
        }
    }
}

/* The box may date from before a drag, or from another value of a diagram's parameter, so it is
 * widened to hold the equilibria. */
static SxRange *
widen_to_equilibria(const SxSearch *search, const SxDomain *domain, const GPtrArray *equilibria)
{
    guint n = sx_search_dimension(search);
    SxRange *box = g_memdup2(search->box, n * sizeof(SxRange));

    for (guint k = 0; equilibria && k < equilibria->len; k++) {
        const double *state = ((const SxEquilibrium *)equilibria->pdata[k])->state;

        for (guint i = 0; i < n; i++) {
            if (domain[i].open && state[i] < box[i].lo)
                box[i].lo = state[i] - fabs(state[i]) / 2;
            if (domain[i].open && state[i] > box[i].hi)
                box[i].hi = state[i] + fabs(state[i]) / 2;
        }
    }
    return box;
}

static GPtrArray *
search_domain(const SxSearch *given, const GPtrArray *equilibria, const GPtrArray *hints)
{
    GPtrArray *cycles = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    g_autofree SxDomain *domain = sx_domain_new(given);
    g_autofree SxRange *box = widen_to_equilibria(given, domain, equilibria);
    gboolean is_map = sx_system_get_model(given->system)->is_map;
    SxSearch search = *given;

    search.box = box;
    if (is_map) {
        sx_map_cycles_find(&search, equilibria, hints, cycles);
    } else if (sx_model_has_delays(sx_system_get_model(search.system))) {
        sx_delay_cycles_find(&search, equilibria, hints, cycles);
    } else if (sx_system_is_autonomous(search.system)) {
        sx_rotations_find(&search, equilibria, hints, cycles);
        find_unforced_cycles(&search, equilibria, hints, cycles);
        search_smaller_boxes(&search, domain, equilibria, cycles);
    } else if (sx_system_get_model(search.system)->period > 0) {
        sx_forced_cycles_find(&search, hints, cycles);
    }

    for (guint k = cycles->len; k-- > 0;) {
        const SxCycle *cycle = cycles->pdata[k];

        if (!sx_domain_meets_orbit(domain, &search, sx_orbit_get_summary(cycle->orbit)) ||
            (!is_map && is_repeat(&search, cycles, k)))
            g_ptr_array_remove_index(cycles, k);
    }
    g_ptr_array_sort_with_data(cycles, is_map ? compare_periods : compare_sizes, &search);
    return cycles;
}

GPtrArray *
sx_cycles_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints)
{
    /* A reduced system has lost its delays. */
    g_autoptr(SxLevelSet) level =
        sx_model_has_delays(sx_system_get_model(search->system)) ? NULL : sx_level_set_new(search);

    if (!level)
        return search_domain(search, equilibria, hints);

    g_autoptr(GPtrArray) own = sx_level_set_reduce_equilibria(level, equilibria);
    g_autoptr(GPtrArray) cycles = search_domain(&level->search, own, NULL);
    return sx_level_set_expand_cycles(level, cycles);
}
