#include "figure/style.h"

#define HEAT_STEPS 5

/* The opacity of a sample path over a density or a cloud, whose peak it would otherwise hide. */
#define PATH_AMONG_MANY 0.22

/* The sample of a line this wide has no head, which would hide its dashes. */
#define BOLD_LINE 2.0

gboolean
sx_style_equal(const SxStyle *a, const SxStyle *b)
{
    return sx_color_equal(a->line.color, b->line.color) && a->line.width == b->line.width &&
           a->line.dash == b->line.dash && a->line.gap == b->line.gap &&
           a->arrowhead == b->arrowhead && a->marker == b->marker &&
           sx_color_equal(a->fill, b->fill);
}

guint
sx_style_variable_rank(const SxPlane *plane, guint n_variables, guint variable)
{
    guint x = plane->x.coordinate;
    guint y = plane->y.coordinate;
    guint rank = variable - (x < variable) - (y < variable);

    if (x == SX_COORDINATE_TIME || x == y)
        return variable;
    if (variable == x || variable == y)
        return variable == y;
    rank += x < n_variables;
    return rank + (y < n_variables && rank >= 1);
}

SxStyle
sx_style_get(const SxTheme *theme, SxStyleName name)
{
    const SxStyle styles[] = {
        [SX_STYLE_CONTOUR] = {{theme->contour, 0.9}},
        [SX_STYLE_LEAK] = {{theme->alert, 3.5}},
        [SX_STYLE_ATTRACTING_SET] = {{theme->attracting_set, 1.2},
                                     .fill = sx_color_fade(theme->attracting_set, 0.24)},
        [SX_STYLE_UNDECIDED] = {{theme->field, 0.5},
                                .fill = sx_theme_tint(theme, theme->field, 0.45)},
        [SX_STYLE_SWITCH] = {{theme->faint_ink, 1, 2, 2.5}},
        [SX_STYLE_TRIGGER] = {{theme->alert, 1.2, 2, 2.5}},
        [SX_STYLE_ACCURATE] = {{theme->alert, 1}, 9},
        [SX_STYLE_FAILURE] = {{theme->alert}, .marker = SX_MARKER_CROSS},
        [SX_STYLE_HIT] = {{theme->alert}, .marker = SX_MARKER_SPOT},
        [SX_STYLE_NOISE_FREE] = {{theme->ink, 1.4}, 10},
        [SX_STYLE_REACHABLE_SET] = {.fill = sx_color_fade(theme->highlight, 0.2)},
    };

    return styles[name];
}

SxStroke
sx_style_dash_by_rank(SxStroke line, guint rank)
{
    static const double dashes[][2] = {{0, 0}, {8, 3.5}, {2, 2.5}, {16, 3}};
    const double *dash = dashes[rank % G_N_ELEMENTS(dashes)];

    return (SxStroke){line.color, line.width, dash[0], dash[1]};
}

SxStroke
sx_style_variable_line(const SxTheme *theme, guint rank, double width)
{
    return sx_style_dash_by_rank((SxStroke){sx_theme_variable_color(theme, rank), width},
                                 theme->monochrome ? rank : 0);
}

SxStyleRule
sx_style_find_rule(const SxPortrait *portrait, SxLayer layer, int index)
{
    const SxDocument *document = sx_document_of(portrait->system);
    SxStyleRule whole =
        sx_document_find_style(document, (SxStyleTarget){layer, SX_WHOLE_LAYER}, (SxStyleRule){0});

    return sx_document_find_style(document, (SxStyleTarget){layer, index}, whole);
}

gboolean
sx_style_is_own(const SxDocument *document, SxLayer layer, int index)
{
    SxStyleRule rule =
        sx_document_find_style(document, (SxStyleTarget){layer, index}, (SxStyleRule){0});

    return rule.has_color || rule.width > 0 || rule.dash != SX_DASH_USUAL;
}

SxStyle
sx_style_customize(SxStyle style, const SxPortrait *portrait, SxLayer layer, int index,
                   const SxTheme *theme)
{
    SxStyleRule rule = sx_style_find_rule(portrait, layer, index);

    style.line = sx_stroke_restyle(style.line, &rule, theme);
    style.arrowhead *= rule.width > 0 ? sqrt(rule.width) : 1;
    if (rule.has_color)
        style.fill = sx_color_fade(sx_theme_adopt(theme, rule.rgb), style.fill.alpha);
    return style;
}

gboolean
sx_layer_has_styled_items(SxLayer layer)
{
    return layer == SX_LAYER_ORBITS || layer == SX_LAYER_NULLCLINES ||
           layer == SX_LAYER_MANIFOLDS || layer == SX_LAYER_CYCLES || layer == SX_LAYER_CONTOURS ||
           layer == SX_LAYER_REGIONS || layer == SX_LAYER_BASINS;
}

SxStyle
sx_style_nullcline(const SxTheme *theme, guint rank)
{
    return (SxStyle){sx_style_variable_line(theme, rank, 2.2)};
}

