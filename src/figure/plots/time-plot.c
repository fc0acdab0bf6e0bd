#include "figure/layers/bands.h"
#include "figure/layers/comparisons.h"
#include "figure/layers/confidence.h"
#include "figure/layers/observations.h"
#include "figure/page/caption.h"
#include "figure/page/notes.h"
#include "figure/plots/lattice-plots.h"
#include "figure/plots/plots.h"
#include "figure/plots/series.h"

#include <glib/gi18n.h>

#define SERIES_WIDTH 1.6
#define PATH_WIDTH 0.9
#define STRIP_HEIGHT 6.0
#define STRIP_GUTTER 4.0
#define NARROWEST_STRIPE 0.7

static SxAxisScale
titled_scale(const SxSeriesSet *set, const SxModel *model, guint scale)
{
    const SxAxis *axis = &set->scales[scale];
    g_autoptr(SxText) names = sx_text_new(SX_AXIS_TITLE_SIZE);
    guint count = 0;

    for (guint i = 0; i < set->n_series; i++) {
        if (set->series[i].scale == scale) {
            sx_text_add(names, SX_TEXT_PLAIN, count++ > 0 ? ", " : "");
            sx_text_add_name(names,
                             sx_model_coordinate_name(model, set->series[i].axis.coordinate));
        }
    }
    if (count == 1 && !set->stacked)
        return sx_axis_scale_for_axis(model, axis);
    return (SxAxisScale){axis->range, axis->log, g_steal_pointer(&names)};
}

static SxStroke
series_line(const SxSeries *series, const SxDocument *document, const SxTheme *theme)
{
    SxStyleTarget target = {SX_LAYER_NULLCLINES, (int)series->axis.coordinate};
    SxStyleRule rule = sx_document_find_style(document, target, (SxStyleRule){0});

    return sx_stroke_restyle(sx_style_variable_line(theme, series->rank, SERIES_WIDTH), &rule,
                             theme);
}

static gboolean
has_own_style(const SxSeriesSet *set, const SxDocument *document, guint orbit)
{
    return orbit < set->n_orbits && set->trajectories[orbit] &&
           sx_style_is_own(document, SX_LAYER_ORBITS, (int)(set->first_orbit + orbit));
}

/* Where an orbit's own colour replaces those of the variables, dashes tell them apart, or tints if
 * it has its own dashes too. */
static SxStroke
orbit_line(const SxSeriesSet *set, guint index, guint orbit, const SxDocument *document,
           const SxTheme *theme)
{
    SxStroke line = series_line(&set->series[index], document, theme);

    if (!has_own_style(set, document, orbit))
        return line;

    SxStyleTarget target = {SX_LAYER_ORBITS, (int)(set->first_orbit + orbit)};
    SxStyleRule rule = sx_document_find_style(document, target, (SxStyleRule){0});

    if (rule.has_color && line.dash == 0)
        line = sx_style_dash_by_rank(line, index);
    line = sx_stroke_restyle(line, &rule, theme);
    if (rule.has_color && rule.dash != SX_DASH_USUAL)
        line.color = sx_theme_tint(theme, line.color, 1 - (double)index / set->n_series);
    return line;
}

/* The leading orbit's lines stand for all that have no style of their own. */
static void
describe_series(const SxSeriesSet *set, const SxDocument *document, const SxTheme *theme,
                SxLegend *legend)
{
    for (guint orbit = 0; orbit < MAX(set->n_orbits, 1); orbit++) {
        gboolean own = has_own_style(set, document, orbit);
        g_autofree char *which = g_strdup_printf(_(" (orbit %u)"), set->first_orbit + orbit + 1);

        for (guint i = 0; i < set->n_series && (own || orbit == set->leading); i++) {
            SxText *text =
                sx_legend_add(legend, (SxStyle){orbit_line(set, i, orbit, document, theme)}, "");

            sx_text_add_coordinate(text, &document->model, set->series[i].axis.coordinate);
            sx_text_add(text, SX_TEXT_PLAIN, own && set->n_orbits > 1 ? which : "");
        }
    }
}

/* The plane of one series, and its part of @area. */
static SxPlane
plane_of(const SxSeriesSet *set, const SxSeries *series, SxRect *area)
{
    if (set->stacked)
        *area = sx_page_row(*area, series->scale, set->n_scales);

    SxPlane plane = {set->time, set->scales[series->scale], area->width, area->height};
    plane.y.coordinate = series->axis.coordinate;
    return plane;
}

static SxStroke
companion_line(SxColor color)
{
    return (SxStroke){color, 1.1, 3, 2.5};
}

static SxStyle
data_style(const SxTheme *theme, guint set, SxColor color)
{
    return (SxStyle){{color}, .marker = sx_style_data(theme, set).marker};
}

