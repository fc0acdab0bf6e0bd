/* The curves are drawn on a fine grid, whose connected parts are the regions. Each is examined at
 * one place only. Two portraits that differ in nothing that the census counts, as in the course of
 * a separatrix or the number of turns of a cycle in space, get the same name. */
#include "analysis/bifurcations/regimes/regions.h"

#include "analysis/cycles/cycles.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SIDE 256
#define LEAST_DEPTH                                                                                \
    2 /* cells, beyond that of the strips which the map's steps leave beside a curve */
#define MAX_CENSUSES 60
#define STEP_PARTS 4 /* of a step of a cycle, for its winding number */

/* Labels besides the regions' indices. */
enum {
    NO_REGION = -1,
    UNVISITED = -2,
};

static guint
get_area(const SxRegimeMap *map, int cell)
{
    return map->cells[(2 * (cell / SIDE) + 1) * map->grid / (2 * SIDE) * map->grid +
                      (2 * (cell % SIDE) + 1) * map->grid / (2 * SIDE)];
}

/* −1 outside. */
static int
find_cell(double across, double up)
{
    if (!(across >= 0 && across <= 1 && up >= 0 && up <= 1))
        return -1;
    return MIN((int)(up * SIDE), SIDE - 1) * SIDE + MIN((int)(across * SIDE), SIDE - 1);
}

static void
draw_locus(int *labels, const SxRegimeMap *map, const SxLocus *locus)
{
    SxSweep x = sx_regime_map_sweep(map, 0), y = sx_regime_map_sweep(map, 1);

    for (guint k = 1; k < locus->samples->len; k++) {
        const double *a = sx_locus_sample(locus, k - 1)->values,
                     *b = sx_locus_sample(locus, k)->values;
        double complex from = CMPLX(sx_sweep_share(&x, a[0]), sx_sweep_share(&y, a[1]));
        double complex way = CMPLX(sx_sweep_share(&x, b[0]), sx_sweep_share(&y, b[1])) - from;
        int count = 1 + (int)(2 * SIDE * fmin(cabs(way), 2));

        for (int i = 0; i <= count; i++) {
            double complex at = from + way * i / count;
            int cell = find_cell(creal(at), cimag(at));

            if (cell >= 0)
                labels[cell] = NO_REGION;
        }
    }
}

/* Labels the part that holds @start, and returns its cells. */
static GArray *
fill(int *labels, const SxRegimeMap *map, int start, int label)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(int));

    labels[start] = label;
    g_array_append_val(cells, start);
    for (guint k = 0; k < cells->len; k++) {
        int cell = g_array_index(cells, int, k);
        const int beside[] = {cell % SIDE > 0 ? cell - 1 : -1,
                              cell % SIDE < SIDE - 1 ? cell + 1 : -1, cell - SIDE, cell + SIDE};

        for (gsize i = 0; i < G_N_ELEMENTS(beside); i++) {
            if (beside[i] >= 0 && beside[i] < SIDE * SIDE && labels[beside[i]] == UNVISITED &&
                get_area(map, beside[i]) == get_area(map, start)) {
                labels[beside[i]] = label;
                g_array_append_val(cells, beside[i]);
            }
        }
    }
    return cells;
}

/* For each cell, how far it is from another part or the edge: a chamfer distance transform, in one
 * pass forward and one back. */
static double *
measure_depths(const int *labels)
{
    double *depths = g_new0(double, (gsize)SIDE *SIDE);

    for (int way = 1; way >= -1; way -= 2) {
        for (int k = SIDE; k < SIDE * (SIDE - 1); k++) {
            int cell = way > 0 ? k : SIDE * SIDE - 1 - k;
            const int before[] = {cell - way, cell - way * (SIDE - 1), cell - way * SIDE,
                                  cell - way * (SIDE + 1)};
            double depth = way > 0 ? INFINITY : depths[cell];

            if (cell % SIDE == 0 || cell % SIDE == SIDE - 1)
                continue;
            for (gsize i = 0; i < G_N_ELEMENTS(before); i++)
                depth = MIN(depth, labels[before[i]] == labels[cell]
                                       ? depths[before[i]] + (i % 2 ? G_SQRT2 : 1)
                                       : 0);
            depths[cell] = depth;
        }
    }
    return depths;
}

