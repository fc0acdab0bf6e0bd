/* The painter's algorithm with depth slabs: curves are cut where they pass from one slab to the
 * next, and the slabs are drawn from the back. Within a slab the depth order is ignored. */
#include "figure/layers/cloud.h"
#include "figure/layers/comparisons.h"
#include "figure/layers/layers.h"
#include "figure/page/notes.h"
#include "figure/plots/space-box.h"

#include <glib/gi18n.h>

#define N_SLABS 16

/* The depth cues: the farthest lines keep these shares of their colour and their width. */
#define FAR_TINT 0.2
#define FAR_WIDTH 0.55
#define NEAR_WIDTH 1.35

#define SHADOW_TINT 0.6
#define SHADOW_WIDTH 0.7
#define GLOW_WIDTH 6.0
#define GLOW_RADIUS 11.5
#define USUAL_ENTRIES 6

/* Lengths on the canvas, from a curve's start to its arrowhead and on to the next. */
#define FIRST_HEAD 60.0
#define HEAD_SPACING 400.0
#define MAX_HEADS 3

/* An orbit of any kind. */
typedef struct {
    GPtrArray *curves; /* of SxPoint3 */
    SxStyle style;
    double emphasis;
    gboolean casts_shadow;
    gboolean dotted;
} Path;

typedef struct {
    const SxFigure *figure;
    const SxPortrait *portrait;
    const SxTheme *theme;
    SxLayerSet shown;
    SxSpace *space;
    SxCanvas *canvas;
    GArray *paths;
} Plot;

/* A stretch of a curve within one slab. */
typedef struct {
    const Path *path;
    const SxPoint3 *places;
    guint count;
} Piece;

static void
path_clear(gpointer path)
{
    g_ptr_array_unref(((Path *)path)->curves);
}

static void
add_path(Plot *self, SxLayer layer, const SxOrbit *orbit, SxStyle style, double emphasis)
{
    if (!orbit || !self->shown.has[layer])
        return;
    if (!sx_layer_has_styled_items(layer))
        style = sx_style_customize(style, self->portrait, layer, SX_WHOLE_LAYER, self->theme);
    if (self->portrait->stale.has[layer])
        style.line.color = sx_theme_tint(self->theme, style.line.color, SX_STALE_OPACITY);

    Path path = {sx_space_trace(self->space, orbit), style, emphasis,
                 layer == SX_LAYER_ORBITS || layer == SX_LAYER_CYCLES,
                 sx_space_has_iterates(self->space)};
    g_array_append_val(self->paths, path);
}

static void
add_comparison(const Plot *self, guint index)
{
    const SxCompared *compared = self->portrait->comparisons->pdata[index];
    const SxDocument *document = sx_document_of(self->portrait->system);
    g_autoptr(SxSpace) space =
        compared->system ? sx_space_translate(self->space, compared->system) : NULL;
    Plot other = *self;

    other.space = space;
    for (guint i = 0; space && i < compared->trajectories->len; i++)
        add_path(&other, SX_LAYER_COMPARISONS, sx_trajectory_at(compared->trajectories, i)->orbit,
                 sx_comparison_style(document, index, self->theme), 0);
}

static void
collect_paths(Plot *self)
{
    const SxPortrait *portrait = self->portrait;

    for (guint i = 0; i < sx_comparisons_count(portrait); i++)
        add_comparison(self, i);
    for (guint i = 0; i < sx_count(portrait->manifolds); i++) {
        const SxManifold *manifold = portrait->manifolds->pdata[i];

        add_path(self, SX_LAYER_MANIFOLDS, manifold->orbit,
                 sx_style_customize(sx_style_manifold(self->theme, manifold->stable), portrait,
                                    SX_LAYER_MANIFOLDS, manifold->stable, self->theme),
                 0);
    }
    for (guint i = 0; i < sx_count(portrait->trajectories); i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];

        add_path(self, SX_LAYER_ORBITS, trajectory->orbit,
                 sx_style_trajectory(self->theme, portrait, i),
                 sx_figure_emphasis(self->figure, SX_ITEM_ORBIT, i));
        add_path(self, SX_LAYER_TWINS, trajectory->twin,
                 sx_style_get(self->theme, SX_STYLE_NOISE_FREE), 0);
        add_path(self, SX_LAYER_ACCURATE, trajectory->accurate,
                 sx_style_get(self->theme, SX_STYLE_ACCURATE), 0);
    }
    for (guint i = 0; i < sx_count(portrait->cycles); i++) {
        const SxCycle *cycle = portrait->cycles->pdata[i];

        add_path(self, SX_LAYER_CYCLES, cycle->orbit,
                 sx_style_customize(sx_style_cycle(self->theme, cycle->stable), portrait,
                                    SX_LAYER_CYCLES, cycle->stable, self->theme),
                 sx_figure_emphasis(self->figure, SX_ITEM_CYCLE, i));
    }
}

