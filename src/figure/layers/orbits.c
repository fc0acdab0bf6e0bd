#include "figure/layers/layers.h"
#include "figure/page/caption.h"
#include "figure/symbol.h"

#include <glib/gi18n.h>

#define ORBIT_HEADS 4
#define CROWDED_ORBIT_HEADS 1
#define MANIFOLD_HEADS 2
#define CYCLE_HEADS 3

/* How much wider the line of a selected orbit is. */
#define EMPHASIS_WIDTH 0.5
#define STATE_PATH_WIDTH 0.9
#define ORBIT_GLOW 6.0
#define CYCLE_GLOW 8.0

/* A rim of background colour separates a cycle from the orbits that wind onto it. */
#define CYCLE_CLEARING 0.9

/* A manifold that has turned this far from its saddle is spiralling, and goes on faintly. */
#define MANIFOLD_TURN (2 * G_PI)
#define FADE_TURN (2 * G_PI)
#define FADE_STEPS 6
#define FAINT_MANIFOLD_TINT 0.4
#define FAINT_MANIFOLD_WIDTH 0.8

/* Curves this many pixels apart are the same. */
#define COINCIDENCE 0.3

/* Heads of orbits that have run into a cycle would show as bumps on it. */
static const GPtrArray *
drawn_cycles(const SxScene *scene)
{
    return sx_scene_shows(scene, SX_LAYER_CYCLES) ? scene->portrait->cycle_curves : NULL;
}

/* One entry, if any trajectory has curves in view at that @offset. */
static void
describe_trajectories(const SxScene *scene, SxLegend *legend, gsize offset, SxStyle style,
                      const char *name)
{
    gboolean shown = FALSE;

    for (guint i = 0; !shown && i < sx_count(scene->portrait->trajectories); i++)
        shown = sx_frame_shows(
            &scene->frame,
            G_STRUCT_MEMBER(GPtrArray *, scene->portrait->trajectories->pdata[i], offset));
    if (shown)
        sx_legend_add(legend, sx_style_sample_of_orbit(style, scene->portrait), name);
}

static void
draw_past(SxScene *scene)
{
    guint count = sx_count(scene->portrait->trajectories);

    for (guint i = 0; i < count && sx_scene_shows(scene, SX_LAYER_ORBITS); i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];

        sx_scene_stroke(scene, trajectory->past_curves, sx_style_past(scene->theme, i, count));
    }
}

static void
describe_past(const SxScene *scene, SxLegend *legend)
{
    if (sx_scene_shows(scene, SX_LAYER_ORBITS))
        describe_trajectories(
            scene, legend, offsetof(SxTrajectory, past_curves),
            sx_style_past(scene->theme, 0, sx_count(scene->portrait->trajectories)),
            _("backward in time"));
}

/* Between its switches a path is smooth, and takes the colour of the state that holds. */
static void
draw_by_state(SxScene *scene, const SxTrajectory *trajectory, double emphasis)
{
    double opacity = sx_style_path_opacity(scene->document);

    for (guint i = 0; i < trajectory->state_curves->len; i++)
        sx_scene_stroke(scene, trajectory->state_curves->pdata[i],
                        (SxStyle){{sx_color_fade(sx_theme_state_color(scene->theme, i), opacity),
                                   STATE_PATH_WIDTH + EMPHASIS_WIDTH * emphasis}});
}

static void
draw_orbit(SxScene *scene, guint index, double emphasis)
{
    guint count = scene->portrait->trajectories->len;
    const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[index];
    SxStyle style = sx_style_trajectory(scene->theme, scene->portrait, index);
    SxPoint start = sx_frame_place(&scene->frame, trajectory->start);
    gboolean crowded = count > 3 * SX_THEME_N_ORBITS && emphasis == 0;

    style.line.width += EMPHASIS_WIDTH * emphasis;
    if (trajectory->state_curves)
        draw_by_state(scene, trajectory, emphasis);
    else
        sx_scene_draw_flow(scene, trajectory->curves, style,
                           crowded ? CROWDED_ORBIT_HEADS : ORBIT_HEADS, drawn_cycles(scene));
    if (sx_frame_holds(&scene->frame, start, 0))
        sx_marker_draw(scene->canvas, style.marker, start, style.line.color, scene->theme->paper);
}