/* Of the deepest cells, the one in the middle. */
static int
find_centre(const GArray *cells, const double *depths)
{
    g_autoptr(GArray) deepest = g_array_new(FALSE, FALSE, sizeof(int));
    double greatest = 0;

    for (guint k = 0; k < cells->len; k++) {
        int cell = g_array_index(cells, int, k);

        if (depths[cell] > greatest)
            g_array_set_size(deepest, 0);
        greatest = MAX(greatest, depths[cell]);
        if (depths[cell] == greatest)
            g_array_append_val(deepest, cell);
    }
    return g_array_index(deepest, int, deepest->len / 2);
}

SxRegions *
sx_regions_new(const SxRegimeMap *map, const SxBifurcationSet *set)
{
    SxRegions *self = g_atomic_rc_box_new0(SxRegions);
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);

    self->regions = g_array_new(FALSE, FALSE, sizeof(SxParameterRegion));
    self->censuses = g_array_new(FALSE, FALSE, sizeof(SxCensus));
    self->labels = g_new(int, (gsize)SIDE *SIDE);
    for (int cell = 0; cell < SIDE * SIDE; cell++)
        self->labels[cell] = get_area(map, cell) == SX_NO_REGIME ? NO_REGION : UNVISITED;
    for (guint k = 0; set && k < set->loci->len; k++)
        draw_locus(self->labels, map, set->loci->pdata[k]);
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
        if (self->labels[cell] == UNVISITED)
            g_ptr_array_add(parts, fill(self->labels, map, cell, (int)parts->len));
    }

    g_autofree double *depths = measure_depths(self->labels);
    for (guint k = 0; k < parts->len; k++) {
        const GArray *cells = parts->pdata[k];
        int centre = find_centre(cells, depths), row = centre / SIDE;
        int label = depths[centre] >= LEAST_DEPTH + SIDE / (4.0 * map->grid)
                        ? (int)self->regions->len
                        : NO_REGION;
        SxParameterRegion region = {get_area(map, centre),
                                    {(centre % SIDE + 0.5) / SIDE, (row + 0.5) / SIDE},
                                    (depths[centre] + 1) / SIDE,
                                    -1};

        for (guint i = 0; i < cells->len; i++)
            self->labels[g_array_index(cells, int, i)] = label;
        if (label != NO_REGION)
            g_array_append_val(self->regions, region);
    }
    return self;
}

static gboolean
encloses(const SxCycle *cycle, const double *point)
{
    double complex last = 0;
    double angle = 0;

    for (guint k = 0; k < STEP_PARTS * sx_orbit_n_steps(cycle->orbit); k++) {
        SxStep step = sx_orbit_get_step(cycle->orbit, k / STEP_PARTS);
        double state[2], logs[2];

        sx_step_state(&step, (double)(k % STEP_PARTS) / (STEP_PARTS - 1), state, logs);

        double complex offset = CMPLX(state[0] - point[0], state[1] - point[1]);
        angle += k > 0 ? carg(offset * conj(last)) : 0;
        last = offset;
    }
    return fabs(angle) > 1.5 * G_PI;
}

static SxCensus
take_census(const SxRegimeMap *map, const SxParameterRegion *region, GCancellable *cancellable)
{
    g_autoptr(SxSystem) system =
        sx_regime_map_bind(map, region->centre[0] * map->grid, region->centre[1] * map->grid);
    SxCensus census = {region->area};

    if (!system)
        return census;

    SxSearch search = {system, sx_system_get_box(system), .cancellable = cancellable, .threads = 1};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles =
        sx_search_dimension(&search) == 2 ? sx_cycles_find(&search, equilibria, NULL) : NULL;

    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (equilibrium->type == SX_EQUILIBRIUM_SADDLE)
            census.n_saddles++;
        else
            census.n_repellers += sx_equilibrium_attracts(equilibrium, -1) != FALSE;
    }
    for (guint c = 0; cycles && c < cycles->len; c++) {
        const SxCycle *cycle = cycles->pdata[c];
        guint n_inside = 0;

        for (guint k = 0; k < equilibria->len; k++)
            n_inside +=
                encloses(cycle, ((const SxEquilibrium *)equilibria->pdata[k])->state) != FALSE;
        census.n_unstable_cycles += !cycle->stable;
        census.n_large_cycles += n_inside > 1;
    }
    return census;
}

