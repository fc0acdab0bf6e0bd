#include "figure/look.h"

#define HEAT_STEPS 5

/* The opacity of a sample path, which is densest just where the density is. */
#define PATH_AMONG_MANY 0.22

/* The sample of a line this wide has no head, which would hide its dashes. */
#define BOLD_LINE 2.0

gboolean
sx_look_equal(const SxLook *a, const SxLook *b)
{
    return sx_color_equal(a->line.color, b->line.color) && a->line.width == b->line.width &&
           a->line.dash == b->line.dash && a->line.gap == b->line.gap &&
           a->arrowhead == b->arrowhead && a->marker == b->marker &&
           sx_color_equal(a->fill, b->fill);
}

guint
sx_look_variable_rank(const SxPlane *plane, guint n_variables, guint variable)
{
    guint x = plane->x.coordinate;
    guint y = plane->y.coordinate;
    guint rank = variable - (x < variable) - (y < variable);

    if (x == SX_COORDINATE_TIME)
        return variable;
    if (variable == x || variable == y)
        return variable == y;
    rank += x < n_variables;
    return rank + (y < n_variables && rank >= 1);
}

SxLook
sx_look_nullcline(const SxTheme *theme, guint rank)
{
    return (SxLook){{sx_theme_variable_color(theme, rank), 2.2}};
}

SxLook
sx_look_contour(const SxTheme *theme)
{
    return (SxLook){{theme->contour, 0.9}};
}

SxLook
sx_look_region(const SxTheme *theme, guint region)
{
    SxColor color = theme->regions[region % SX_THEME_N_REGIONS];

    return (SxLook){{sx_color_fade(color, 0.8), 0.9}, .fill = sx_color_fade(color, 0.13)};
}

SxLook
sx_look_leak(const SxTheme *theme)
{
    return (SxLook){{theme->alert, 3.5}};
}

SxLook
sx_look_sign(const SxTheme *theme, guint candidate, gboolean positive)
{
    SxColor color = theme->signs[candidate][positive ? 1 : 0];

    return (SxLook){{sx_color_fade(color, 0.5), 0.6}, .fill = sx_color_fade(color, 0.15)};
}

SxLook
sx_look_carried_box(const SxTheme *theme)
{
    return (SxLook){{theme->carried_box, 1.2}, .fill = sx_color_fade(theme->carried_box, 0.24)};
}

SxLook
sx_look_class(const SxTheme *theme, guint number)
{
    SxColor color = theme->classes[number % SX_THEME_N_CLASSES];

    return (SxLook){{sx_theme_tint(theme, color, 0.4), 0.5},
                    .fill = sx_theme_tint(theme, color, 0.27)};
}

SxLook
sx_look_undecided(const SxTheme *theme)
{
    return (SxLook){{theme->field, 0.5}, .fill = sx_theme_tint(theme, theme->field, 0.45)};
}

SxLook
sx_look_basin(const SxTheme *theme, const SxBasin *basin)
{
    if (basin->attractor->kind == SX_ATTRACTOR_UNDECIDED)
        return sx_look_undecided(theme);
    return sx_look_class(theme, basin->number);
}

SxLook
sx_look_persistence(const SxTheme *theme)
{
    return (SxLook){{theme->stable_manifold, 1.2},
                    .fill = sx_color_fade(theme->stable_manifold, 0.17)};
}

SxLook
sx_look_switch(const SxTheme *theme)
{
    return (SxLook){{theme->faint_ink, 1, 2, 2.5}};
}

SxLook
sx_look_trigger(const SxTheme *theme)
{
    return (SxLook){{theme->alert, 1.2, 2, 2.5}};
}

/* Wide enough to show on both sides of a cycle that slides along it. */
SxLook
sx_look_sliding(const SxTheme *theme, gboolean attracting)
{
    return (SxLook){{theme->sliding, 7.5, attracting ? 0 : 2, 2.5}};
}

/* Broad and pale, since canards run along it. */
SxLook
sx_look_critical(const SxTheme *theme, guint rank, gboolean attracting)
{
    SxColor color = sx_theme_tint(theme, sx_theme_variable_color(theme, rank), 0.42);

    return (SxLook){{color, 6.5, attracting ? 0 : 5, 3.5}};
}

SxLook
sx_look_accurate(const SxTheme *theme)
{
    return (SxLook){{theme->alert, 1}, 9};
}