static void
draw_orbits(SxScene *scene)
{
    /* Emphasised ones go on top. */
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < sx_count(scene->portrait->trajectories); i++) {
            double emphasis = sx_figure_emphasis(scene->figure, SX_ITEM_ORBIT, i);

            if ((emphasis > 0) == pass)
                draw_orbit(scene, i, emphasis);
        }
    }
}

static void
highlight_orbits(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->trajectories); i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];
        double emphasis = sx_figure_emphasis(scene->figure, SX_ITEM_ORBIT, i);

        sx_frame_glow_curves(&scene->frame, scene->canvas, trajectory->curves, ORBIT_GLOW,
                             sx_theme_glow(scene->theme, emphasis));
        sx_frame_glow_point(&scene->frame, scene->canvas, trajectory->start,
                            sx_theme_glow(scene->theme, emphasis));
    }
}

static void
name_orbits(const SxScene *scene, SxLegend *legend)
{
    guint count = scene->document->model.n_states > 0 ? 0 : sx_count(scene->portrait->trajectories);

    for (guint i = 0; i < count; i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];

        if (sx_frame_shows(&scene->frame, trajectory->curves)) {
            SxText *text = sx_legend_add(
                legend, sx_symbol_style(scene->portrait, (SxItem){SX_ITEM_ORBIT, i}, scene->theme),
                "");

            if (sx_model_is_noisy(&scene->document->model))
                sx_text_add(text, SX_TEXT_PLAIN, ngettext("sample path", "sample paths", count));
            else if (scene->document->study.method.step > 0)
                sx_text_add_method(text, scene->document->study.method);
            else
                sx_text_add(text, SX_TEXT_PLAIN, ngettext("orbit", "orbits", count));
            return;
        }
    }
}

/* An escape shows on the plot by itself. */
static void
describe_orbits(const SxScene *scene, SxLegend *legend)
{
    name_orbits(scene, legend);
    for (guint i = 0; i < sx_count(scene->portrait->trajectories); i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];

        if (sx_orbit_get_summary(trajectory->orbit)->end != SX_END_ESCAPED &&
            sx_legend_add_early_end(legend, trajectory, FALSE))
            return;
    }
}

static void
draw_twins(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->trajectories); i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];

        sx_scene_draw_flow(scene, trajectory->twin_curves,
                           sx_style_get(scene->theme, SX_STYLE_NOISE_FREE), MANIFOLD_HEADS,
                           drawn_cycles(scene));
    }
}

static void
describe_twins(const SxScene *scene, SxLegend *legend)
{
    describe_trajectories(scene, legend, offsetof(SxTrajectory, twin_curves),
                          sx_style_get(scene->theme, SX_STYLE_NOISE_FREE), _("without noise"));
}

static void
draw_accurate(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->trajectories); i++) {
        const SxTrajectory *trajectory = scene->portrait->trajectories->pdata[i];

        sx_scene_draw_flow(scene, trajectory->accurate_curves,
                           sx_style_get(scene->theme, SX_STYLE_ACCURATE), MANIFOLD_HEADS,
                           drawn_cycles(scene));
    }
}

static void
describe_accurate(const SxScene *scene, SxLegend *legend)
{
    describe_trajectories(scene, legend, offsetof(SxTrajectory, accurate_curves),
                          sx_style_get(scene->theme, SX_STYLE_ACCURATE), _("accurate orbit"));
}

/* The index at which @curve, followed from its start or its end, has used up @turn_left. */
static guint
find_turned(const SxFrame *frame, const GArray *curve, gboolean from_end, double *turn_left)
{
    const SxPoint *points = (const SxPoint *)curve->data;
    SxPoint heading = {0, 0};

    for (guint n = 0; n + 1 < curve->len; n++) {
        guint i = from_end ? curve->len - 1 - n : n;
        guint next = from_end ? i - 1 : i + 1;
        SxPoint step = {points[next].x - points[i].x, points[next].y - points[i].y};

        if (*turn_left < 0)
            return i;
        if (!sx_frame_direction(frame, step, &step))
            continue;
        if (heading.x != 0 || heading.y != 0)
            *turn_left -= acos(CLAMP(heading.x * step.x + heading.y * step.y, -1, 1));
        heading = step;
    }
    return from_end ? 0 : curve->len - 1;
}

