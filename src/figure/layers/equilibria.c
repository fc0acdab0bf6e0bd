#include "figure/layers/layers.h"
#include "portrait/geometry/wrapping.h"

#include <glib/gi18n.h>
#include <math.h>

#define EIGENVECTOR_REACH 44.0
#define EIGENVECTOR_LINE 2.0
#define EIGENVECTOR_HEAD 10.0
#define BAND_GLOW 14.0
#define LEVEL_GLOW 8.0

/* The share of the box by which a state is moved to see where a vector points on the plane. */
#define PROBE_STEP 1e-7

#define MOST_COPIES 16 /* each way, along an angle */

#define PHASE_LINE_WIDTH 1.3
#define PHASE_LINE_HEAD 12.0

typedef struct {
    const SxEquilibrium *equilibrium;
    const SxEquilibriumShape *shape;
    int state; /* of the environment, or -1 */
    gboolean selected;
} Entry;

static gboolean
project_eigenvector(const SxScene *scene, const SxEquilibrium *equilibrium, guint index,
                    SxPoint *direction)
{
    SxSystem *system = scene->portrait->system;
    guint n = equilibrium->dimension;
    const double complex *vector = &equilibrium->eigenvectors[index * n];
    const SxRange *box = sx_system_get_box(system);
    g_autoptr(SxProjection) projection = sx_projection_new(system, &scene->portrait->plane);
    g_autofree double *moved = g_new(double, n);
    double size = 0;

    for (guint i = 0; i < n; i++)
        size = fmax(size, fabs(creal(vector[i])) / (box[i].hi - box[i].lo));
    for (guint i = 0; i < n; i++)
        moved[i] = equilibrium->state[i] + PROBE_STEP * creal(vector[i]) / size;

    SxPoint from = sx_projection_point(projection, 0, equilibrium->state, NULL);
    SxPoint to = sx_projection_point(projection, 0, moved, NULL);
    return sx_frame_direction(&scene->frame, (SxPoint){to.x - from.x, to.y - from.y}, direction);
}

/* One half of an eigendirection, with a head that points the way the flow goes along it. */
static void
draw_ray(SxScene *scene, SxPoint at, SxPoint direction, double rate)
{
    SxPoint end = {at.x + EIGENVECTOR_REACH * direction.x, at.y + EIGENVECTOR_REACH * direction.y};
    SxColor color =
        rate == 0 ? scene->theme->faint_ink : sx_style_manifold(scene->theme, rate < 0).line.color;

    if (!sx_frame_holds(&scene->frame, end, -SX_MARKER_RADIUS))
        return;
    sx_canvas_line(scene->canvas, at, end);
    sx_canvas_stroke(scene->canvas, (SxStroke){color, EIGENVECTOR_LINE});
    if (rate < 0)
        direction = (SxPoint){-direction.x, -direction.y};
    if (rate != 0)
        sx_arrowhead_outline(scene->canvas, end, direction, EIGENVECTOR_HEAD);
    sx_canvas_fill(scene->canvas, color);
}

static void
draw_eigenvectors(SxScene *scene, const SxEquilibrium *equilibrium, SxPoint at)
{
    for (guint i = 0; i < equilibrium->n_eigenvalues; i++) {
        double complex value = equilibrium->eigenvalues[i];
        SxPoint direction;

        if (cimag(value) == 0 && isfinite(creal(value)) &&
            project_eigenvector(scene, equilibrium, i, &direction)) {
            double rate = sx_equilibrium_growth_rate(equilibrium, i);

            draw_ray(scene, at, direction, rate);
            draw_ray(scene, at, (SxPoint){-direction.x, -direction.y}, rate);
        }
    }
}

static double
line_place(const SxScene *scene)
{
    return scene->frame.area.x + scene->frame.area.width + SX_PHASE_LINE_GUTTER;
}

static double
height_of(const SxScene *scene, double value)
{
    double bounded = CLAMP(value, scene->frame.y.lo, scene->frame.y.hi);

    return sx_frame_place(&scene->frame, (SxPoint){0, bounded}).y;
}

/* With one variable, the equilibria are levels across the slope field, and points on this line
 * beside it. */
