#include "figure/layers/cells.h"
#include "figure/layers/loci.h"
#include "figure/plots/plots.h"
#include "io/export/regime-table.h"

#include <glib/gi18n.h>

#define KEY_SIZE 16.0

/* A regime is lettered on the map if there is this much room round the letter. */
#define KEY_ROOM 7.0

typedef struct {
    const SxRegimeMap *map;
    const SxTheme *theme;
    SxPlane whole; /* the map's own ranges */
    SxFrame frame;
} Plot;

static const SxRegimeArea *
area_at(const Plot *self, guint index)
{
    return &g_array_index(self->map->areas, SxRegimeArea, index);
}

static SxStyle
area_style(const Plot *self, guint index)
{
    if (area_at(self, index)->regime->outcomes[0].kind == SX_ATTRACTOR_UNDECIDED)
        return sx_style_get(self->theme, SX_STYLE_UNDECIDED);
    return sx_style_class(self->theme, index);
}

static SxLegend *
legend_new(const Plot *self)
{
    SxLegend *legend = sx_legend_new();

    for (guint i = 0; i < self->map->areas->len; i++) {
        g_autofree char *key = sx_regime_key(self->map, i);

        if (area_at(self, i)->share > 0)
            sx_text_add_prose(
                sx_legend_add_keyed(legend, area_style(self, i), key, self->theme->ink, ""),
                sx_document_of(self->map->system), area_at(self, i)->description);
    }
    return legend;
}

static void
draw_cells(const Plot *self, const SxBifurcationSet *loci, SxCanvas *canvas)
{
    const SxRegimeMap *map = self->map;
    g_autofree SxCells *cells =
        sx_cells_new(self->whole.x.range, self->whole.y.range, map->grid, map->grid, TRUE);
    g_autofree guint32 *colors = g_new(guint32, map->areas->len);
    g_autoptr(GPtrArray) borders = loci ? sx_loci_get_borders(loci, &self->whole) : NULL;

    cells->borders = borders;

    /* Beyond the palette colours repeat, and only the letters differ. */
    for (guint i = 0; i < map->areas->len; i++)
        colors[i] = sx_color_pack(area_style(self, i).fill);
    for (gsize i = 0; i < (gsize)map->grid * map->grid; i++)
        cells->colors[i] = map->cells[i] < map->areas->len ? colors[map->cells[i]] : 0;
    sx_cells_draw(cells, canvas, &self->frame);
}

/* For each cell, how many steps it is from another regime or the edge: a chamfer distance
 * transform, in one pass forward and one back. */
static guint *
measure_depths(const SxRegimeMap *map)
{
    int n = (int)map->grid;
    guint *depths = g_new0(guint, (gsize)n * n);

    for (int way = 1; way >= -1; way -= 2) {
        for (int k = 0; k < n * n; k++) {
            int cell = way > 0 ? k : n * n - 1 - k;
            int column = cell % MAX(n, 1);
            const int before[] = {cell - way, cell - way * (n - 1), cell - way * n,
                                  cell - way * (n + 1)};
            guint depth = way > 0 ? G_MAXUINT : depths[cell];

            if (column == 0 || column == n - 1 || cell < n || cell >= n * (n - 1))
                continue;
            for (gsize i = 0; i < G_N_ELEMENTS(before); i++)
                depth = MIN(depth,
                            map->cells[before[i]] == map->cells[cell] ? depths[before[i]] + 1 : 0);
            depths[cell] = depth;
        }
    }
    return depths;
}

/* In cells. The mean over its neighbours breaks the ties of a thin area. */
static double
room_at(const SxRegimeMap *map, const guint *depths, guint cell)
{
    int n = (int)map->grid;
    double sum = 0;

    for (int k = 0; k < 9; k++) {
        int column = (int)cell % n + k % 3 - 1;
        int row = (int)cell / n + k / 3 - 1;

        if (MIN(column, row) >= 0 && MAX(column, row) < n &&
            map->cells[row * n + column] == map->cells[cell])
            sum += depths[row * n + column] + 1;
    }
    return sum / 9;
}

