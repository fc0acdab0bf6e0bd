#include "figure/layers/layers.h"

#include <glib/gi18n.h>
#include <math.h>

/* A field arrow is this share of the grid's spacing long, within limits. */
#define ARROW_SHARE 0.5
#define SHORTEST_ARROW 7.0
#define LONGEST_ARROW 15.0
#define ARROW_LINE 0.9

/* Shaft and head as one polygon, which fills much faster than a line strokes. */
static void
outline_arrow(SxCanvas *canvas, SxPoint at, SxPoint direction, double length)
{
    double tip = length / 2;
    double head = 1.8 + 0.2 * length;
    SxPoint shape[] = {
        {-tip, ARROW_LINE / 2},     {tip - 0.8 * head, ARROW_LINE / 2},
        {tip - head, 0.38 * head},  {tip, 0},
        {tip - head, -0.38 * head}, {tip - 0.8 * head, -ARROW_LINE / 2},
        {-tip, -ARROW_LINE / 2},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(shape); i++)
        shape[i] = (SxPoint){at.x + shape[i].x * direction.x - shape[i].y * direction.y,
                             at.y + shape[i].x * direction.y + shape[i].y * direction.x};
    sx_canvas_polygon(canvas, shape, G_N_ELEMENTS(shape));
}

static void
draw_arrows(SxScene *scene)
{
    const GArray *arrows = scene->portrait->arrows;
    const SxFrame *frame = &scene->frame;
    double spacing = sqrt(frame->area.width * frame->area.height / MAX(sx_count(arrows), 1));
    double length = CLAMP(ARROW_SHARE * spacing, SHORTEST_ARROW, LONGEST_ARROW);

    for (guint i = 0; i < sx_count(arrows); i++) {
        const SxArrow *arrow = &g_array_index(arrows, SxArrow, i);
        SxPoint at = sx_frame_place(frame, arrow->at);
        SxPoint direction;

        if (sx_frame_holds(frame, at, length / 2) &&
            sx_frame_direction(frame, arrow->velocity, &direction))
            outline_arrow(scene->canvas, at, direction, length);
    }
    sx_canvas_fill_marks(scene->canvas, scene->theme->field);
}

static void
draw_streamlines(SxScene *scene)
{
    const GPtrArray *streamlines = scene->portrait->streamlines;
    guint taken = scene->taken->len;

    for (guint i = 0; i < sx_count(streamlines); i++) {
        GPtrArray one = {&streamlines->pdata[i], 1};

        sx_scene_draw_flow(scene, &one, (SxStyle){{scene->theme->field, 0.8}, 7}, 1, NULL);
    }
    /* Arrowheads of streamlines do not displace those of orbits. */
    g_array_set_size(scene->taken, taken);
}

static SxStyle
contour_style(const SxScene *scene, guint contour)
{
    return sx_scene_customize(scene, sx_style_get(scene->theme, SX_STYLE_CONTOUR),
                              SX_LAYER_CONTOURS, (int)contour);
}

static void
draw_contours(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->levels); i++) {
        const SxLevel *level = scene->portrait->levels->pdata[i];

        sx_scene_stroke(scene, level->curves, contour_style(scene, level->contour));
    }
}

static gboolean
shows_contour(const SxScene *scene, guint contour)
{
    for (guint i = 0; i < sx_count(scene->portrait->levels); i++) {
        const SxLevel *level = scene->portrait->levels->pdata[i];

        if (level->contour == contour && sx_frame_shows(&scene->frame, level->curves))
            return TRUE;
    }
    return FALSE;
}

/* Those without a style of their own share one entry. */
static void
describe_contours(const SxScene *scene, SxLegend *legend)
{
    const SxStudy *study = &scene->document->study;
    guint n_plain = 0;
    gboolean plain_listed = FALSE;

    for (guint i = 0; i < study->n_contours; i++)
        n_plain += !sx_style_is_own(scene->document, SX_LAYER_CONTOURS, (int)i);
    for (guint i = 0; i < study->n_contours; i++) {
        gboolean own = sx_style_is_own(scene->document, SX_LAYER_CONTOURS, (int)i);

        if ((plain_listed && !own) || !shows_contour(scene, i))
            continue;
        plain_listed |= !own;

        SxText *text = sx_legend_add(legend, contour_style(scene, i), "");
        g_autofree char *numbered = g_strdup_printf(_("contour %u"), i + 1);

        if ((own || n_plain == 1) && study->contours[i]->kind == SX_EXPR_QUANTITY)
            sx_text_add_phrase(text, _("levels of %s"), study->contours[i]->name);
        else
            sx_text_add(text, SX_TEXT_PLAIN,
                        own && study->n_contours > 1 ? numbered : _("level curves"));
    }
}

static guint
rank_of(const SxScene *scene, guint variable)
{
    return sx_style_variable_rank(&scene->portrait->plane, scene->document->model.n_variables,
                                  variable);
}

/* A nullcline is left out where the critical curve or the levels of a phase line show the same line
 * in more detail. */