SxStyle
sx_style_region(const SxTheme *theme, const SxPortrait *portrait, guint region)
{
    SxColor color = theme->regions[region % SX_THEME_N_REGIONS];

    return sx_style_customize(
        (SxStyle){{sx_color_fade(color, 0.8), 0.9}, .fill = sx_color_fade(color, 0.13)}, portrait,
        SX_LAYER_REGIONS, (int)region, theme);
}

SxStyle
sx_style_sign(const SxTheme *theme, guint candidate, gboolean positive)
{
    SxColor color = theme->signs[candidate][positive ? 1 : 0];

    return (SxStyle){{sx_color_fade(color, 0.5), 0.6}, .fill = sx_color_fade(color, 0.15)};
}

SxStyle
sx_style_class(const SxTheme *theme, guint number)
{
    SxColor color = theme->classes[number % SX_THEME_N_CLASSES];

    return (SxStyle){{sx_theme_tint(theme, color, 0.4), 0.5},
                     .fill = sx_theme_tint(theme, color, 0.27)};
}

/* A colour for all basins gives each a tint of its own, so that they stay apart. */
SxStyle
sx_style_basin(const SxTheme *theme, const SxPortrait *portrait, const SxBasin *basin)
{
    static const double tints[] = {0.3, 0.08, 0.55, 0.18, 0.42};

    if (basin->attractor->kind == SX_ATTRACTOR_UNDECIDED)
        return sx_style_get(theme, SX_STYLE_UNDECIDED);

    SxStyleTarget target = {SX_LAYER_BASINS, (int)basin->number};
    SxStyleRule own =
        sx_document_find_style(sx_document_of(portrait->system), target, (SxStyleRule){0});
    SxStyleRule rule = sx_style_find_rule(portrait, target.layer, target.index);
    SxStyle style = sx_style_class(theme, basin->number);

    style.line = sx_stroke_restyle(style.line, &rule, theme);
    if (rule.has_color)
        style.fill = sx_theme_tint(theme, style.line.color,
                                   tints[own.has_color ? 0 : basin->number % G_N_ELEMENTS(tints)]);
    return style;
}

SxStyle
sx_style_density(const SxTheme *theme, const SxPortrait *portrait)
{
    SxStyleRule rule = sx_style_find_rule(portrait, SX_LAYER_DENSITY, SX_WHOLE_LAYER);

    return (SxStyle){.marker = SX_MARKER_HEAT,
                     .fill = rule.has_color ? sx_theme_adopt(theme, rule.rgb) : (SxColor){0}};
}

SxColor
sx_style_heat(const SxStyle *density, const SxTheme *theme, double share)
{
    SxColor usual = sx_theme_heat(theme, share);

    return density->fill.alpha > 0 ? sx_color_fade(density->fill, usual.alpha) : usual;
}

SxStyle
sx_style_persistence(const SxTheme *theme)
{
    return (SxStyle){{theme->stable_manifold, 1.2},
                     .fill = sx_color_fade(theme->stable_manifold, 0.17)};
}

/* Wide enough to show on both sides of a cycle that slides along it. */
SxStyle
sx_style_sliding(const SxTheme *theme, gboolean attracting)
{
    return (SxStyle){{theme->sliding, 7.5, attracting ? 0 : 2, 2.5}};
}

/* Broad and pale, since canards run along it. */
SxStyle
sx_style_critical(const SxTheme *theme, guint rank, gboolean attracting)
{
    SxColor color = sx_theme_tint(theme, sx_theme_variable_color(theme, rank), 0.42);

    return (SxStyle){{color, 6.5, attracting ? 0 : 5, 3.5}};
}

/* Observations use markers that no equilibrium has. */
SxStyle
sx_style_data(const SxTheme *theme, guint set)
{
    return (SxStyle){{theme->data[set % SX_THEME_N_DATA], 0.7},
                     .marker = SX_MARKER_TRIANGLE + set % SX_THEME_N_DATA};
}

/* A ghost is broad and pale, and an overlay dashed. Dashes tell those of a kind apart. */
SxStyle
sx_style_comparison(const SxTheme *theme, guint index, gboolean ghost, SxColor color)
{
    static const SxStroke ghosts[] = {{.width = 2.6}, {{0}, 2.6, 9, 3}, {{0}, 2.6, 2.6, 2.6}};
    static const SxStroke overlays[] = {{{0}, 1.6, 6, 3}, {{0}, 1.8, 1.8, 2.6}, {{0}, 1.6, 13, 3}};
    SxStyle style = {(ghost ? ghosts : overlays)[index % G_N_ELEMENTS(ghosts)]};

    style.line.color = ghost ? sx_theme_tint(theme, color, 0.33) : color;
    return style;
}

/* An equilibrium of one variable, drawn against time. */
SxStyle
sx_style_level(const SxTheme *theme, gboolean stable)
{
    return (SxStyle){{theme->variables[0], 2, stable ? 0 : 7, 4.5}};
}

/* A fixed point of a Poincaré map has the colour of the map's other points. */
SxStyle
sx_style_fixed_point(const SxTheme *theme, gboolean stable)
{
    return (SxStyle){{theme->alert},
                     .marker = stable ? SX_MARKER_FILLED_SQUARE : SX_MARKER_OPEN_SQUARE};
}

