#include "figure/figure.h"
#include "figure/layers/layers.h"
#include "figure/page/annotations.h"
#include "figure/page/notes.h"
#include "figure/page/page-cache.h"
#include "figure/plots/plots.h"

#include <glib/gi18n.h>
#include <math.h>

/* A thumbnail is drawn as if its mean side were at least this long, which thins its lines. */
#define THUMBNAIL_SIDE 260.0

/* From the bottom up. A new layer is one more entry. */
static const SxLayerPainter *const painters[] = {
    &sx_basins_painter,      &sx_persistence_painter,    &sx_candidates_painter,
    &sx_regions_painter,     &sx_attracting_set_painter, &sx_reachable_set_painter,
    &sx_density_painter,     &sx_bands_painter,          &sx_arrows_painter,
    &sx_streamlines_painter, &sx_contours_painter,       &sx_switches_painter,
    &sx_nullclines_painter,  &sx_critical_painter,       &sx_family_painter,
    &sx_graph_painter,       &sx_second_painter,         &sx_third_painter,
    &sx_fourth_painter,      &sx_comparisons_painter,    &sx_past_painter,
    &sx_manifolds_painter,   &sx_orbits_painter,         &sx_cloud_painter,
    &sx_twins_painter,       &sx_accurate_painter,       &sx_cycles_painter,
    &sx_section_painter,     &sx_strobe_painter,         &sx_data_painter,
    &sx_equilibria_painter,
};

static SxPage
phase_page(SxSystem *system, double width, double height, gboolean captioned)
{
    const SxDocument *document = sx_document_of(system);
    SxPage page = {width, height, captioned ? document : NULL,
                   .legend_place = document->figure.legend};

    if (document->portrait->n_view_axes == 1 && sx_system_is_autonomous(system) &&
        document->portrait->layers.has[SX_LAYER_EQUILIBRIA])
        page.gutter.x = SX_PHASE_LINE_GUTTER;
    if (sx_model_is_noisy(&document->model) && document->portrait->layers.has[SX_LAYER_DENSITY]) {
        page.gutter.x += SX_MARGINAL_GUTTER;
        page.gutter.y = document->portrait->n_view_axes > 1 ? SX_MARGINAL_GUTTER - 4 : 0;
    }
    if (document->portrait->layers.has[SX_LAYER_LEGEND]) {
        page.expected_entries =
            document->study.n_regions + document->n_data_sets + document->n_comparisons +
            MIN(document->study.n_contours, 1) + (document->study.lyapunov ? 2 : 0) +
            (document->study.dulac ? 2 : 0) + (document->study.method.step > 0) +
            (document->model.period > 0 ? 2 : 0) + sx_model_is_noisy(&document->model) +
            MIN(document->model.n_states, SX_THEME_N_STATES);
        for (gsize i = 0; i < G_N_ELEMENTS(painters); i++) {
            if (sx_document_get_layers(document).has[painters[i]->layer])
                page.expected_entries += painters[i]->usual_entries;
        }
    }
    return page;
}

SxRect
sx_figure_plot_area(SxSystem *system, double width, double height, gboolean captioned)
{
    SxPage page = phase_page(system, width, height, captioned);

    return sx_page_area(&page);
}

static SxScene
scene_for(const SxFigure *figure, SxCanvas *canvas, SxRect area)
{
    SxPlane plane = sx_figure_shown_plane(figure, figure->portrait->plane);

    return (SxScene){figure,        figure->portrait, sx_document_of(figure->portrait->system),
                     figure->theme, canvas,           {area, plane.x.range, plane.y.range}};
}

static void
draw_highlights(SxScene *scene)
{
    for (gsize i = 0; i < G_N_ELEMENTS(painters); i++) {
        if (painters[i]->highlight && sx_scene_shows(scene, painters[i]->layer))
            painters[i]->highlight(scene);
    }
}

static void
draw_layers(SxScene *scene)
{
    const SxPortrait *portrait = scene->portrait;
    g_autoptr(GArray) taken = sx_curve_new();

    for (guint i = 0; i < sx_count(portrait->equilibrium_shapes); i++) {
        const SxEquilibriumShape *shape = portrait->equilibrium_shapes->pdata[i];
        SxPoint at = sx_frame_place(&scene->frame, shape->at);

        g_array_append_val(taken, at);
    }
    scene->taken = taken;

    for (gsize i = 0; i < G_N_ELEMENTS(painters); i++) {
        SxLayer layer = painters[i]->layer;

        /* Glows go over the shadings and under the lines. */
        if (layer == SX_LAYER_ARROWS)
            draw_highlights(scene);
        if (!sx_scene_shows(scene, layer))
            continue;
        sx_figure_begin_layer(scene->figure, layer, scene->canvas);
        painters[i]->draw(scene);
        sx_canvas_end_layer(scene->canvas);
    }
    scene->taken = NULL;
}