static void
add_stretch(GPtrArray *curves, const GArray *curve, guint first, guint last)
{
    if (last > first)
        g_ptr_array_add(curves,
                        g_array_append_vals(sx_curve_new(), &g_array_index(curve, SxPoint, first),
                                            last - first + 1));
}

static gboolean
lies_on(const GPtrArray *curves, const GPtrArray *others, const SxPlane *plane)
{
    for (guint i = 0; i < curves->len; i++) {
        const GArray *curve = curves->pdata[i];

        for (guint k = 0; k < curve->len; k++) {
            SxPoint point = g_array_index(curve, SxPoint, k);
            SxPoint next = g_array_index(curve, SxPoint, MIN(k + 1, curve->len - 1));

            /* Beyond the plane a nullcline is not known, so the middle is tried too. */
            for (int half = 0; half < 2; half++, point = sx_point_between(point, next, 0.5)) {
                if (sx_plane_contains(plane, point) &&
                    sx_curves_distance(others, plane, point) > COINCIDENCE)
                    return FALSE;
            }
        }
    }
    return TRUE;
}

static gboolean
lies_on_nullcline(const SxScene *scene, const GPtrArray *curves)
{
    const SxPortrait *portrait = scene->portrait;

    for (guint i = 0; i < sx_count(portrait->nullclines); i++) {
        const SxNullcline *nullcline = portrait->nullclines->pdata[i];

        if (lies_on(curves, nullcline->curves, &portrait->plane))
            return sx_scene_shows(scene, SX_LAYER_NULLCLINES);
    }
    return FALSE;
}

/* The stretches over which a manifold's turning, counted from its saddle, is within @turns. Curves
 * run with the flow, so a stable manifold has its saddle at the end. */
static GPtrArray *
cut_by_turning(const SxScene *scene, const GPtrArray *curves, gboolean stable, SxRange turns)
{
    GPtrArray *stretches = sx_curves_new();

    for (guint n = 0; n < curves->len; n++) {
        const GArray *curve = curves->pdata[stable ? curves->len - 1 - n : n];

        if (curve->len > 1) {
            guint from = find_turned(&scene->frame, curve, stable, &turns.lo);
            guint to = find_turned(&scene->frame, curve, stable, &turns.hi);

            add_stretch(stretches, curve, MIN(from, to), MAX(from, to));
        }
    }
    return stretches;
}

static void
draw_manifold(SxScene *scene, const GPtrArray *curves, gboolean stable)
{
    g_autoptr(GPtrArray) near = cut_by_turning(scene, curves, stable, (SxRange){-1, MANIFOLD_TURN});
    SxStyle style = sx_scene_customize(scene, sx_style_manifold(scene->theme, stable),
                                       SX_LAYER_MANIFOLDS, stable);

    /* It fades by steps, and the last goes on to the end. */
    for (guint step = 1; step <= FADE_STEPS; step++) {
        double share = (double)step / FADE_STEPS, end = MANIFOLD_TURN + share * FADE_TURN;
        g_autoptr(GPtrArray) stretches = cut_by_turning(
            scene, curves, stable,
            (SxRange){end - FADE_TURN / FADE_STEPS, step < FADE_STEPS ? end : INFINITY});
        SxStroke line = step < FADE_STEPS ? style.line : (SxStroke){0};

        line.color =
            sx_theme_tint(scene->theme, style.line.color, 1 + share * (FAINT_MANIFOLD_TINT - 1));
        line.width = style.line.width + share * (FAINT_MANIFOLD_WIDTH - style.line.width);
        sx_scene_stroke(scene, stretches, (SxStyle){line});
    }

    /* On an invariant axis the line would hide the nullcline, so only the arrowheads are drawn. */
    if (lies_on_nullcline(scene, near))
        style.line.width = 0;
    sx_scene_draw_flow(scene, near, style, MANIFOLD_HEADS, drawn_cycles(scene));
}