/* Shapes that no equilibrium has. */
SxLook
sx_look_data(const SxTheme *theme, guint set)
{
    return (SxLook){{theme->data[set % SX_THEME_N_DATA], 0.7},
                    .marker = SX_MARKER_TRIANGLE + set % SX_THEME_N_DATA};
}

/* A ghost is broad and pale, and an overlay dashed. Dashes tell those of a kind apart. */
SxLook
sx_look_comparison(const SxTheme *theme, guint index, gboolean ghost, SxColor color)
{
    static const SxStroke ghosts[] = {{.width = 2.6}, {{0}, 2.6, 9, 3}, {{0}, 2.6, 2.6, 2.6}};
    static const SxStroke overlays[] = {{{0}, 1.6, 6, 3}, {{0}, 1.8, 1.8, 2.6}, {{0}, 1.6, 13, 3}};
    SxLook look = {(ghost ? ghosts : overlays)[index % G_N_ELEMENTS(ghosts)]};

    look.line.color = ghost ? sx_theme_tint(theme, color, 0.33) : color;
    return look;
}

/* An equilibrium of one variable, drawn against time. */
SxLook
sx_look_level(const SxTheme *theme, gboolean stable)
{
    return (SxLook){{theme->variables[0], 2, stable ? 0 : 7, 4.5}};
}

/* Where a branch could not be followed further. */
SxLook
sx_look_failure(const SxTheme *theme)
{
    return (SxLook){{theme->alert}, .marker = SX_MARKER_CROSS};
}

SxLook
sx_look_hit(const SxTheme *theme)
{
    return (SxLook){{theme->alert}, .marker = SX_MARKER_SPOT};
}

/* Of a section's map, so in the colour of its hits. */
SxLook
sx_look_fixed_point(const SxTheme *theme, gboolean stable)
{
    return (SxLook){{theme->alert},
                    .marker = stable ? SX_MARKER_FILLED_SQUARE : SX_MARKER_OPEN_SQUARE};
}

SxLook
sx_look_hits(const SxTheme *theme, const SxHits *hits)
{
    return hits->track < 0 ? sx_look_fixed_point(theme, hits->stable) : sx_look_hit(theme);
}

/* As for cycles, dashes mean unstable, so that colour is never the only sign. */
SxLook
sx_look_manifold(const SxTheme *theme, gboolean stable)
{
    if (stable)
        return (SxLook){{theme->stable_manifold, 1.3}, 10};
    return (SxLook){{theme->unstable_manifold, 1.3, 5, 2.5}, 10};
}

SxLook
sx_look_cycle(const SxTheme *theme, gboolean stable)
{
    if (stable)
        return (SxLook){{theme->cycle, 2.4}, 13};
    return (SxLook){{theme->cycle, 2, 7, 4.5}, 12};
}

/* A few orbits have a tint each. Many make one picture of the flow, in one colour. */
SxLook
sx_look_orbit(const SxTheme *theme, guint orbit, guint n_orbits)
{
    if (n_orbits <= SX_THEME_N_ORBITS)
        return (SxLook){{sx_theme_orbit_color(theme, orbit), 1.15}, 9, SX_MARKER_START};
    return (SxLook){{sx_theme_orbit_color(theme, 0), 0.85}, 7.5, SX_MARKER_START};
}

SxLook
sx_look_past(const SxTheme *theme, guint orbit, guint n_orbits)
{
    SxLook look = sx_look_orbit(theme, orbit, n_orbits);

    look.line.color = sx_theme_tint(theme, look.line.color, 0.45);
    look.marker = SX_MARKER_NONE;
    look.arrowhead = 0;
    return look;
}

/* A sample path is fine, or its jags would blot; and too crooked for arrowheads. */
SxLook
sx_look_track(const SxTheme *theme, const SxPortrait *portrait, guint track)
{
    const SxDocument *document = sx_document_of(portrait->system);
    SxLook look = sx_look_orbit(theme, track, portrait->tracks->len);

    if (sx_model_is_noisy(&document->model)) {
        if (document->portrait->layers.has[SX_LAYER_DENSITY] ||
            document->portrait->layers.has[SX_LAYER_CLOUD])
            look.line.color = sx_color_fade(look.line.color, PATH_AMONG_MANY);
        look.line.width = 0.6;
        look.arrowhead = 0;
    }
    return look;
}

