/* A coarse lattice of cells is computed first. Each later round halves the spacing, but computes
 * only where the lattice points round a cell disagree; at the finest spacing, borders are followed
 * until every cell beside one has been computed. It can miss an island that touches no other border
 * and holds no point of the first lattice. */
#include "analysis/bifurcations/regimes/regime-map.h"

#include "base/parallel.h"

#define FIRST_LATTICE 8 /* intervals along an axis, at the least */
#define BORDER_PROGRESS 0.8
#define N_LETTERS 26

typedef struct {
    const SxRegimeMap *map;
    const guint *cells;
    SxRegime **regimes;
    GCancellable *cancellable;
} Round;

static void
clear_area(gpointer data)
{
    SxRegimeArea *area = data;
    sx_regime_unref(area->regime);
    g_free(area->description);
}

static SxRegimeMap *
allocate(SxSystem *system, const SxParameterAxis axes[2], guint grid)
{
    SxRegimeMap *self = g_atomic_rc_box_new0(SxRegimeMap);
    self->system = sx_system_ref(system);
    self->axes[0] = axes[0];
    self->axes[1] = axes[1];
    self->grid = grid;
    self->areas = g_array_new(FALSE, FALSE, sizeof(SxRegimeArea));
    g_array_set_clear_func(self->areas, clear_area);
    return self;
}

SxRegimeMap *
sx_regime_map_new(SxSystem *system, const SxParameterAxis axes[2], guint grid)
{
    g_return_val_if_fail(grid >= 1 && grid <= SX_REGIME_MAP_MAX_GRID, NULL);
    g_return_val_if_fail(axes[0].parameter != axes[1].parameter, NULL);
    SxRegimeMap *self = allocate(system, axes, grid);
    for (guint k = 0; k < 2; k++) {
        SxParameterAxis *axis = &self->axes[k];
        const SxParameter *slider = &sx_system_get_model(system)->parameters[axis->parameter];
        if (!axis->has_range) {
            axis->range = slider->range;
            axis->log |= slider->log;
        }
        axis->log &= axis->range.lo > 0;
        axis->has_range = TRUE;
    }
    self->computed = g_new0(guint8, (gsize)grid * grid);
    self->cells = g_new(guint, (gsize)grid * grid);
    for (guint k = 0; k < grid * grid; k++)
        self->cells[k] = SX_NO_REGIME;
    return self;
}

void
sx_regime_map_keep_letters(SxRegimeMap *self, const SxRegimeMap *other)
{
    for (guint k = 0; k < other->areas->len; k++) {
        const SxRegimeArea *area = &g_array_index(other->areas, SxRegimeArea, k);
        SxRegimeArea duplicate = {sx_regime_ref(area->regime), g_strdup(area->description)};
        g_array_append_val(self->areas, duplicate);
    }
}

static SxRegimeMap *
copy(const SxRegimeMap *other)
{
    gsize count = (gsize)other->grid * other->grid;
    SxRegimeMap *self = allocate(other->system, other->axes, other->grid);
    self->computed = g_memdup2(other->computed, count);
    self->cells = g_memdup2(other->cells, count * sizeof(guint));
    sx_regime_map_keep_letters(self, other);
    return self;
}

static void
clear_map(gpointer data)
{
    SxRegimeMap *self = data;
    sx_system_unref(self->system);
    g_array_unref(self->areas);
    g_free(self->cells);
    g_free(self->computed);
}

SX_DEFINE_COUNTED(SxRegimeMap, sx_regime_map, clear_map)

SxSweep
sx_regime_map_sweep(const SxRegimeMap *self, guint axis)
{
    return (SxSweep){self->axes[axis].parameter, self->axes[axis].range, self->axes[axis].log};
}

double
sx_regime_map_value(const SxRegimeMap *self, guint axis, double position)
{
    SxSweep sweep = sx_regime_map_sweep(self, axis);

    return sx_sweep_value(&sweep, position / self->grid);
}

const SxRegimeArea *
sx_regime_map_look_up(const SxRegimeMap *self, double first, double second)
{
    SxSweep x = sx_regime_map_sweep(self, 0), y = sx_regime_map_sweep(self, 1);
    double across = sx_sweep_share(&x, first), up = sx_sweep_share(&y, second);
    if (!(across >= 0 && across <= 1 && up >= 0 && up <= 1) || self->stride == 0)
        return NULL;
    guint column = MIN((guint)(across * self->grid), self->grid - 1);
    guint row = MIN((guint)(up * self->grid), self->grid - 1);
    return &g_array_index(self->areas, SxRegimeArea, self->cells[row * self->grid + column]);
}

SxSystem *
sx_regime_map_bind(const SxRegimeMap *self, double column, double row)
{
    g_autofree double *values = sx_model_copy_values(sx_system_get_model(self->system));
    values[self->axes[0].parameter] = sx_regime_map_value(self, 0, column);
    values[self->axes[1].parameter] = sx_regime_map_value(self, 1, row);
    return sx_system_bind(self->system, values);
}

char *
sx_regime_map_letter(guint area)
{
    return g_strnfill(1 + area / N_LETTERS, (char)('A' + area % N_LETTERS));
}