/* Those of a map fold again and again, and nothing flows along them. */
static SxStyle
manifold_style(const SxScene *scene, gboolean stable)
{
    SxStyle style = sx_scene_customize(scene, sx_style_manifold(scene->theme, stable),
                                       SX_LAYER_MANIFOLDS, stable);

    if (scene->document->model.is_map) {
        style.line.width = FAINT_MANIFOLD_WIDTH;
        style.arrowhead = 0;
    }
    return style;
}

static void
draw_manifolds(SxScene *scene)
{
    const SxPortrait *portrait = scene->portrait;

    /* Unstable ones last: where a connection is both, dashes let the other show through. */
    for (int stable = TRUE; stable >= FALSE; stable--) {
        for (guint i = 0; i < sx_count(portrait->manifold_curves); i++) {
            const SxManifold *manifold = portrait->manifolds->pdata[i];

            if (!manifold->stable != !stable)
                continue;
            if (manifold->curves)
                sx_scene_stroke(scene, portrait->manifold_curves->pdata[i],
                                manifold_style(scene, stable));
            else
                draw_manifold(scene, portrait->manifold_curves->pdata[i], stable);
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
        sx_legend_add(legend, manifold_style(scene, TRUE), _("stable manifold"));
    if (shown[1])
        sx_legend_add(legend, manifold_style(scene, FALSE), _("unstable manifold"));
}

static SxStyle
cycle_style(const SxScene *scene, gboolean stable)
{
    return sx_scene_customize(scene, sx_style_cycle(scene->theme, stable), SX_LAYER_CYCLES, stable);
}

static void
draw_cycles(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->cycle_curves); i++) {
        const SxCycle *cycle = scene->portrait->cycles->pdata[i];
        const GPtrArray *curves = scene->portrait->cycle_curves->pdata[i];
        SxStyle style = cycle_style(scene, cycle->stable);

        /* The glow is on top here, or the orbits round the cycle would hide it. */
        sx_scene_stroke(scene, curves,
                        (SxStyle){{scene->theme->paper, style.line.width + 2 * CYCLE_CLEARING}});
        sx_frame_glow_curves(
            &scene->frame, scene->canvas, curves, CYCLE_GLOW,
            sx_theme_glow(scene->theme, sx_figure_emphasis(scene->figure, SX_ITEM_CYCLE, i)));
        sx_scene_draw_flow(scene, curves, style, CYCLE_HEADS, NULL);
    }
}

static void
describe_cycles(const SxScene *scene, SxLegend *legend)
{
    const SxPortrait *portrait = scene->portrait;
    gboolean forced = !sx_system_is_autonomous(portrait->system);
    gboolean shown[2] = {FALSE, FALSE};

    for (guint i = 0; i < sx_count(portrait->cycle_curves); i++) {
        const SxCycle *cycle = portrait->cycles->pdata[i];
        shown[!cycle->stable] |= sx_frame_shows(&scene->frame, portrait->cycle_curves->pdata[i]);
    }
    if (shown[0])
        sx_legend_add(legend, sx_style_sample_of_orbit(cycle_style(scene, TRUE), portrait),
                      forced ? _("stable periodic solution") : _("stable cycle"));
    if (shown[1])
        sx_legend_add(legend, sx_style_sample_of_orbit(cycle_style(scene, FALSE), portrait),
                      forced ? _("unstable periodic solution") : _("unstable cycle"));
}

const SxLayerPainter sx_past_painter = {SX_LAYER_PAST, draw_past, describe_past, 1};
const SxLayerPainter sx_manifolds_painter = {SX_LAYER_MANIFOLDS, draw_manifolds, describe_manifolds,
                                             2};
const SxLayerPainter sx_orbits_painter = {SX_LAYER_ORBITS, draw_orbits, describe_orbits, 1,
                                          highlight_orbits};
const SxLayerPainter sx_accurate_painter = {SX_LAYER_ACCURATE, draw_accurate, describe_accurate};
const SxLayerPainter sx_cycles_painter = {SX_LAYER_CYCLES, draw_cycles, describe_cycles, 1};
const SxLayerPainter sx_twins_painter = {SX_LAYER_TWINS, draw_twins, describe_twins};
