#include "figure/time-plot.h"

#include "figure/page.h"
#include "figure/scene.h"

#include <glib/gi18n.h>
#include <math.h>

/* More curves than this cannot be read. The legend says what is left out. */
#define MAX_SERIES SX_THEME_N_VARIABLES
#define MAX_CURVES 24

/* A variable that would fill less than this share of a common scale gets the right-hand one. */
#define LEAST_SHARE 0.1

#define PADDING 0.06

/* A variable that moves by less than this share of its size is shown as constant. */
#define CONSTANT_SPAN 1e-6

typedef struct {
    SxAxis axis;
    SxSide side;
} Series;

typedef struct {
    const SxFigure *figure;
    const SxDocument *document;
    const SxOrbit *orbits[MAX_CURVES];
    guint n_orbits;
    guint n_omitted;
    int hovered; /* among the orbits, or -1 */
    gboolean stale;
    Series series[MAX_SERIES];
    guint n_series;
    SxAxis axes[SX_N_SIDES];
    gboolean has_right;
} TimePlot;

static SxRange
range_union(SxRange a, SxRange b)
{
    return (SxRange){fmin(a.lo, b.lo), fmax(a.hi, b.hi)};
}

static void
choose_orbits(TimePlot *self)
{
    const SxPortrait *portrait = self->figure->portrait;
    SxItem selected = self->figure->selected;
    SxItem hovered = self->figure->hovered;
    guint first = 0;
    guint count = sx_count(portrait->tracks);

    self->hovered = -1;
    if (selected.kind == SX_ITEM_CYCLE && selected.index < sx_count(portrait->cycles)) {
        const SxCycle *cycle = portrait->cycles->pdata[selected.index];

        self->orbits[self->n_orbits++] = cycle->orbit;
        self->stale = (portrait->stale & SX_LAYER_BIT(SX_LAYER_CYCLES)) != 0;
        return;
    }
    if (selected.kind == SX_ITEM_ORBIT && selected.index < count) {
        first = selected.index;
        count = 1;
    }
    self->n_orbits = MIN(count, MAX_CURVES / MAX(self->n_series, 1));
    self->n_omitted = count - self->n_orbits;
    self->stale = (portrait->stale & SX_LAYER_BIT(SX_LAYER_ORBITS)) != 0;
    for (guint i = 0; i < self->n_orbits; i++)
        self->orbits[i] = ((const SxTrack *)portrait->tracks->pdata[first + i])->orbit;
    if (hovered.kind == SX_ITEM_ORBIT && hovered.index < self->n_orbits && count > 1)
        self->hovered = (int)hovered.index;
}

/* The view's variables come before others when not all can be shown. */
static void
choose_series(TimePlot *self)
{
    const SxPlane *plane = &self->figure->portrait->plane;
    guint n = self->document->n_variables;
    guint spare = MAX_SERIES - (plane->x.coordinate < n) - (plane->y.coordinate < n);

    for (guint i = 0; i < n; i++) {
        SxAxis axis = {i, FALSE, sx_system_get_box(self->figure->portrait->system)[i]};

        if (plane->x.coordinate == i || plane->y.coordinate == i)
            axis = plane->x.coordinate == i ? plane->x : plane->y;
        else if (spare > 0)
            spare--;
        else
            continue;
        self->series[self->n_series++] = (Series){axis, SX_SIDE_LEFT};
    }
}

static SxRange
time_range(const TimePlot *self)
{
    SxRange range = {0, 0};

    for (guint i = 0; i < self->n_orbits; i++) {
        double reached = sx_orbit_get_summary(self->orbits[i])->time;
        range = range_union(range, (SxRange){reached, reached});
    }
    return range.hi > range.lo ? range : (SxRange){0, self->document->time};
}

/* What the orbits cover of @axis, whose own range stands in where they give none. */
static SxRange
covered_range(const TimePlot *self, const SxAxis *axis)
{
    SxRange covered = {INFINITY, -INFINITY};
    double width = axis->range.hi - axis->range.lo;

    for (guint i = 0; i < self->n_orbits; i++) {
        const SxSummary *summary = sx_orbit_get_summary(self->orbits[i]);
        const SxVariableSummary *variable = &summary->variables[axis->coordinate];
        SxRange range = {variable->min, variable->max};

        if (axis->log)
            range = (SxRange){isfinite(variable->log10_min) ? variable->log10_min : axis->range.lo,
                              log10(variable->max)};
        /* An orbit that blows up would flatten everything before that. */
        if (summary->end == SX_END_ESCAPED || summary->end == SX_END_SINGULAR)
            range = (SxRange){fmax(range.lo, axis->range.lo - width),
                              fmin(range.hi, axis->range.hi + width)};
        if (isfinite(range.hi - range.lo) && range.lo <= range.hi)
            covered = range_union(covered, range);
    }
    if (covered.lo > covered.hi)
        return axis->range;

    double size = fmax(fabs(covered.lo), fabs(covered.hi));
    if (covered.hi - covered.lo <= CONSTANT_SPAN * size)
        return (SxRange){covered.lo - (size > 0 ? size / 2 : 0),
                         covered.hi + (size > 0 ? size / 2 : width)};
    return covered;
}

static gboolean
can_share(SxRange a, SxRange b)
{
    SxRange both = range_union(a, b);

    return fmin(a.hi - a.lo, b.hi - b.lo) >= LEAST_SHARE * (both.hi - both.lo);
}

/* A population's scale starts at 0 if it comes anywhere near. */
static SxRange
padded(const SxAxis *axis)
{
    double padding = PADDING * (axis->range.hi - axis->range.lo);
    SxRange range = {axis->range.lo - padding, axis->range.hi + padding};

    if (!axis->log && axis->range.lo >= 0 && axis->range.lo < axis->range.hi / 3)
        range.lo = 0;
    return range;
}