static void
draw_keys(const Plot *self, SxCanvas *canvas)
{
    const SxRegimeMap *map = self->map;
    g_autofree guint *depths = measure_depths(map);
    SxPlane grid = {self->whole.x, self->whole.y, map->grid, map->grid};
    SxPoint corner = sx_frame_place(&self->frame, sx_plane_from_pixel(&grid, (SxPoint){0, 0}));
    SxPoint next = sx_frame_place(&self->frame, sx_plane_from_pixel(&grid, (SxPoint){1, 1}));
    SxPoint cell = {next.x - corner.x, next.y - corner.y};

    for (guint area = 0; area < map->areas->len; area++) {
        double most_room = KEY_ROOM;
        SxPoint best = {NAN, NAN};

        for (guint i = 0; i < map->grid * map->grid; i++) {
            guint from_top = map->grid - 1 - i / map->grid;
            SxPoint at = {corner.x + (i % map->grid + 0.5) * cell.x,
                          corner.y + (from_top + 0.5) * cell.y};
            double room =
                map->cells[i] == area ? room_at(map, depths, i) * fmin(cell.x, cell.y) : 0;

            if (room > most_room && sx_frame_holds(&self->frame, at, KEY_ROOM)) {
                most_room = room;
                best = (SxPoint){at.x, at.y + SX_TEXT_DIGIT_HEIGHT * KEY_SIZE / 2};
            }
        }
        if (sx_point_is_finite(best)) {
            g_autofree char *key = sx_regime_key(self->map, area);
            g_autoptr(SxText) text = sx_text_new_plain(KEY_SIZE, key);

            sx_canvas_text(canvas, text, (SxAnchor){best, 0.5}, self->theme->ink);
        }
    }
}

static SxAxis
axis_of(const SxParameterAxis *axis)
{
    SxRange logs = {log10(axis->range.lo), log10(axis->range.hi)};

    return (SxAxis){axis->parameter, axis->log, axis->log ? logs : axis->range};
}

SxRect
sx_regime_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxRegimeMap *map = figure->results.regimes;
    const SxDocument *document = sx_figure_document_for(figure, map->system);
    Plot self = {map, figure->theme, {axis_of(&map->axes[0]), axis_of(&map->axes[1])}};
    gboolean has_loci = figure->results.loci &&
                        figure->results.loci->sweeps[0].parameter == map->axes[0].parameter &&
                        figure->results.loci->sweeps[1].parameter == map->axes[1].parameter;
    double opacity = figure->results.outdated ? SX_STALE_OPACITY : 1;
    g_auto(SxPage) page = sx_figure_page(figure, document);

    *drawn = sx_figure_shown_plane(figure, self.whole);
    page.swept = (SxSwept){{map->axes[0].parameter, map->axes[1].parameter}, 2};
    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_parameter(&document->model, &drawn->x);
    page.scales[SX_SIDE_LEFT] = sx_axis_scale_for_parameter(&document->model, &drawn->y);
    self.frame = (SxFrame){{0, 0, figure->width, figure->height}, drawn->x.range, drawn->y.range};
    if (sx_figure_has_legend(figure))
        page.legend = legend_new(&self);
    if (page.legend && has_loci)
        sx_loci_describe(figure->results.loci, drawn, &self.frame, page.legend, self.theme);
    self.frame.area = sx_page_draw(&page, canvas, self.theme);

    sx_canvas_begin_layer(canvas, "regimes", _("Regimes"), opacity);
    draw_cells(&self, has_loci ? figure->results.loci : NULL, canvas);
    sx_axes_draw_box(canvas, self.frame.area, self.theme);
    draw_keys(&self, canvas);
    sx_canvas_end_layer(canvas);
    if (has_loci) {
        sx_canvas_begin_layer(canvas, "curves", _("Bifurcations"), opacity);
        sx_loci_draw(figure->results.loci, drawn, &self.frame, canvas, self.theme);
        sx_canvas_end_layer(canvas);
    }
    return self.frame.area;
}