static SxStyle
counterpart_style(const SxCounterpart *other, const SxDocument *document, const SxTheme *theme,
                  SxColor color)
{
    return sx_style_comparison(theme, other->comparison,
                               document->comparisons[other->comparison].ghost, color);
}

static void
note_omitted(SxLegend *legend, char *note)
{
    sx_legend_add(legend, (SxStyle){0}, note);
    g_free(note);
}

static SxLegend *
legend_new(const SxSeriesSet *set, const SxDocument *document, const SxTheme *theme)
{
    SxLegend *legend = sx_legend_new();

    if (set->n_orbits > 0 || (set->has_data && document->n_data_sets > 0))
        describe_series(set, document, theme, legend);
    sx_legend_add_states(legend, &document->model, theme);
    if (set->fit)
        sx_confidence_describe(legend, theme->faint_ink);
    if (set->spread)
        sx_bands_describe(set->spread, legend, theme->faint_ink);
    if (set->companion && sx_model_is_noisy(&document->model)) {
        sx_legend_add(legend, (SxStyle){companion_line(theme->faint_ink)}, _("without noise"));
    } else if (set->companion) {
        sx_text_add_method(sx_legend_add(legend, (SxStyle){{theme->faint_ink, 1.6}}, ""),
                           document->study.method);
        sx_legend_add(legend, (SxStyle){companion_line(theme->faint_ink)}, _("accurate orbit"));
    }
    for (guint i = 0; i < set->n_counterparts; i++) {
        const SxCounterpart *other = &set->counterparts[i];

        sx_comparison_describe(document, other->comparison,
                               counterpart_style(other, document, theme, theme->faint_ink), legend);
    }
    for (guint i = 0; set->has_data && i < document->n_data_sets; i++) {
        if (sx_data_set_get_column(&document->data_sets[i], SX_DATA_TIME))
            sx_legend_add(legend, data_style(theme, i, theme->faint_ink),
                          sx_observations_name(&document->data_sets[i]));
    }
    for (guint i = 0; i < set->n_orbits && set->trajectories[i]; i++) {
        if (sx_legend_add_early_end(legend, set->trajectories[i], TRUE))
            break;
    }
    if (set->omitted_orbits > 0)
        note_omitted(legend, g_strdup_printf(_("%u of %u orbits"), set->n_orbits,
                                             set->n_orbits + set->omitted_orbits));
    if (set->omitted_series > 0)
        note_omitted(legend, g_strdup_printf(_("%u of %u variables"), set->n_series,
                                             set->n_series + set->omitted_series));
    return legend;
}

static void
draw_orbit(const SxOrbit *orbit, SxProjection *projection, const SxFrame *frame, SxCanvas *canvas,
           SxStroke line)
{
    g_autoptr(GPtrArray) curves = sx_curves_from_orbit(orbit, projection);

    sx_frame_stroke(frame, canvas, curves, line);
}

static void
draw_counterpart(const SxFigure *figure, const SxCounterpart *other, SxPlane plane,
                 const SxFrame *frame, SxCanvas *canvas, SxColor color)
{
    const SxDocument *document = sx_document_of(figure->portrait->system);

    if (sx_axis_translate(&plane.y, document, sx_document_of(other->system))) {
        g_autoptr(SxProjection) projection = sx_projection_new(other->system, &plane);

        draw_orbit(other->orbit, projection, frame, canvas,
                   counterpart_style(other, document, figure->theme, color).line);
    }
}

static void
draw_series(const SxFigure *figure, const SxSeriesSet *set, guint index, SxCanvas *canvas,
            SxRect area)
{
    SxSystem *system = figure->portrait->system;
    const SxDocument *document = sx_document_of(system);
    const SxSeries *series = &set->series[index];
    guint coordinate = series->axis.coordinate;
    SxPlane plane = plane_of(set, series, &area);
    SxFrame frame = {area, plane.x.range, plane.y.range};
    SxStroke line = series_line(series, document, figure->theme);
    g_autofree char *id = g_strdup_printf("series-%u", index + 1);

    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);

    sx_canvas_begin_layer(canvas, id, sx_model_coordinate_name(&document->model, coordinate),
                          set->stale ? SX_STALE_OPACITY : 1);

    if (set->fit)
        sx_confidence_draw(set->fit, &plane.y, &frame, canvas, line.color);
    if (set->spread)
        sx_band_draw(set->spread, &plane.y, &frame, canvas, line.color);
    for (guint i = 0; i < set->n_counterparts; i++)
        draw_counterpart(figure, &set->counterparts[i], plane, &frame, canvas, line.color);

    /* One orbit is highlighted, so that its variables can be matched up. */
    for (guint i = 0; i < set->n_orbits; i++) {
        SxStroke own = orbit_line(set, index, i, document, figure->theme);

        if (sx_model_is_noisy(&document->model))
            own.width *= PATH_WIDTH / SERIES_WIDTH;
        if (i != set->leading && !has_own_style(set, document, i))
            own = (SxStroke){sx_color_fade(line.color, 0.45), 0.9};
        draw_orbit(set->orbits[i], projection, &frame, canvas, own);
    }
    if (set->companion)
        draw_orbit(set->companion, projection, &frame, canvas, companion_line(line.color));
    for (guint i = 0; set->has_data && i < document->n_data_sets; i++) {
        g_autoptr(GArray) points = sx_observations_place(&document->data_sets[i], system, &plane);

        sx_observations_draw(points, &frame, canvas, data_style(figure->theme, i, line.color),
                             figure->theme);
    }
    sx_canvas_end_layer(canvas);
}