static void
outline_places(const Plot *self, const SxPoint3 *places, guint count, gboolean on_floor)
{
    for (guint i = 0; i < count; i++) {
        SxPoint3 place = places[i];

        if (on_floor)
            place.along[2] = sx_space_back_wall(self->space, 2);
        (i == 0 ? sx_canvas_move_to : sx_canvas_line_to)(self->canvas,
                                                         sx_space_project(self->space, place).at);
    }
}

static void
draw_dots(const Plot *self, const GArray *places, gboolean on_floor, SxStroke line)
{
    double radius = sx_dot_radius(line, places->len);

    for (guint i = 0; i < places->len; i++) {
        SxPoint3 place = g_array_index(places, SxPoint3, i);

        if (on_floor)
            place.along[2] = sx_space_back_wall(self->space, 2);
        sx_canvas_disc(self->canvas, sx_space_project(self->space, place).at, radius, 4);
    }
    sx_dots_finish(self->canvas, line);
}

static void
stroke_whole(const Plot *self, const Path *path, gboolean on_floor, SxStroke line)
{
    for (guint i = 0; i < path->curves->len; i++) {
        const GArray *curve = path->curves->pdata[i];

        if (path->dotted) {
            draw_dots(self, curve, on_floor, line);
            continue;
        }
        outline_places(self, (const SxPoint3 *)curve->data, curve->len, on_floor);
        sx_canvas_stroke(self->canvas, line);
    }
}

static void
draw_shadows_and_glows(const Plot *self)
{
    SxStroke shadow = {sx_theme_tint(self->theme, self->theme->field, SHADOW_TINT), SHADOW_WIDTH};

    for (guint i = 0; i < self->paths->len; i++) {
        const Path *path = &g_array_index(self->paths, Path, i);

        if (path->casts_shadow)
            stroke_whole(self, path, TRUE, shadow);
    }
    for (guint i = 0; i < self->paths->len; i++) {
        const Path *path = &g_array_index(self->paths, Path, i);

        if (path->emphasis > 0)
            stroke_whole(self, path, FALSE,
                         (SxStroke){sx_theme_glow(self->theme, path->emphasis), GLOW_WIDTH});
    }
}

static int
slab_of(const Plot *self, SxPoint3 place)
{
    return CLAMP((int)(sx_space_project(self->space, place).nearness * N_SLABS), 0, N_SLABS - 1);
}

static SxStroke
line_in_slab(const Plot *self, SxStroke line, int slab)
{
    double nearness = (slab + 0.5) / N_SLABS;

    line.color =
        sx_theme_tint(self->theme, line.color, fmin(1, FAR_TINT + 1.3 * nearness * (1 - FAR_TINT)));
    line.width *= FAR_WIDTH + nearness * (NEAR_WIDTH - FAR_WIDTH);
    return line;
}

static void
cut_into_slabs(const Plot *self, const Path *path, const GArray *curve, GArray *const *slabs)
{
    const SxPoint3 *places = (const SxPoint3 *)curve->data;

    for (guint first = 0, last = 0; first + 1 < curve->len; first = last) {
        int slab = slab_of(self, places[first]);

        do
            last++;
        while (last + 1 < curve->len && slab_of(self, places[last]) == slab);

        Piece piece = {path, &places[first], last - first + 1};
        g_array_append_val(slabs[slab], piece);
    }
}

static void
draw_paths(const Plot *self)
{
    GArray *slabs[N_SLABS];

    for (int slab = 0; slab < N_SLABS; slab++)
        slabs[slab] = g_array_new(FALSE, FALSE, sizeof(Piece));
    for (guint i = 0; i < self->paths->len; i++) {
        const Path *path = &g_array_index(self->paths, Path, i);

        if (path->dotted)
            stroke_whole(self, path, FALSE, path->style.line);
        for (guint k = 0; k < path->curves->len && !path->dotted; k++)
            cut_into_slabs(self, path, path->curves->pdata[k], slabs);
    }
    for (int slab = 0; slab < N_SLABS; slab++) {
        for (guint i = 0; i < slabs[slab]->len; i++) {
            const Piece *piece = &g_array_index(slabs[slab], Piece, i);

            outline_places(self, piece->places, piece->count, FALSE);
            sx_canvas_stroke(self->canvas, line_in_slab(self, piece->path->style.line, slab));
        }
        g_array_unref(slabs[slab]);
    }
}

