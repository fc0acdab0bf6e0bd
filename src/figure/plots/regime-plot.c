#include "figure/layers/cells.h"
#include "figure/layers/loci.h"
#include "figure/plots/plots.h"

#include <glib/gi18n.h>

#define KEY_SIZE 16.0
#define SMALL_KEY_SIZE 10.0

/* A region is lettered, in small type, if there is this much room round the letter. */
#define KEY_ROOM 6.0

typedef struct {
    const SxRegimeMap *map;
    const SxTheme *theme;
    SxPlane whole; /* the map's own ranges */
    SxFrame frame;
    const SxRegions *regions;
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

static void
add_entry(const Plot *self, SxLegend *legend, const SxParameterRegion *region)
{
    g_autofree char *key = sx_regions_name(self->regions, region);
    g_autofree char *description = sx_regions_describe(self->regions, self->map, region);

    sx_text_add_prose(
        sx_legend_add_keyed(legend, area_style(self, region->area), key, self->theme->ink, ""),
        sx_document_of(self->map->system), description);
}

/* Adds an entry for each portrait of a regime, or one for the whole if it is too narrow for any. */
static void
describe_area(const Plot *self, SxLegend *legend, guint area)
{
    guint before = sx_legend_n_entries(legend);

    for (int census = 0; census < (int)self->regions->censuses->len; census++) {
        for (guint k = 0; k < self->regions->regions->len; k++) {
            const SxParameterRegion *region = sx_regions_get(self->regions, k);

            if (region->area == area && region->census == census) {
                add_entry(self, legend, region);
                break;
            }
        }
    }
    if (sx_legend_n_entries(legend) == before)
        add_entry(self, legend, &(SxParameterRegion){area, .census = -1});
}

static SxLegend *
legend_new(const Plot *self)
{
    SxLegend *legend = sx_legend_new();

    for (guint i = 0; i < self->map->areas->len; i++) {
        if (area_at(self, i)->share > 0)
            describe_area(self, legend, i);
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

/* Returns SxPoint: the places of the letters, in plotted units. */
static GArray *
draw_keys(const Plot *self, SxCanvas *canvas)
{
    SxPlane shares = {self->whole.x, self->whole.y, 1, 1};
    SxPoint corner = sx_frame_place(&self->frame, sx_plane_from_pixel(&shares, (SxPoint){0, 1}));
    SxPoint far = sx_frame_place(&self->frame, sx_plane_from_pixel(&shares, (SxPoint){1, 0}));
    SxPoint side = {far.x - corner.x, far.y - corner.y};
    GArray *places = sx_curve_new();

    for (guint k = 0; k < self->regions->regions->len; k++) {
        const SxParameterRegion *region = sx_regions_get(self->regions, k);
        SxPoint at = {corner.x + region->centre[0] * side.x, corner.y + region->centre[1] * side.y};
        double room = region->room * fmin(side.x, -side.y);
        double size = fmin(KEY_SIZE, SMALL_KEY_SIZE * room / KEY_ROOM);
        g_autofree char *key = sx_regions_name(self->regions, region);

        if (room < KEY_ROOM || !sx_frame_holds(&self->frame, at, KEY_ROOM))
            continue;

        g_autoptr(SxText) text = sx_text_new_plain(size, key);
        at.y += SX_TEXT_DIGIT_HEIGHT * size / 2;
        sx_canvas_text(canvas, text, (SxAnchor){at, 0.5}, self->theme->ink);
        at = sx_plane_from_pixel(&shares, (SxPoint){region->centre[0], 1 - region->centre[1]});
        g_array_append_val(places, at);
    }
    return places;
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
    g_autoptr(SxRegions) regions =
        figure->results.regions ? sx_regions_ref(figure->results.regions)
                                : sx_regions_new(map, has_loci ? figure->results.loci : NULL);

    self.regions = regions;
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
    g_autoptr(GArray) keys = draw_keys(&self, canvas);
    sx_canvas_end_layer(canvas);
    if (has_loci) {
        sx_canvas_begin_layer(canvas, "curves", _("Bifurcations"), opacity);
        sx_loci_draw(figure->results.loci, drawn, &self.frame, keys, canvas, self.theme);
        sx_canvas_end_layer(canvas);
    }
    return self.frame.area;
}