static void
draw_notes(const SxFigure *figure, const SxSeriesSet *set, SxCanvas *canvas, SxRect area)
{
    sx_canvas_begin_layer(canvas, "notes", _("Notes"), 1);
    for (guint i = 0; i < set->n_series; i++) {
        SxRect own = area;
        SxPlane plane = plane_of(set, &set->series[i], &own);
        SxNoteAxes axes = sx_note_axes_of_plane(&plane, own, 0);
        g_autoptr(SxLabels) labels = sx_labels_new(&axes.frame);

        sx_notes_draw(sx_document_of(figure->portrait->system), &axes, labels, figure->notes,
                      canvas, figure->theme);
    }
    sx_canvas_end_layer(canvas);
}

/* A strip above the frame, in the colour of the state that holds on @path. */
static void
draw_states(const SxOrbit *path, SxRange times, SxRect area, SxCanvas *canvas, const SxTheme *theme)
{
    SxFrame frame = {area, times, {0, 1}};
    guint count = sx_orbit_n_steps(path);
    double start = sx_orbit_get_step(path, 0).t0;

    sx_canvas_begin_layer(canvas, "environment", _("Environment"), 1);
    for (guint i = 0; i < count; i++) {
        SxStep step = sx_orbit_get_step(path, i);

        if (i + 1 < count && sx_orbit_get_step(path, i + 1).environment == step.environment)
            continue;

        double left = sx_frame_place(&frame, (SxPoint){start, 0}).x;
        double right = sx_frame_place(&frame, (SxPoint){step.t1, 0}).x;

        if (i + 1 < count && right - left < NARROWEST_STRIPE)
            continue;
        left = CLAMP(left, area.x, area.x + area.width);
        right = CLAMP(right, left, area.x + area.width);
        sx_canvas_rectangle(canvas,
                            (SxRect){left, area.y - STRIP_HEIGHT - 1, right - left, STRIP_HEIGHT});
        sx_canvas_fill(canvas, sx_theme_state_color(theme, step.environment));
        start = step.t1;
    }
    sx_canvas_end_layer(canvas);
}

static SxRect
paint_curves(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxDocument *document = sx_document_of(figure->portrait->system);
    SxSeriesSet set = sx_series_choose(figure);
    g_auto(SxPage) page = sx_figure_page(figure, document);

    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_axis(&document->model, &set.time);
    for (guint i = 0; i < set.n_scales; i++) {
        SxAxisScale *scale =
            set.stacked ? &page.stacked[page.n_stacked++] : &page.scales[SX_SIDE_LEFT + i];

        *scale = titled_scale(&set, &document->model, i);
    }
    if (sx_figure_has_legend(figure))
        page.legend = legend_new(&set, document, figure->theme);
    if (!figure->fitted && document->study.n_starts + document->n_data_sets + set.n_orbits == 0)
        page.message = _("Click on the plane to start an orbit.");
    page.gutter.y = document->model.n_states > 0 ? STRIP_GUTTER : 0;

    SxRect area = sx_page_draw(&page, canvas, figure->theme);
    if (document->model.n_states > 0 && set.n_orbits > 0)
        draw_states(set.orbits[set.leading], set.time.range, area, canvas, figure->theme);
    for (guint i = 0; i < set.n_series; i++)
        draw_series(figure, &set, i, canvas, area);
    draw_notes(figure, &set, canvas, area);
    *drawn = (SxPlane){set.time, set.scales[0]};
    return area;
}

SxRect
sx_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    if (sx_space_time_plot_applies(sx_document_of(figure->portrait->system)))
        return sx_space_time_plot_paint(figure, canvas, drawn);
    return paint_curves(figure, canvas, drawn);
}