static void
draw_phase_line(SxScene *scene)
{
    const GArray *segments = scene->portrait->phase_line;
    SxRect area = scene->frame.area;
    double x = line_place(scene);

    sx_canvas_line(scene->canvas, (SxPoint){x, area.y}, (SxPoint){x, area.y + area.height});
    sx_canvas_stroke(scene->canvas, (SxStroke){scene->theme->ink, PHASE_LINE_WIDTH});
    for (guint i = 0; i < segments->len; i++) {
        const SxPhaseLineSegment *segment = &g_array_index(segments, SxPhaseLineSegment, i);
        double top = height_of(scene, segment->range.hi);
        double bottom = height_of(scene, segment->range.lo);

        if (bottom - top >= PHASE_LINE_HEAD + 2 * SX_MARKER_RADIUS)
            sx_arrowhead_outline(scene->canvas, (SxPoint){x, (top + bottom) / 2},
                                 (SxPoint){0, -segment->direction}, PHASE_LINE_HEAD);
    }
    sx_canvas_fill(scene->canvas, scene->theme->ink);
}

/* On the canvas; not finite if it is out of view. */
static SxPoint
marker_place(const SxScene *scene, const SxEquilibriumShape *shape)
{
    SxPoint at = sx_frame_place(&scene->frame, shape->at);

    if (!scene->portrait->phase_line)
        return sx_frame_holds(&scene->frame, at, 0) ? at : (SxPoint){NAN, NAN};
    if (shape->at.y >= scene->frame.y.lo && shape->at.y <= scene->frame.y.hi)
        return (SxPoint){line_place(scene), at.y};
    return (SxPoint){NAN, NAN};
}

/* Returns Entry: the portrait's equilibria, or else those of each state of its environment. */
static GArray *
list_equilibria(const SxScene *scene)
{
    const SxPortrait *portrait = scene->portrait;
    GArray *shown = g_array_new(FALSE, FALSE, sizeof(Entry));

    for (guint i = 0; i < sx_count(portrait->environments); i++) {
        const SxEnvironment *state = portrait->environments->pdata[i];

        for (guint k = 0; k < sx_count(state->equilibrium_shapes); k++) {
            Entry entry = {state->equilibria->pdata[k], state->equilibrium_shapes->pdata[k],
                           (int)i};
            g_array_append_val(shown, entry);
        }
    }
    for (guint k = 0;
         sx_count(portrait->environments) == 0 && k < sx_count(portrait->equilibrium_shapes); k++) {
        Entry entry = {portrait->equilibria->pdata[k], portrait->equilibrium_shapes->pdata[k], -1,
                       sx_figure_emphasis(scene->figure, SX_ITEM_EQUILIBRIUM, k) == 1};
        g_array_append_val(shown, entry);
    }
    return shown;
}

static void
draw_equilibrium(SxScene *scene, const Entry *entry)
{
    const SxEquilibrium *equilibrium = entry->equilibrium;
    const SxEquilibriumShape *shape = entry->shape;
    SxStyle style = sx_style_equilibrium(scene->theme, equilibrium->type);
    SxStroke level = sx_style_level(scene->theme, style.marker == SX_MARKER_FILLED).line;
    SxPoint at = marker_place(scene, shape);

    if (entry->state >= 0)
        level.color = style.line.color = sx_theme_state_color(scene->theme, entry->state);
    if (style.marker == SX_MARKER_BAND) {
        sx_scene_stroke(scene, shape->curves, style);
        sx_frame_stroke(&scene->frame, scene->canvas, shape->curves,
                        sx_style_band_core(scene->theme));
    } else if (sx_point_is_finite(at)) {
        if (scene->portrait->phase_line)
            sx_frame_rule(&scene->frame, scene->canvas, FALSE, shape->at.y, level);
        else if (entry->selected && equilibrium->dimension > 1)
            draw_eigenvectors(scene, equilibrium, at);
        sx_marker_draw(scene->canvas, style.marker, at, style.line.color, scene->theme->paper);
    }
}

/* An angle repeats, so the marker stands at both edges of a view of one turn. */
static void
draw_copies(SxScene *scene, const Entry *entry)
{
    const SxPlane *plane = &scene->portrait->plane;
    SxPoint turns = sx_wrapping_get_turns(plane, sx_system_get_model(scene->portrait->system));
    int columns = turns.x > 0 ? MOST_COPIES : 0, rows = turns.y > 0 ? MOST_COPIES : 0;
    SxEquilibriumShape shape = *entry->shape;
    Entry copy = {entry->equilibrium, &shape, entry->state, entry->selected};

    if (entry->equilibrium->curves)
        columns = rows = 0;
    for (int column = -columns; column <= columns; column++) {
        for (int row = -rows; row <= rows; row++) {
            /* Rounding must not push a copy over the edge. */
            shape.at = (SxPoint){entry->shape->at.x + column * turns.x * (1 - 1e-9),
                                 entry->shape->at.y + row * turns.y * (1 - 1e-9)};
            draw_equilibrium(scene, &copy);
        }
    }
}