static gboolean
is_replaced(const SxScene *scene, const SxNullcline *nullcline)
{
    const SxCriticalCurve *critical = scene->portrait->critical;

    if (scene->portrait->phase_line && sx_scene_shows(scene, SX_LAYER_EQUILIBRIA))
        return TRUE;
    return critical && critical->variable == nullcline->variable &&
           sx_scene_shows(scene, SX_LAYER_CRITICAL);
}

static SxStyle
nullcline_style(const SxScene *scene, guint variable)
{
    return sx_scene_customize(scene, sx_style_nullcline(scene->theme, rank_of(scene, variable)),
                              SX_LAYER_NULLCLINES, (int)variable);
}

static void
draw_nullclines(SxScene *scene)
{
    if (sx_count(scene->portrait->environments) > 0) {
        sx_environments_draw_nullclines(scene);
        return;
    }
    for (guint i = 0; i < sx_count(scene->portrait->nullclines); i++) {
        const SxNullcline *nullcline = scene->portrait->nullclines->pdata[i];

        if (!is_replaced(scene, nullcline))
            sx_scene_stroke(scene, nullcline->curves, nullcline_style(scene, nullcline->variable));
    }
}

static void
describe_nullclines(const SxScene *scene, SxLegend *legend)
{
    if (sx_count(scene->portrait->environments) > 0) {
        sx_environments_describe_nullclines(scene, legend);
        return;
    }
    for (guint i = 0; i < sx_count(scene->portrait->nullclines); i++) {
        const SxNullcline *nullcline = scene->portrait->nullclines->pdata[i];
        SxStyle style = nullcline_style(scene, nullcline->variable);

        if (!is_replaced(scene, nullcline) && sx_frame_shows(&scene->frame, nullcline->curves))
            sx_text_add_phrase(sx_legend_add(legend, style, ""), _("%s-nullcline"),
                               scene->document->model.variables[nullcline->variable].name);
    }
}

static void
draw_switches(SxScene *scene)
{
    const SxSwitchLines *lines = scene->portrait->switches;

    if (!lines)
        return;
    sx_scene_stroke(scene, lines->crossing, sx_style_get(scene->theme, SX_STYLE_SWITCH));
    sx_scene_stroke(scene, lines->triggers, sx_style_get(scene->theme, SX_STYLE_TRIGGER));
    sx_scene_stroke(scene, lines->sliding, sx_style_sliding(scene->theme, TRUE));
    sx_scene_stroke(scene, lines->repelling, sx_style_sliding(scene->theme, FALSE));
}

static void
describe_switches(const SxScene *scene, SxLegend *legend)
{
    const SxSwitchLines *lines = scene->portrait->switches;

    if (!lines)
        return;
    sx_scene_describe(scene, legend, lines->crossing, sx_style_get(scene->theme, SX_STYLE_SWITCH),
                      _("switching line"));
    sx_scene_describe(scene, legend, lines->triggers, sx_style_get(scene->theme, SX_STYLE_TRIGGER),
                      scene->document->model.n_resets > 0 ? _("reset") : _("threshold"));
    sx_scene_describe(scene, legend, lines->sliding, sx_style_sliding(scene->theme, TRUE),
                      _("sliding part"));
    sx_scene_describe(scene, legend, lines->repelling, sx_style_sliding(scene->theme, FALSE),
                      _("repelling part"));
}

static void
draw_critical(SxScene *scene)
{
    const SxCriticalCurve *critical = scene->portrait->critical;

    for (int attracting = FALSE; critical && attracting <= TRUE; attracting++)
        sx_scene_stroke(
            scene, attracting ? critical->attracting : critical->repelling,
            sx_style_critical(scene->theme, rank_of(scene, critical->variable), attracting));
}

static void
describe_critical(const SxScene *scene, SxLegend *legend)
{
    const SxCriticalCurve *critical = scene->portrait->critical;

    if (!critical)
        return;
    sx_scene_describe(scene, legend, critical->attracting,
                      sx_style_critical(scene->theme, rank_of(scene, critical->variable), TRUE),
                      _("attracting branch"));
    sx_scene_describe(scene, legend, critical->repelling,
                      sx_style_critical(scene->theme, rank_of(scene, critical->variable), FALSE),
                      _("repelling branch"));
}

const SxLayerPainter sx_switches_painter = {SX_LAYER_SWITCHES, draw_switches, describe_switches};
const SxLayerPainter sx_critical_painter = {SX_LAYER_CRITICAL, draw_critical, describe_critical, 1};
const SxLayerPainter sx_arrows_painter = {SX_LAYER_ARROWS, draw_arrows};
const SxLayerPainter sx_streamlines_painter = {SX_LAYER_STREAMLINES, draw_streamlines};
const SxLayerPainter sx_contours_painter = {SX_LAYER_CONTOURS, draw_contours, describe_contours};
const SxLayerPainter sx_nullclines_painter = {SX_LAYER_NULLCLINES, draw_nullclines,
                                              describe_nullclines, 2};
