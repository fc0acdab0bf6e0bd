#include "figure/layers.h"

#include <glib/gi18n.h>
#include <math.h>

/* A field arrow is this share of the grid's spacing long, within limits. */
#define ARROW_SHARE 0.5
#define SHORTEST_ARROW 7.0
#define LONGEST_ARROW 15.0
#define ARROW_LINE 0.9

static void
draw_regions(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->regions); i++) {
        const SxRegionShape *shape = scene->portrait->regions->pdata[i];
        SxLook look = sx_look_region(scene->theme, i);

        sx_frame_fill(&scene->frame, scene->canvas, shape->outline, look.fill);
        sx_frame_stroke(&scene->frame, scene->canvas, shape->boundary, look.line);
    }
}

static void
describe_regions(const SxScene *scene, SxLegend *legend)
{
    /* Stale shapes may be more than the document now has. */
    for (guint i = 0; i < MIN(sx_count(scene->portrait->regions), scene->document->n_regions);
         i++) {
        const SxRegionShape *shape = scene->portrait->regions->pdata[i];
        const char *label = scene->document->regions[i].label;

        if (sx_frame_meets(&scene->frame, shape->outline))
            sx_legend_add(legend, sx_look_region(scene->theme, i),
                          label && *label ? label : _("region"));
    }
}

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
    sx_canvas_fill(scene->canvas, scene->theme->field);
}

static void
draw_streamlines(SxScene *scene)
{
    const GPtrArray *streamlines = scene->portrait->streamlines;
    guint taken = scene->taken->len;

    for (guint i = 0; i < sx_count(streamlines); i++) {
        GPtrArray one = {&streamlines->pdata[i], 1};

        sx_scene_draw_flow(scene, &one, (SxLook){{scene->theme->field, 0.8}, 7}, 1, NULL);
    }
    /* These quiet heads do not push away those of orbits. */
    g_array_set_size(scene->taken, taken);
}

static void
draw_contours(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->levels); i++) {
        const SxLevel *level = scene->portrait->levels->pdata[i];

        sx_frame_stroke(&scene->frame, scene->canvas, level->curves,
                        sx_look_contour(scene->theme).line);
    }
}

static void
describe_contours(const SxScene *scene, SxLegend *legend)
{
    const SxDocument *document = scene->document;
    gboolean shown = FALSE;

    for (guint i = 0; !shown && i < sx_count(scene->portrait->levels); i++) {
        const SxLevel *level = scene->portrait->levels->pdata[i];
        shown = sx_frame_shows(&scene->frame, level->curves);
    }
    if (!shown)
        return;

    SxText *text = sx_legend_add(legend, sx_look_contour(scene->theme), "");
    if (document->n_contours == 1 && document->contours[0]->kind == SX_EXPR_QUANTITY)
        sx_text_add_phrase(text, _("levels of %s"), document->contours[0]->name);
    else
        sx_text_add(text, SX_TEXT_PLAIN, _("level curves"));
}

static void
draw_nullclines(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->nullclines); i++) {
        const SxNullcline *nullcline = scene->portrait->nullclines->pdata[i];

        sx_frame_stroke(&scene->frame, scene->canvas, nullcline->curves,
                        sx_look_nullcline(scene->theme, nullcline->variable).line);
    }
}

static void
describe_nullclines(const SxScene *scene, SxLegend *legend)
{
    for (guint i = 0; i < sx_count(scene->portrait->nullclines); i++) {
        const SxNullcline *nullcline = scene->portrait->nullclines->pdata[i];
        SxLook look = sx_look_nullcline(scene->theme, nullcline->variable);

        if (sx_frame_shows(&scene->frame, nullcline->curves))
            sx_text_add_phrase(sx_legend_add(legend, look, ""), _("%s-nullcline"),
                               scene->document->variables[nullcline->variable].name);
    }
}

const SxLayerPainter sx_regions_painter = {SX_LAYER_REGIONS, draw_regions, describe_regions};
const SxLayerPainter sx_arrows_painter = {SX_LAYER_ARROWS, draw_arrows};
const SxLayerPainter sx_streamlines_painter = {SX_LAYER_STREAMLINES, draw_streamlines};
const SxLayerPainter sx_contours_painter = {SX_LAYER_CONTOURS, draw_contours, describe_contours};
const SxLayerPainter sx_nullclines_painter = {SX_LAYER_NULLCLINES, draw_nullclines,
                                              describe_nullclines, 2};