static void
avoid_curves(SxLabels *labels, const SxPortrait *portrait)
{
    for (guint i = 0; i < sx_count(portrait->nullclines); i++)
        sx_labels_avoid_curves(labels,
                               ((const SxNullcline *)portrait->nullclines->pdata[i])->curves);
    for (guint i = 0; i < sx_count(portrait->trajectories); i++)
        sx_labels_avoid_curves(labels, sx_trajectory_at(portrait->trajectories, i)->curves);
    for (guint i = 0; i < sx_count(portrait->cycle_curves); i++)
        sx_labels_avoid_curves(labels, portrait->cycle_curves->pdata[i]);
}

static void
draw_notes(const SxScene *scene)
{
    g_autoptr(SxLabels) labels = sx_labels_new(&scene->frame);
    SxPlane plane = sx_figure_shown_plane(scene->figure, scene->portrait->plane);
    SxNoteAxes axes = sx_note_axes_of_plane(&plane, scene->frame.area, 0);

    if (scene->document->n_notes > 0)
        avoid_curves(labels, scene->portrait);
    sx_notes_draw(scene->document, &axes, labels, scene->figure->notes, scene->canvas,
                  scene->theme);
}

static void
draw_annotations(const SxScene *scene)
{
    const SxPortrait *portrait = scene->portrait;
    const SxLayerSet sliced = {{[SX_LAYER_ARROWS] = TRUE,
                                [SX_LAYER_STREAMLINES] = TRUE,
                                [SX_LAYER_PARTICLES] = TRUE,
                                [SX_LAYER_NULLCLINES] = TRUE,
                                [SX_LAYER_BASINS] = TRUE,
                                [SX_LAYER_PERSISTENCE] = TRUE}};

    sx_canvas_begin_layer(scene->canvas, "notes", _("Notes"), 1);
    if ((portrait->slice || sx_count(portrait->arrows) + sx_count(portrait->streamlines) > 0) &&
        sx_layer_set_intersects(scene->document->portrait->layers, sliced))
        sx_slice_draw_tag(portrait->slice, &scene->document->model, scene->frame.area,
                          scene->canvas, scene->theme);
    draw_notes(scene);
    sx_canvas_end_layer(scene->canvas);
}

/* x(t) across, and x(t + 1) upward. */
static void
title_cobweb(SxPage *page, const SxModel *model)
{
    sx_text_add_phrase(page->scales[SX_SIDE_BOTTOM].title, "(%s)", model->step_letter);
    sx_text_add_phrase(page->scales[SX_SIDE_LEFT].title, "(%s + 1)", model->step_letter);
}

SxRect
sx_phase_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    SxScene scene = scene_for(figure, canvas, (SxRect){0, 0, figure->width, figure->height});
    g_auto(SxPage) page =
        phase_page(figure->portrait->system, figure->width, figure->height, figure->captioned);

    *drawn = sx_figure_shown_plane(figure, figure->portrait->plane);
    /* Equal scales hold only in the area that the portrait was computed for. */
    page.fitted = figure->fitted &&
                  ((figure->slot && figure->slot->area.width > 0) || !scene.document->equal_scales);
    page.slot = figure->slot;
    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_axis(&scene.document->model, &drawn->x);
    page.scales[SX_SIDE_LEFT] = sx_axis_scale_for_axis(&scene.document->model, &drawn->y);
    if (sx_plane_is_cobweb(drawn, &scene.document->model))
        title_cobweb(&page, &scene.document->model);
    if (sx_scene_shows(&scene, SX_LAYER_LEGEND))
        page.legend = sx_scene_legend(&scene, painters, G_N_ELEMENTS(painters));

    scene.frame.area = sx_page_cache_draw(figure->page_cache, &page, canvas, figure->theme);
    draw_layers(&scene);
    draw_annotations(&scene);
    return scene.frame.area;
}

void
sx_figure_draw_thumbnail(const SxFigure *self, cairo_t *cr)
{
    double scale = CLAMP(sqrt(self->width * self->height) / THUMBNAIL_SIDE, 0.01, 1);
    SxRect whole = {0, 0, self->width / scale, self->height / scale};
    double inset = SX_MARKER_RADIUS + 3;

    cairo_save(cr);
    cairo_scale(cr, scale, scale);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    SxScene scene = scene_for(
        self, canvas, (SxRect){inset, inset, whole.width - 2 * inset, whole.height - 2 * inset});

    scene.frameless = TRUE;
    sx_canvas_rectangle(canvas, whole);
    sx_canvas_fill(canvas, self->theme->paper);
    draw_layers(&scene);
    sx_canvas_free(canvas);
    cairo_restore(cr);
}