SxStyle
sx_style_hits(const SxTheme *theme, const SxSectionHits *hits)
{
    return hits->trajectory < 0 ? sx_style_fixed_point(theme, hits->stable)
                                : sx_style_get(theme, SX_STYLE_HIT);
}

/* As for cycles, dashes mean unstable, so that colour is never the only sign. */
SxStyle
sx_style_manifold(const SxTheme *theme, gboolean stable)
{
    if (stable)
        return (SxStyle){{theme->stable_manifold, 1.3}, 10};
    return (SxStyle){{theme->unstable_manifold, 1.3, 5, 2.5}, 10};
}

SxStyle
sx_style_cycle(const SxTheme *theme, gboolean stable)
{
    if (stable)
        return (SxStyle){{theme->cycle, 2.4}, 13};
    return (SxStyle){{theme->cycle, 2, 7, 4.5}, 12};
}

/* A few orbits get a colour each. Many orbits share one, since they show the flow as a whole. */
SxStyle
sx_style_orbit(const SxTheme *theme, guint orbit, guint n_orbits)
{
    if (n_orbits <= SX_THEME_N_ORBITS)
        return (SxStyle){{sx_theme_orbit_color(theme, orbit), 1.15}, 9, SX_MARKER_START};
    return (SxStyle){{sx_theme_orbit_color(theme, 0), 0.85}, 7.5, SX_MARKER_START};
}

SxStyle
sx_style_past(const SxTheme *theme, guint orbit, guint n_orbits)
{
    SxStyle style = sx_style_orbit(theme, orbit, n_orbits);

    style.line.color = sx_theme_tint(theme, style.line.color, 0.45);
    style.marker = SX_MARKER_NONE;
    style.arrowhead = 0;
    return style;
}

double
sx_style_path_opacity(const SxDocument *document)
{
    SxLayerSet shown = document->portrait->layers;

    return shown.has[SX_LAYER_DENSITY] || shown.has[SX_LAYER_CLOUD] ? PATH_AMONG_MANY : 1;
}

/* A sample path is too jagged for a thick line or for arrowheads. */
SxStyle
sx_style_trajectory(const SxTheme *theme, const SxPortrait *portrait, guint trajectory)
{
    const SxDocument *document = sx_document_of(portrait->system);
    SxStyle style = sx_style_orbit(theme, trajectory, portrait->trajectories->len);

    if (sx_model_is_noisy(&document->model)) {
        style.line.color = sx_color_fade(style.line.color, sx_style_path_opacity(document));
        style.line.width = document->model.is_map ? style.line.width : 0.6;
        style.arrowhead = 0;
    }
    return sx_style_customize(style, portrait, SX_LAYER_ORBITS, (int)trajectory, theme);
}

SxStyle
sx_style_sample_of_orbit(SxStyle style, const SxPortrait *portrait)
{
    const SxModel *model = sx_system_get_model(portrait->system);

    if (!model->is_map || (sx_plane_is_cobweb(&portrait->plane, model) && style.line.dash == 0))
        return style;
    return (SxStyle){{style.line.color},
                     .marker = style.line.dash > 0 ? SX_MARKER_OPEN : SX_MARKER_SPOT};
}

SxStyle
sx_style_equilibrium(const SxTheme *theme, SxEquilibriumType type)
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

    return (SxStyle){{theme->ink, type == SX_EQUILIBRIUM_NON_ISOLATED ? 5 : 0},
                     .marker = markers[type]};
}

SxStroke
sx_style_band_core(const SxTheme *theme)
{
    return (SxStroke){theme->paper, 2.2};
}

void
sx_markers_draw(SxCanvas *canvas, const SxFrame *frame, const GArray *points, SxStyle style,
                const SxTheme *theme)
{
    for (guint i = 0; i < points->len; i++) {
        SxPoint at = sx_frame_place(frame, g_array_index(points, SxPoint, i));

        if (sx_frame_holds(frame, at, 0))
            sx_marker_draw(canvas, style.marker, at, style.line.color, theme->paper);
    }
}

static void
draw_heat_sample(const SxStyle *style, SxCanvas *canvas, SxRect patch, const SxTheme *theme)
{
    for (int i = 0; i < HEAT_STEPS; i++) {
        double width = patch.width / HEAT_STEPS;

        sx_canvas_rectangle(canvas, (SxRect){patch.x + i * width, patch.y, width, patch.height});
        sx_canvas_fill(canvas, sx_style_heat(style, theme, (i + 0.5) / HEAT_STEPS));
    }
}

void
sx_style_draw_sample(const SxStyle *self, SxCanvas *canvas, SxRect rect, const SxTheme *theme)
{
    SxPoint centre = {rect.x + rect.width / 2, rect.y + rect.height / 2};
    SxPoint left = {rect.x, centre.y};
    SxPoint right = {rect.x + rect.width, centre.y};
    SxRect patch = {rect.x + 1, centre.y - 6.5, rect.width - 2, 13};

    if (self->marker == SX_MARKER_HEAT) {
        draw_heat_sample(self, canvas, patch, theme);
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
        sx_canvas_stroke(canvas, sx_style_band_core(theme));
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