static const SxCensus *
get_census(const SxRegions *self, guint index)
{
    return &g_array_index(self->censuses, SxCensus, index);
}

SxRegions *
sx_regions_survey(const SxRegimeMap *map, const SxBifurcationSet *set, const SxRegions *earlier,
                  GCancellable *cancellable)
{
    g_autoptr(SxRegions) self = sx_regions_new(map, set);

    if (earlier)
        g_array_append_vals(self->censuses, earlier->censuses->data, earlier->censuses->len);
    /* Without curves, a region's portrait need not be the same throughout. */
    for (guint k = 0; set->loci->len > 0 && k < MIN(self->regions->len, MAX_CENSUSES); k++) {
        SxParameterRegion *region = &g_array_index(self->regions, SxParameterRegion, k);
        SxCensus census = take_census(map, region, cancellable);
        guint index = 0;

        if (g_cancellable_is_cancelled(cancellable))
            return NULL;
        while (index < self->censuses->len &&
               memcmp(get_census(self, index), &census, sizeof census) != 0)
            index++;
        if (index == self->censuses->len)
            g_array_append_val(self->censuses, census);
        region->census = (int)index;
    }
    return g_steal_pointer(&self);
}

static void
clear(gpointer data)
{
    SxRegions *self = data;

    g_array_unref(self->regions);
    g_array_unref(self->censuses);
    g_free(self->labels);
}

SX_DEFINE_COUNTED(SxRegions, sx_regions, clear)

const SxParameterRegion *
sx_regions_look_up(const SxRegions *self, const SxRegimeMap *map, double first, double second)
{
    SxSweep x = sx_regime_map_sweep(map, 0), y = sx_regime_map_sweep(map, 1);
    int cell = find_cell(sx_sweep_share(&x, first), sx_sweep_share(&y, second));

    return cell >= 0 && self->labels[cell] >= 0 ? sx_regions_get(self, (guint)self->labels[cell])
                                                : NULL;
}

/* Its portrait's among those of its regime, from 1; 0 if there is no other. */
static guint
find_number(const SxRegions *self, const SxParameterRegion *region)
{
    guint count = 0, number = 0;

    for (guint k = 0; k < self->censuses->len; k++) {
        count += get_census(self, k)->area == region->area;
        number = (int)k == region->census ? count : number;
    }
    return count > 1 ? number : 0;
}

char *
sx_regions_name(const SxRegions *self, const SxParameterRegion *region)
{
    g_autofree char *letter = sx_regime_map_letter(region->area);
    guint number = find_number(self, region);

    return number > 0 ? g_strdup_printf("%s%u", letter, number) : g_steal_pointer(&letter);
}

static G_GNUC_PRINTF(3, 4) void append_count(GString *text, guint count, const char *format, ...)
{
    va_list arguments;

    if (count == 0)
        return;
    g_string_append(text, text->len > 0 ? ", " : "");
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
}

char *
sx_regions_describe(const SxRegions *self, const SxRegimeMap *map, const SxParameterRegion *region)
{
    const char *regime = g_array_index(map->areas, SxRegimeArea, region->area).description;
    g_autoptr(GString) rest = g_string_new(NULL);

    if (find_number(self, region) == 0)
        return g_strdup(regime);

    const SxCensus *census = get_census(self, (guint)region->census);
    guint n = census->n_saddles;
    append_count(rest, n, ngettext("%u saddle", "%u saddles", n), n);
    n = census->n_repellers;
    append_count(rest, n, ngettext("%u repeller", "%u repellers", n), n);
    n = census->n_unstable_cycles;
    append_count(rest, n, ngettext("%u unstable cycle", "%u unstable cycles", n), n);
    n = census->n_large_cycles;
    append_count(
        rest, n,
        ngettext("%u cycle round several equilibria", "%u cycles round several equilibria", n), n);
    /* Translators: the attractors, then a list such as “2 saddles, 1 repeller”. */
    return rest->len > 0 ? g_strdup_printf(_("%s; %s"), regime, rest->str) : g_strdup(regime);
}