static void
draw_heads(const Plot *self, const Path *path)
{
    const GArray *curve = path->curves->len > 0 ? path->curves->pdata[0] : NULL;
    double ahead = path->style.arrowhead > 0 && !path->dotted ? FIRST_HEAD : INFINITY;

    for (guint i = 1, heads = 0; i < sx_count(curve) && heads < MAX_HEADS; i++) {
        SxPoint3 place = g_array_index(curve, SxPoint3, i);
        SxPoint from = sx_space_project(self->space, g_array_index(curve, SxPoint3, i - 1)).at;
        SxPoint to = sx_space_project(self->space, place).at;
        double length = sx_point_distance(from, to);

        ahead -= length;
        if (ahead >= 0)
            continue;
        sx_arrowhead_outline(self->canvas, sx_point_between(to, from, -ahead / length),
                             (SxPoint){(to.x - from.x) / length, (to.y - from.y) / length},
                             path->style.arrowhead);
        sx_canvas_fill(self->canvas,
                       line_in_slab(self, path->style.line, slab_of(self, place)).color);
        ahead = HEAD_SPACING * ++heads;
    }
}

static void
draw_starts(const Plot *self)
{
    guint count = self->shown.has[SX_LAYER_ORBITS] ? sx_count(self->portrait->trajectories) : 0;
    g_autofree double *state = g_new(double, self->space->dimension);

    for (guint i = 0; i < count; i++) {
        sx_orbit_state_at(sx_trajectory_at(self->portrait->trajectories, i)->orbit, 0, state, NULL);

        SxPoint3 place = sx_space_place(self->space, 0, state, NULL);
        if (sx_point3_is_inside(place))
            sx_marker_draw(self->canvas, SX_MARKER_START, sx_space_project(self->space, place).at,
                           sx_style_customize(sx_style_orbit(self->theme, i, count), self->portrait,
                                              SX_LAYER_ORBITS, (int)i, self->theme)
                               .line.color,
                           self->theme->paper);
    }
}

static void
draw_equilibrium_curves(const Plot *self, const SxEquilibrium *equilibrium, SxStroke line)
{
    for (guint i = 0; i < sx_count(equilibrium->curves); i++) {
        const GArray *states = equilibrium->curves->pdata[i];
        gboolean drawing = FALSE;

        for (guint k = 0; k < states->len; k += equilibrium->dimension) {
            SxPoint3 place =
                sx_space_place(self->space, 0, &g_array_index(states, double, k), NULL);

            if (sx_point3_is_inside(place))
                (drawing ? sx_canvas_line_to : sx_canvas_move_to)(
                    self->canvas, sx_space_project(self->space, place).at);
            drawing = sx_point3_is_inside(place);
        }
    }
    sx_canvas_stroke(self->canvas, line);
}

/* A dotted plumb line shows where it stands. */
static void
draw_equilibrium(const Plot *self, guint index)
{
    const SxEquilibrium *equilibrium = self->portrait->equilibria->pdata[index];
    SxStyle style = sx_style_equilibrium(self->theme, equilibrium->type);
    SxPoint3 place = sx_space_place(self->space, 0, equilibrium->state, NULL);
    SxPoint at = sx_space_project(self->space, place).at;
    double emphasis = sx_figure_emphasis(self->figure, SX_ITEM_EQUILIBRIUM, index);

    if (style.marker == SX_MARKER_BAND) {
        draw_equilibrium_curves(self, equilibrium, style.line);
        draw_equilibrium_curves(self, equilibrium, sx_style_band_core(self->theme));
        return;
    }
    if (!sx_point3_is_inside(place))
        return;
    place.along[2] = sx_space_back_wall(self->space, 2);
    sx_canvas_line(self->canvas, at, sx_space_project(self->space, place).at);
    sx_canvas_stroke(self->canvas, (SxStroke){self->theme->faint_ink, 0.8, 1.5, 2.5});
    if (emphasis > 0)
        sx_canvas_disc(self->canvas, at, GLOW_RADIUS, 4);
    sx_canvas_fill(self->canvas, sx_theme_glow(self->theme, emphasis));
    sx_marker_draw(self->canvas, style.marker, at, style.line.color, self->theme->paper);
}