SxLook
sx_look_twin(const SxTheme *theme)
{
    return (SxLook){{theme->ink, 1.4}, 10};
}

SxLook
sx_look_reach(const SxTheme *theme)
{
    return (SxLook){.fill = sx_color_fade(theme->highlight, 0.2)};
}

SxLook
sx_look_equilibrium(const SxTheme *theme, SxEquilibriumType type)
{
    static const SxMarker markers[] = {
        [SX_EQUILIBRIUM_NON_ISOLATED] = SX_MARKER_BAND,
        [SX_EQUILIBRIUM_DEGENERATE] = SX_MARKER_DIAMOND,
        [SX_EQUILIBRIUM_SADDLE] = SX_MARKER_HALF,
        [SX_EQUILIBRIUM_CENTER] = SX_MARKER_DOTTED,
        [SX_EQUILIBRIUM_STABLE_FOCUS] = SX_MARKER_FILLED,
        [SX_EQUILIBRIUM_UNSTABLE_FOCUS] = SX_MARKER_OPEN,
        [SX_EQUILIBRIUM_STABLE_NODE] = SX_MARKER_FILLED,
        [SX_EQUILIBRIUM_UNSTABLE_NODE] = SX_MARKER_OPEN,
        [SX_EQUILIBRIUM_STABLE_PSEUDO] = SX_MARKER_FILLED_SQUARE,
        [SX_EQUILIBRIUM_UNSTABLE_PSEUDO] = SX_MARKER_OPEN_SQUARE,
    };

    return (SxLook){{theme->ink, type == SX_EQUILIBRIUM_NON_ISOLATED ? 5 : 0},
                    .marker = markers[type]};
}

SxStroke
sx_look_band_core(const SxTheme *theme)
{
    return (SxStroke){theme->paper, 2.2};
}

void
sx_markers_draw(SxCanvas *canvas, const SxFrame *frame, const GArray *points, SxLook look,
                const SxTheme *theme)
{
    for (guint i = 0; i < points->len; i++) {
        SxPoint at = sx_frame_place(frame, g_array_index(points, SxPoint, i));

        if (sx_frame_holds(frame, at, 0))
            sx_marker_draw(canvas, look.marker, at, look.line.color, theme->paper);
    }
}

static void
draw_heat_sample(SxCanvas *canvas, SxRect patch, const SxTheme *theme)
{
    for (int i = 0; i < HEAT_STEPS; i++) {
        double width = patch.width / HEAT_STEPS;

        sx_canvas_rectangle(canvas, (SxRect){patch.x + i * width, patch.y, width, patch.height});
        sx_canvas_fill(canvas, sx_theme_heat(theme, (i + 0.5) / HEAT_STEPS));
    }
}

void
sx_look_draw_sample(const SxLook *self, SxCanvas *canvas, SxRect rect, const SxTheme *theme)
{
    SxPoint centre = {rect.x + rect.width / 2, rect.y + rect.height / 2};
    SxPoint left = {rect.x, centre.y};
    SxPoint right = {rect.x + rect.width, centre.y};
    SxRect patch = {rect.x + 1, centre.y - 6.5, rect.width - 2, 13};

    if (self->marker == SX_MARKER_HEAT) {
        draw_heat_sample(canvas, patch, theme);
        return;
    }
    if (self->fill.alpha > 0) {
        sx_canvas_rectangle(canvas, patch);
        sx_canvas_fill(canvas, self->fill);
        sx_canvas_rectangle(canvas, patch);
        sx_canvas_stroke(canvas, self->line);
        return;
    }
    if (self->line.width > 0) {
        sx_canvas_line(canvas, left, right);
        sx_canvas_stroke(canvas, self->line);
    }
    if (self->marker == SX_MARKER_BAND) {
        sx_canvas_line(canvas, left, right);
        sx_canvas_stroke(canvas, sx_look_band_core(theme));
    }
    if (self->arrowhead > 0 && self->line.width < BOLD_LINE) {
        sx_arrowhead_outline(canvas, (SxPoint){right.x - self->arrowhead / 2, centre.y},
                             (SxPoint){1, 0}, 0.85 * self->arrowhead);
        sx_canvas_fill(canvas, self->line.color);
    }
    if (self->marker == SX_MARKER_START)
        centre.x = left.x + SX_MARKER_START_RADIUS;
    sx_marker_draw(canvas, self->marker, centre, self->line.color, theme->paper);
}