/* The right-hand scale is for the other kind of axis if there are both, and else for what does
 * not go with the first variable. */
static void
choose_scales(TimePlot *self)
{
    SxAxis *left = &self->axes[SX_SIDE_LEFT];
    SxAxis *right = &self->axes[SX_SIDE_RIGHT];
    gboolean mixed = FALSE;

    for (guint i = 0; i < self->n_series; i++) {
        self->series[i].axis.range = covered_range(self, &self->series[i].axis);
        mixed |= !self->series[i].axis.log != !self->series[0].axis.log;
    }
    *left = self->series[0].axis;
    for (guint i = 1; i < self->n_series; i++) {
        const SxAxis *axis = &self->series[i].axis;

        if (mixed ? !axis->log == !left->log : axis->log || can_share(left->range, axis->range)) {
            left->range = range_union(left->range, axis->range);
            continue;
        }
        if (!self->has_right)
            *right = *axis;
        right->range = range_union(right->range, axis->range);
        self->series[i].side = SX_SIDE_RIGHT;
        self->has_right = TRUE;
    }
    left->range = padded(left);
    right->range = padded(right);
    self->axes[SX_SIDE_BOTTOM] = (SxAxis){SX_COORDINATE_TIME, FALSE, time_range(self)};
}

static SxScale
side_scale(const TimePlot *self, SxSide side)
{
    const SxAxis *axis = &self->axes[side];
    g_autoptr(SxText) names = sx_text_new(SX_AXIS_TITLE_SIZE);
    guint count = 0;

    for (guint i = 0; i < self->n_series; i++) {
        if (self->series[i].side == side) {
            sx_text_add(names, SX_TEXT_PLAIN, count++ > 0 ? ", " : "");
            sx_text_add_name(names,
                             self->document->variables[self->series[i].axis.coordinate].name);
        }
    }
    if (count == 1)
        return sx_scale_for_axis(self->document, axis);
    return (SxScale){axis->range, axis->log, g_steal_pointer(&names)};
}

static SxStroke
series_line(const TimePlot *self, guint series)
{
    guint variable = self->series[series].axis.coordinate;
    guint index = self->n_series < self->document->n_variables ? series : variable;

    return (SxStroke){sx_theme_variable_color(self->figure->theme, index), 1.6};
}

static SxLegend *
legend_new(const TimePlot *self)
{
    SxLegend *legend = sx_legend_new();

    for (guint i = 0; i < self->n_series && self->n_orbits > 0; i++) {
        sx_text_add_coordinate(sx_legend_add(legend, (SxLook){series_line(self, i)}, ""),
                               self->document, self->series[i].axis.coordinate);
    }
    if (self->n_omitted > 0) {
        g_autofree char *note =
            g_strdup_printf(_("%u of %u orbits"), self->n_orbits, self->n_orbits + self->n_omitted);
        sx_legend_add(legend, (SxLook){0}, note);
    }
    if (self->n_series < self->document->n_variables) {
        g_autofree char *note =
            g_strdup_printf(_("%u of %u variables"), self->n_series, self->document->n_variables);
        sx_legend_add(legend, (SxLook){0}, note);
    }
    return legend;
}

static void
draw_series(const TimePlot *self, guint index, SxCanvas *canvas, SxRect area)
{
    const Series *series = &self->series[index];
    guint variable = series->axis.coordinate;
    SxPlane plane = {self->axes[SX_SIDE_BOTTOM], self->axes[series->side], area.width, area.height};
    SxFrame frame = {area, plane.x.range, plane.y.range};
    g_autofree char *id = g_strdup_printf("series-%u", variable + 1);

    plane.y.coordinate = variable;
    g_autoptr(SxProjection) projection = sx_projection_new(self->figure->portrait->system, &plane);

    sx_canvas_begin_layer(canvas, id, self->document->variables[variable].name,
                          self->stale ? SX_STALE_OPACITY : 1);
    for (guint i = 0; i < self->n_orbits; i++) {
        g_autoptr(GPtrArray) curves = sx_curves_from_orbit(self->orbits[i], projection);
        SxStroke line = series_line(self, index);

        /* One orbit leads, so that its variables can be paired by eye. */
        if ((int)i != MAX(self->hovered, 0))
            line = (SxStroke){sx_color_fade(line.color, 0.45), 0.9};
        sx_frame_stroke(&frame, canvas, curves, line);
    }
    sx_canvas_end_layer(canvas);
}

SxRect
sx_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    TimePlot self = {figure, sx_system_get_document(figure->portrait->system)};
    g_auto(SxPage) page = {figure->width, figure->height, figure->captioned ? self.document : NULL};

    choose_series(&self);
    choose_orbits(&self);
    choose_scales(&self);

    page.fitted = figure->fitted;
    page.scales[SX_SIDE_BOTTOM] = sx_scale_for_axis(self.document, &self.axes[SX_SIDE_BOTTOM]);
    page.scales[SX_SIDE_LEFT] = side_scale(&self, SX_SIDE_LEFT);
    if (self.has_right)
        page.scales[SX_SIDE_RIGHT] = side_scale(&self, SX_SIDE_RIGHT);
    if (self.document->layers & SX_LAYER_BIT(SX_LAYER_LEGEND))
        page.legend = legend_new(&self);

    SxRect area = sx_page_draw(&page, canvas, figure->theme);
    for (guint i = 0; i < self.n_series; i++)
        draw_series(&self, i, canvas, area);
    *drawn = (SxPlane){self.axes[SX_SIDE_BOTTOM], self.axes[SX_SIDE_LEFT]};
    return area;
}