static void
draw_equilibria(SxScene *scene)
{
    g_autoptr(GArray) shown = list_equilibria(scene);

    if (scene->portrait->phase_line)
        draw_phase_line(scene);

    /* Lines go under points. */
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < shown->len; i++) {
            const Entry *entry = &g_array_index(shown, Entry, i);

            if ((entry->equilibrium->type != SX_EQUILIBRIUM_NON_ISOLATED) == pass)
                draw_copies(scene, entry);
        }
    }
}

static void
highlight_equilibria(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->equilibrium_shapes); i++) {
        const SxEquilibriumShape *shape = scene->portrait->equilibrium_shapes->pdata[i];
        double emphasis = sx_figure_emphasis(scene->figure, SX_ITEM_EQUILIBRIUM, i);

        if (scene->portrait->phase_line)
            sx_frame_rule(&scene->frame, scene->canvas, FALSE, shape->at.y,
                          (SxStroke){sx_theme_glow(scene->theme, emphasis), LEVEL_GLOW});
        else if (sx_count(shape->curves) > 0)
            sx_frame_glow_curves(&scene->frame, scene->canvas, shape->curves, BAND_GLOW,
                                 sx_theme_glow(scene->theme, emphasis));
        else
            sx_frame_glow_point(&scene->frame, scene->canvas, shape->at,
                                sx_theme_glow(scene->theme, emphasis));
    }
}

static const char *const legend_names[] = {
    [SX_EQUILIBRIUM_NON_ISOLATED] = N_("line of equilibria"),
    [SX_EQUILIBRIUM_DEGENERATE] = N_("degenerate point"),
    [SX_EQUILIBRIUM_SADDLE] = N_("saddle"),
    [SX_EQUILIBRIUM_CENTER] = N_("center"),
    [SX_EQUILIBRIUM_STABLE_FOCUS] = N_("stable focus"),
    [SX_EQUILIBRIUM_UNSTABLE_FOCUS] = N_("unstable focus"),
    [SX_EQUILIBRIUM_STABLE_NODE] = N_("stable node"),
    [SX_EQUILIBRIUM_UNSTABLE_NODE] = N_("unstable node"),
    [SX_EQUILIBRIUM_STABLE_PSEUDO] = N_("stable pseudo-equilibrium"),
    [SX_EQUILIBRIUM_UNSTABLE_PSEUDO] = N_("unstable pseudo-equilibrium"),
};

/* An entry for each marker; nodes and foci share theirs. */
static void
describe_equilibria(const SxScene *scene, SxLegend *legend)
{
    struct {
        const char *name;
        SxStyle style;
    } entries[SX_N_MARKERS] = {0};
    g_autoptr(GArray) shown = list_equilibria(scene);

    for (guint i = 0; i < shown->len; i++) {
        const SxEquilibrium *equilibrium = g_array_index(shown, Entry, i).equilibrium;
        const SxEquilibriumShape *shape = g_array_index(shown, Entry, i).shape;
        SxStyle style = sx_style_equilibrium(scene->theme, equilibrium->type);
        const char *name = sx_equilibrium_is_hopf_point(equilibrium)
                               ? _("Hopf point")
                               : _(legend_names[equilibrium->type]);

        if (!sx_point_is_finite(marker_place(scene, shape)) &&
            !sx_frame_shows(&scene->frame, shape->curves))
            continue;
        if ((entries[style.marker].name && !g_str_equal(entries[style.marker].name, name)) ||
            (equilibrium->dimension == 1 &&
             (style.marker == SX_MARKER_FILLED || style.marker == SX_MARKER_OPEN)))
            name = style.marker == SX_MARKER_FILLED ? _("stable point") : _("unstable point");
        entries[style.marker].name = name;
        entries[style.marker].style = style;
    }
    for (SxMarker marker = 0; marker < SX_N_MARKERS; marker++) {
        if (entries[marker].name)
            sx_legend_add(legend, entries[marker].style, entries[marker].name);
    }
}

const SxLayerPainter sx_equilibria_painter = {SX_LAYER_EQUILIBRIA, draw_equilibria,
                                              describe_equilibria, 2, highlight_equilibria};
