#include "figure/layers/layers.h"

#include <glib/gi18n.h>

#define CARRIED_POINT_RADIUS 1.2

static void
draw_regions(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->regions); i++) {
        const SxRegionShape *shape = scene->portrait->regions->pdata[i];

        sx_scene_draw_shape(scene, shape, sx_style_region(scene->theme, scene->portrait, i));
        sx_scene_stroke(scene, shape->leaks, sx_style_get(scene->theme, SX_STYLE_LEAK));
    }
}

static void
describe_regions(const SxScene *scene, SxLegend *legend)
{
    gboolean leaking = FALSE;

    /* Stale shapes may be more than the document now has. */
    for (guint i = 0; i < MIN(sx_count(scene->portrait->regions), scene->document->study.n_regions);
         i++) {
        const SxRegionShape *shape = scene->portrait->regions->pdata[i];
        const char *label = scene->document->study.regions[i].label;

        if (sx_frame_meets(&scene->frame, shape->outline))
            sx_legend_add(legend, sx_style_region(scene->theme, scene->portrait, i),
                          label && *label ? label : _("region"));
        leaking |= sx_frame_shows(&scene->frame, shape->leaks);
    }
    if (leaking)
        sx_legend_add(legend, sx_style_get(scene->theme, SX_STYLE_LEAK), _("flow leaves"));
}

static void
draw_candidates(SxScene *scene)
{
    const SxSigns *candidates[] = {scene->portrait->lyapunov, scene->portrait->dulac};

    for (guint i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (candidates[i]) {
            sx_scene_draw_shape(scene, &candidates[i]->negative,
                                sx_style_sign(scene->theme, i, FALSE));
            sx_scene_draw_shape(scene, &candidates[i]->positive,
                                sx_style_sign(scene->theme, i, TRUE));
        }
    }
}

static void
describe_signs(const SxScene *scene, SxLegend *legend, const SxSigns *signs, guint candidate,
               const char *phrase, const char *name)
{
    const struct {
        gboolean shown;
        SxStyle style;
        const char *relation;
    } entries[] = {
        {sx_frame_meets(&scene->frame, signs->negative.outline),
         sx_style_sign(scene->theme, candidate, FALSE), " < 0"},
        {sx_frame_meets(&scene->frame, signs->positive.outline),
         sx_style_sign(scene->theme, candidate, TRUE), " > 0"},
        {signs->vanishes, {{{0}}}, " = 0"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
        if (entries[i].shown) {
            SxText *text = sx_legend_add(legend, entries[i].style, "");

            sx_text_add_phrase(text, phrase, name);
            if (candidate == 0)
                sx_text_add_name(text, "t");
            sx_text_add(text, SX_TEXT_PLAIN, entries[i].relation);
        }
    }
}

static void
describe_candidates(const SxScene *scene, SxLegend *legend)
{
    const SxExpr *lyapunov = scene->document->study.lyapunov;
    gboolean named = lyapunov && lyapunov->kind == SX_EXPR_QUANTITY;

    if (scene->portrait->lyapunov)
        describe_signs(scene, legend, scene->portrait->lyapunov, 0, "d%s/d",
                       named ? lyapunov->name : "V");
    if (scene->portrait->dulac)
        describe_signs(scene, legend, scene->portrait->dulac, 1, "div(%s)", "Bf");
}

static void
draw_attracting_set(SxScene *scene)
{
    const SxAttractingSet *box = scene->portrait->attracting_set;
    SxStyle style = sx_style_get(scene->theme, SX_STYLE_ATTRACTING_SET);

    if (!box)
        return;
    sx_scene_draw_shape(scene, &box->shape, style);
    sx_frame_dots(&scene->frame, scene->canvas, box->points, CARRIED_POINT_RADIUS,
                  style.line.color);
}

static void
describe_attracting_set(const SxScene *scene, SxLegend *legend)
{
    const SxAttractingSet *box = scene->portrait->attracting_set;

    if (box && (sx_count(box->points) > 0 || sx_frame_meets(&scene->frame, box->shape.outline))) {
        SxText *text =
            sx_legend_add(legend, sx_style_get(scene->theme, SX_STYLE_ATTRACTING_SET), "");

        sx_text_add_phrase(text, _("box at %s = "), "t");
        sx_text_add_number(text, scene->document->portrait->horizon, 3);
    }
}

const SxLayerPainter sx_regions_painter = {SX_LAYER_REGIONS, draw_regions, describe_regions};
const SxLayerPainter sx_candidates_painter = {SX_LAYER_CANDIDATES, draw_candidates,
                                              describe_candidates};
const SxLayerPainter sx_attracting_set_painter = {SX_LAYER_ATTRACTING, draw_attracting_set,
                                                  describe_attracting_set, 1};