static void
draw_hits(const Plot *self, SxLayer layer, const SxSectionMap *section)
{
    SxSpace *space = self->space;

    if (!section || !self->shown.has[layer])
        return;
    sx_figure_begin_layer(self->figure, layer, self->canvas);
    for (guint i = 0; i < section->hits->len; i++) {
        const SxSectionHits *hits = section->hits->pdata[i];
        SxStyle style = sx_style_hits(self->theme, hits);

        for (guint k = 0; k < hits->times->len; k++) {
            double time = g_array_index(hits->times, double, k);

            sx_orbit_state_at(hits->orbit, time, space->state, space->logs);

            SxPoint3 place = sx_space_place(space, time, space->state, space->logs);
            if (sx_point3_is_inside(place))
                sx_marker_draw(self->canvas, hits->trajectory < 0 ? style.marker : SX_MARKER_START,
                               sx_space_project(space, place).at, style.line.color,
                               self->theme->paper);
        }
    }
    sx_canvas_end_layer(self->canvas);
}

/* What is within the first two axes' ranges is listed, as for the plane. */
static SxLegend *
legend_new(const SxFigure *figure)
{
    const SxLayerPainter *const painters[] = {
        &sx_comparisons_painter, &sx_manifolds_painter, &sx_orbits_painter,  &sx_twins_painter,
        &sx_accurate_painter,    &sx_cycles_painter,    &sx_section_painter, &sx_strobe_painter,
        &sx_cloud_painter,       &sx_equilibria_painter};
    const SxPlane *plane = &figure->portrait->plane;
    SxScene scene = {figure,
                     figure->portrait,
                     sx_document_of(figure->portrait->system),
                     figure->theme,
                     NULL,
                     {{0, 0, figure->width, figure->height}, plane->x.range, plane->y.range}};

    return sx_scene_legend(&scene, painters, G_N_ELEMENTS(painters));
}

SxRect
sx_space_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxPortrait *portrait = figure->portrait;
    const SxDocument *document = sx_document_of(portrait->system);
    g_auto(SxPage) page = sx_figure_page(figure, document);

    page.bare = TRUE;
    if (sx_figure_has_legend(figure)) {
        page.legend = legend_new(figure);
        page.expected_entries = USUAL_ENTRIES;
    }

    SxRect area = sx_page_draw(&page, canvas, figure->theme);
    g_autoptr(SxSpace) space = sx_space_new(portrait, area);
    g_autoptr(GArray) paths = g_array_new(FALSE, FALSE, sizeof(Path));
    Plot self = {figure, portrait, figure->theme, sx_figure_layers(figure), space, canvas, paths};

    g_array_set_clear_func(paths, path_clear);
    collect_paths(&self);

    sx_canvas_begin_layer(canvas, "axes", _("Axes"), 1);
    sx_space_draw_walls(space, canvas, self.theme);
    sx_space_draw_scales(space, canvas, &document->model, self.theme);
    sx_canvas_end_layer(canvas);

    sx_canvas_begin_layer(canvas, "shadows", _("Shadows"), 1);
    draw_shadows_and_glows(&self);
    sx_canvas_end_layer(canvas);

    sx_canvas_begin_layer(canvas, "orbits", sx_layer_title(SX_LAYER_ORBITS), 1);
    draw_paths(&self);
    for (guint i = 0; i < paths->len; i++)
        draw_heads(&self, &g_array_index(paths, Path, i));
    draw_starts(&self);
    sx_canvas_end_layer(canvas);

    if (self.shown.has[SX_LAYER_CLOUD] && portrait->spread) {
        sx_figure_begin_layer(figure, SX_LAYER_CLOUD, canvas);
        if (!figure->cloud_moves)
            sx_cloud_draw_in_space(portrait, sx_cloud_still_time(portrait), space, canvas,
                                   self.theme);
        sx_canvas_end_layer(canvas);
    }
    draw_hits(&self, SX_LAYER_SECTION, portrait->section);
    draw_hits(&self, SX_LAYER_STROBE, portrait->strobe);

    sx_figure_begin_layer(figure, SX_LAYER_EQUILIBRIA, canvas);
    for (guint i = 0; self.shown.has[SX_LAYER_EQUILIBRIA] && i < sx_count(portrait->equilibria);
         i++)
        draw_equilibrium(&self, i);
    sx_canvas_end_layer(canvas);

    SxNoteAxes axes = sx_note_axes_of_box(space->axes, space->centre, space->steps, area);
    sx_notes_draw_layer(document, &axes, figure->notes, canvas, self.theme);

    *drawn = portrait->plane;
    return area;
}