static void
compute_cell(guint index, gpointer data)
{
    const Round *round = data;
    if (g_cancellable_is_cancelled(round->cancellable))
        return;
    guint column = round->cells[index] % round->map->grid,
          row = round->cells[index] / round->map->grid;
    g_autoptr(SxSystem) system = sx_regime_map_bind(round->map, column + 0.5, row + 0.5);
    if (!system) {
        round->regimes[index] =
            sx_regime_new_undecided(sx_system_get_dimension(round->map->system));
        return;
    }
    SxSearch search = {system, sx_system_get_box(system), .cancellable = round->cancellable,
                       .threads = 1};
    round->regimes[index] = sx_regime_find(&search);
}

static guint
find_or_add_area(SxRegimeMap *self, SxRegime *regime)
{
    for (guint k = 0; k < self->areas->len; k++) {
        if (sx_regime_compare(g_array_index(self->areas, SxRegimeArea, k).regime, regime) == 0)
            return k;
    }
    SxRegimeArea area = {sx_regime_ref(regime),
                         sx_regime_describe(regime, sx_system_get_model(self->system))};
    g_array_append_val(self->areas, area);
    return self->areas->len - 1;
}

static gboolean
compute_cells(SxRegimeMap *self, const GArray *cells, guint threads, GCancellable *cancellable)
{
    g_autofree SxRegime **regimes = g_new0(SxRegime *, cells->len);
    Round round = {self, (gconstpointer)cells->data, regimes, cancellable};
    sx_parallel_run(cells->len, threads, compute_cell, &round);
    for (guint k = 0; k < cells->len; k++) {
        if (!regimes[k])
            continue;
        self->cells[round.cells[k]] = find_or_add_area(self, regimes[k]);
        self->computed[round.cells[k]] = TRUE;
        sx_regime_unref(regimes[k]);
    }
    return !g_cancellable_is_cancelled(cancellable);
}

/* A lattice holds the multiples of its stride, and the last cell. */
static guint
lattice_below(const SxRegimeMap *self, guint index, guint stride)
{
    return index == self->grid - 1 ? index : index / stride * stride;
}

static guint
lattice_above(const SxRegimeMap *self, guint index, guint stride)
{
    return MIN((index + stride - 1) / stride * stride, self->grid - 1);
}

static guint
lattice_nearest(const SxRegimeMap *self, guint index, guint stride)
{
    guint below = lattice_below(self, index, stride), above = lattice_above(self, index, stride);
    return index - below <= above - index ? below : above;
}

static gboolean
corners_disagree(const SxRegimeMap *self, guint column, guint row, guint stride)
{
    const guint *low = self->cells + lattice_below(self, row, stride) * self->grid;
    const guint *high = self->cells + lattice_above(self, row, stride) * self->grid;
    guint left = lattice_below(self, column, stride), right = lattice_above(self, column, stride);
    return low[left] != low[right] || low[left] != high[left] || low[left] != high[right];
}

static gboolean
is_at_border(const SxRegimeMap *self, guint column, guint row)
{
    guint last = self->grid - 1;
    for (guint j = row - (row > 0); j <= MIN(row + 1, last); j++) {
        for (guint i = column - (column > 0); i <= MIN(column + 1, last); i++) {
            if (self->cells[j * self->grid + i] != self->cells[row * self->grid + column])
                return TRUE;
        }
    }
    return FALSE;
}

/* The cells that a round of @stride must compute, after one of @last_stride (0 for none). */
static GArray *
choose_cells(const SxRegimeMap *self, guint stride, guint last_stride)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint cell = 0; cell < self->grid * self->grid; cell++) {
        guint column = cell % self->grid, row = cell / self->grid;
        if (self->computed[cell] || lattice_below(self, column, stride) != column ||
            lattice_below(self, row, stride) != row)
            continue;
        if (last_stride == 0 ||
            (last_stride == 1 ? is_at_border(self, column, row)
                              : corners_disagree(self, column, row, last_stride)))
            g_array_append_val(cells, cell);
    }
    return cells;
}

static void
fill_and_count(SxRegimeMap *self)
{
    guint grid = self->grid;
    for (guint cell = 0; cell < grid * grid; cell++) {
        self->cells[cell] = self->cells[lattice_nearest(self, cell / grid, self->stride) * grid +
                                        lattice_nearest(self, cell % grid, self->stride)];
        g_array_index(self->areas, SxRegimeArea, self->cells[cell]).share++;
    }
    for (guint k = 0; k < self->areas->len; k++)
        g_array_index(self->areas, SxRegimeArea, k).share /= grid * grid;
}

SxRegimeMap *
sx_regime_map_refine(const SxRegimeMap *self, guint threads, GCancellable *cancellable)
{
    g_autoptr(SxRegimeMap) next = copy(self);
    guint coarsest = 1;

    while (2 * coarsest <= self->grid / FIRST_LATTICE)
        coarsest *= 2;
    next->stride = self->stride == 0 ? coarsest : MAX(self->stride / 2, 1);
    g_autoptr(GArray) cells = choose_cells(self, next->stride, self->stride);
    if (!compute_cells(next, cells, threads, cancellable))
        return NULL;
    fill_and_count(next);

    g_autoptr(GArray) rest = choose_cells(next, 1, 1);
    next->complete = next->stride == 1 && rest->len == 0;
    next->progress = self->stride == 1 ? (1 + self->progress) / 2 : BORDER_PROGRESS / next->stride;
    if (next->complete)
        next->progress = 1;
    return g_steal_pointer(&next);
}
