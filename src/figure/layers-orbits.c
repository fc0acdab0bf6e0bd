#include "figure/layers.h"

#include <glib/gi18n.h>

#define ORBIT_HEADS 4
#define CROWDED_ORBIT_HEADS 1
#define MANIFOLD_HEADS 2
#define CYCLE_HEADS 3

/* How much wider the line of a selected orbit is. */
#define EMPHASIS_WIDTH 0.5

/* Heads of orbits that have run into a cycle would show as bumps on it. */
static const GPtrArray *
drawn_cycles(const SxScene *scene)
{
    return sx_scene_shows(scene, SX_LAYER_CYCLES) ? scene->portrait->cycle_curves : NULL;
}

static void
draw_past(SxScene *scene)
{
    guint count = sx_count(scene->portrait->tracks);

    for (guint i = 0; i < count && sx_scene_shows(scene, SX_LAYER_ORBITS); i++) {
        const SxTrack *track = scene->portrait->tracks->pdata[i];

        sx_frame_stroke(&scene->frame, scene->canvas, track->past_curves,
                        sx_look_past(scene->theme, i, count).line);
    }
}

static void
describe_past(const SxScene *scene, SxLegend *legend)
{
    guint count = sx_count(scene->portrait->tracks);

    for (guint i = 0; i < count && sx_scene_shows(scene, SX_LAYER_ORBITS); i++) {
        const SxTrack *track = scene->portrait->tracks->pdata[i];

        if (sx_frame_shows(&scene->frame, track->past_curves)) {
            sx_legend_add(legend, sx_look_past(scene->theme, i, count), _("backward in time"));
            return;
        }
    }
}

static void
draw_orbit(SxScene *scene, guint index, double emphasis)
{
    guint count = scene->portrait->tracks->len;
    const SxTrack *track = scene->portrait->tracks->pdata[index];
    SxLook look = sx_look_orbit(scene->theme, index, count);
    SxPoint start = sx_frame_place(&scene->frame, track->start);
    gboolean crowded = count > 3 * SX_THEME_N_ORBITS && emphasis == 0;

    look.line.width += EMPHASIS_WIDTH * emphasis;
    sx_scene_highlight_curves(scene, track->curves, emphasis);
    sx_scene_draw_flow(scene, track->curves, look, crowded ? CROWDED_ORBIT_HEADS : ORBIT_HEADS,
                       drawn_cycles(scene));
    if (sx_frame_holds(&scene->frame, start, 0)) {
        sx_scene_highlight_point(scene, start, emphasis / 2);
        sx_marker_draw(scene->canvas, look.marker, start, look.line.color, scene->theme->paper);
    }
}

static void
draw_orbits(SxScene *scene)
{
    /* Emphasised ones go on top. */
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < sx_count(scene->portrait->tracks); i++) {
            double emphasis = sx_scene_emphasis(scene, SX_ITEM_ORBIT, i);

            if ((emphasis > 0) == pass)
                draw_orbit(scene, i, emphasis);
        }
    }
}

static void
describe_orbits(const SxScene *scene, SxLegend *legend)
{
    guint count = sx_count(scene->portrait->tracks);

    for (guint i = 0; i < count; i++) {
        const SxTrack *track = scene->portrait->tracks->pdata[i];

        if (sx_frame_shows(&scene->frame, track->curves)) {
            sx_legend_add(legend, sx_look_orbit(scene->theme, i, count),
                          ngettext("orbit", "orbits", count));
            return;
        }
    }
}

static void
draw_manifolds(SxScene *scene)
{
    const SxPortrait *portrait = scene->portrait;

    /* Unstable ones last: where a connection is both, dashes let the other show through. */
    for (int stable = TRUE; stable >= FALSE; stable--) {
        for (guint i = 0; i < sx_count(portrait->manifold_curves); i++) {
            const SxManifold *manifold = portrait->manifolds->pdata[i];

            if (!manifold->stable == !stable)
                sx_scene_draw_flow(scene, portrait->manifold_curves->pdata[i],
                                   sx_look_manifold(scene->theme, stable), MANIFOLD_HEADS,
                                   drawn_cycles(scene));
        }
    }
}

static void
describe_manifolds(const SxScene *scene, SxLegend *legend)
{
    const SxPortrait *portrait = scene->portrait;
    gboolean shown[2] = {FALSE, FALSE};

    for (guint i = 0; i < sx_count(portrait->manifold_curves); i++) {
        const SxManifold *manifold = portrait->manifolds->pdata[i];
        shown[!manifold->stable] |=
            sx_frame_shows(&scene->frame, portrait->manifold_curves->pdata[i]);
    }
    if (shown[0])
        sx_legend_add(legend, sx_look_manifold(scene->theme, TRUE), _("stable manifold"));
    if (shown[1])
        sx_legend_add(legend, sx_look_manifold(scene->theme, FALSE), _("unstable manifold"));
}

static void
draw_cycles(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->cycle_curves); i++) {
        const SxCycle *cycle = scene->portrait->cycles->pdata[i];
        const GPtrArray *curves = scene->portrait->cycle_curves->pdata[i];
        SxLook look = sx_look_cycle(scene->theme, cycle->stable);

        /* Orbits that wind off it would fill the gaps between the dashes. */
        if (!cycle->stable)
            sx_frame_stroke(&scene->frame, scene->canvas, curves,
                            (SxStroke){scene->theme->paper, look.line.width + 1});
        sx_scene_highlight_curves(scene, curves, sx_scene_emphasis(scene, SX_ITEM_CYCLE, i));
        sx_scene_draw_flow(scene, curves, look, CYCLE_HEADS, NULL);
    }
}

static void
describe_cycles(const SxScene *scene, SxLegend *legend)
{
    const SxPortrait *portrait = scene->portrait;
    gboolean shown[2] = {FALSE, FALSE};

    for (guint i = 0; i < sx_count(portrait->cycle_curves); i++) {
        const SxCycle *cycle = portrait->cycles->pdata[i];
        shown[!cycle->stable] |= sx_frame_shows(&scene->frame, portrait->cycle_curves->pdata[i]);
    }
    if (shown[0])
        sx_legend_add(legend, sx_look_cycle(scene->theme, TRUE), _("stable cycle"));
    if (shown[1])
        sx_legend_add(legend, sx_look_cycle(scene->theme, FALSE), _("unstable cycle"));
}

const SxLayerPainter sx_past_painter = {SX_LAYER_PAST, draw_past, describe_past, 1};
const SxLayerPainter sx_manifolds_painter = {SX_LAYER_MANIFOLDS, draw_manifolds, describe_manifolds,
                                             2};
const SxLayerPainter sx_orbits_painter = {SX_LAYER_ORBITS, draw_orbits, describe_orbits, 1};
const SxLayerPainter sx_cycles_painter = {SX_LAYER_CYCLES, draw_cycles, describe_cycles, 1};
