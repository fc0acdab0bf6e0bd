#include "analysis/bifurcations/peaks.h"
#include "figure/layers/orbit-diagram.h"
#include "figure/page/labels.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/plots.h"

#include <glib/gi18n.h>

#define N_STABILITIES 3
#define BAND_OPACITY 0.1
#define BRANCH_GLOW 8.0
#define PEAK_DIGITS 4
#define USUAL_ENTRIES 6
#define SMALL_HEIGHT 300
#define MOST_DECADES 20

typedef struct {
    const SxFigure *figure;
    const SxDiagram *diagram;
    const SxDocument *document;
    const SxTheme *theme;
    SxPlane plane;
    SxFrame frame;
    const SxOrbitDiagram *orbits; /* NULL unless they suit the plane */
} Plot;

static SxStyle
branch_style(const Plot *self, gboolean of_cycles, SxStability stability)
{
    static const SxStroke lines[N_STABILITIES] = {
        [SX_STABLE] = {.width = 2.1},
        [SX_UNSTABLE] = {.width = 1.4, .dash = 6, .gap = 4},
        [SX_NEUTRAL] = {.width = 1.6, .dash = 1.6, .gap = 3},
    };
    const SxTheme *theme = self->theme;
    SxStyle style = {lines[stability]};

    style.line.color = of_cycles ? theme->variables[stability == SX_STABLE ? 0 : 1] : theme->ink;
    return sx_style_customize(style, self->figure->portrait,
                              of_cycles ? SX_LAYER_CYCLES : SX_LAYER_EQUILIBRIA,
                              of_cycles ? stability == SX_STABLE : SX_WHOLE_LAYER, theme);
}

static SxPoint
point_place(const Plot *self, guint index)
{
    return sx_diagram_view_point(&self->plane, sx_diagram_point(self->diagram, index)->solution,
                                 TRUE);
}

static gboolean
is_in_view(const Plot *self, SxPoint point)
{
    return sx_frame_holds(&self->frame, sx_frame_place(&self->frame, point), 0);
}

/* Where the method gave up at that end of a branch; not finite if it did not. */
static SxPoint
failure_place(const Plot *self, guint end)
{
    const SxBranch *branch = self->diagram->branches->pdata[end / 2];

    if (!sx_branch_is_cut_short(branch, end % 2))
        return (SxPoint){NAN, NAN};
    return sx_diagram_view_point(
        &self->plane, sx_branch_sample(branch, end % 2 ? branch->samples->len - 1 : 0), TRUE);
}

static gboolean
shows_branches(const Plot *self, gboolean of_cycles, SxStability stability)
{
    gboolean shown = FALSE;

    for (guint i = 0; !shown && i < self->diagram->branches->len; i++) {
        const SxBranch *branch = self->diagram->branches->pdata[i];
        g_autoptr(GPtrArray) curves = sx_diagram_view_curves(&self->plane, branch, stability);

        shown = !branch->of_cycles == !of_cycles && sx_frame_shows(&self->frame, curves);
    }
    return shown;
}

static const char *const legend_names[] = {
    [SX_BIFURCATION_FOLD] = N_("fold"),
    [SX_BIFURCATION_BRANCH] = N_("branch point"),
    [SX_BIFURCATION_HOPF] = N_("Hopf point"),
    [SX_BIFURCATION_CYCLE_FOLD] = N_("fold of cycles"),
    [SX_BIFURCATION_HOMOCLINIC] = N_("homoclinic loop"),
    [SX_BIFURCATION_PERIOD_DOUBLING] = N_("period doubling"),
    [SX_BIFURCATION_TORUS] = N_("torus"),
    [SX_BIFURCATION_CANARD] = N_("canard explosion"),
    [SX_BIFURCATION_BOUNDARY] = N_("boundary point"),
    [SX_BIFURCATION_GRAZING] = N_("grazing"),
};

static void
describe_points(const Plot *self, SxLegend *legend)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    gboolean failed = FALSE;

    for (guint i = 0; i < self->diagram->points->len; i++) {
        SxBifurcationType type = sx_diagram_point(self->diagram, i)->type;
        const char *label = sx_bifurcation_type_label(type);

        if (is_in_view(self, point_place(self, i)) && g_hash_table_add(listed, (gpointer)label))
            sx_legend_add_keyed(legend, (SxStyle){0}, label, self->theme->alert,
                                type == SX_BIFURCATION_TORUS && self->document->model.is_map
                                    ? _("Neimark–Sacker point")
                                    : _(legend_names[type]));
    }
    for (guint end = 0; end < 2 * self->diagram->branches->len; end++)
        failed |= is_in_view(self, failure_place(self, end));
    if (failed)
        sx_legend_add(legend, sx_style_get(self->theme, SX_STYLE_FAILURE),
                      _("not followed further"));
    if (self->diagram->notes & (SX_DIAGRAM_NOTE_INCOMPLETE | SX_DIAGRAM_NOTE_NO_ROOTS))
        sx_legend_add(legend, (SxStyle){0}, _("(incomplete)"));
    if (self->diagram->notes & SX_DIAGRAM_NOTE_STABLE_CYCLES)
        sx_legend_add(legend, (SxStyle){0}, _("(no unstable cycles sought)"));
}

static gboolean
has_exponents(const Plot *self)
{
    return self->orbits && self->orbits->exponents;
}

static SxStroke
exponent_line(const SxTheme *theme)
{
    return (SxStroke){theme->variables[2], 1.2};
}

static gboolean
is_forced(const Plot *self)
{
    return self->document->model.period > 0 && !self->document->model.is_map;
}

static const char *
name_attractor(const Plot *self)
{
    if (self->document->model.is_map)
        return _("attractor");
    return is_forced(self) ? _("attractor, once a period") : _("peaks on the attractor");
}

/* A small pane explains only the lines. Pointing names the points there. */
static gboolean
is_small(const Plot *self)
{
    return self->figure->height < SMALL_HEIGHT;
}

static SxLegend *
legend_new(const Plot *self)
{
    static const char *const names[2][N_STABILITIES] = {
        {N_("stable equilibria"), N_("unstable equilibria"), N_("neutral equilibria")},
        {N_("stable cycles"), N_("unstable cycles"), N_("neutral cycles")},
    };
    SxLegend *legend = sx_legend_new();
    const SxModel *model = &self->document->model;

    if (model->n_states > 0)
        sx_text_add_phrase(sx_legend_add(legend, (SxStyle){0}, ""), _("in the state %s:"),
                           model->states[0]);

    for (int of_cycles = FALSE; of_cycles <= TRUE; of_cycles++) {
        for (SxStability stability = 0; stability < N_STABILITIES; stability++) {
            if (shows_branches(self, of_cycles, stability))
                sx_legend_add(legend, branch_style(self, of_cycles, stability),
                              _(names[of_cycles][stability]));
        }
    }
    if (self->orbits && self->orbits->covered.lo <= self->orbits->covered.hi)
        sx_legend_add(legend, (SxStyle){.fill = sx_theme_tint(self->theme, self->theme->ink, 0.45)},
                      name_attractor(self));
    if (has_exponents(self))
        sx_legend_add(legend, (SxStyle){exponent_line(self->theme)}, _("Lyapunov exponent"));
    if (!is_small(self))
        describe_points(self, legend);
    return legend;
}

/* Shades from the minima to the maxima of stable cycles. */
static void
draw_band(const Plot *self, SxCanvas *canvas, const SxBranch *branch)
{
    g_autoptr(GPtrArray) outline = sx_curves_new();
    GArray *band = NULL;

    for (guint i = 0; i < branch->samples->len; i++) {
        const SxSolution *sample = sx_branch_sample(branch, i);
        SxPoint low = sx_diagram_view_point(&self->plane, sample, FALSE);
        SxPoint high = sx_diagram_view_point(&self->plane, sample, TRUE);
        gboolean placed = sx_point_is_finite(low) && sx_point_is_finite(high);

        if (!band && placed && sample->stability == SX_STABLE)
            g_ptr_array_add(outline, band = sx_curve_new());
        if (band && placed)
            g_array_insert_vals(band, band->len / 2, (SxPoint[]){high, low}, 2);
        if (!placed || sample->stability != SX_STABLE)
            band = NULL;
    }
    sx_frame_fill(&self->frame, canvas, outline,
                  sx_color_fade(branch_style(self, TRUE, SX_STABLE).line.color, BAND_OPACITY));
}

static void
draw_branches(const Plot *self, SxCanvas *canvas, gboolean of_cycles, SxLabels *labels)
{
    for (guint i = 0; i < self->diagram->branches->len; i++) {
        const SxBranch *branch = self->diagram->branches->pdata[i];
        double emphasis = sx_figure_emphasis(self->figure, SX_ITEM_BRANCH, i);

        if (!branch->of_cycles != !of_cycles)
            continue;
        if (of_cycles && !self->document->model.is_map &&
            sx_branch_sample(branch, 0)->n_forcing_periods == 0)
            draw_band(self, canvas, branch);
        for (SxStability stability = 0; stability < N_STABILITIES; stability++) {
            g_autoptr(GPtrArray) curves = sx_diagram_view_curves(&self->plane, branch, stability);

            sx_frame_glow_curves(&self->frame, canvas, curves, BRANCH_GLOW,
                                 sx_theme_glow(self->theme, emphasis));
            sx_frame_stroke(&self->frame, canvas, curves,
                            branch_style(self, of_cycles, stability).line);
            sx_labels_avoid_curves(labels, curves);
        }
    }
}

static void
draw_marker(const Plot *self, SxCanvas *canvas, SxMarker marker, SxPoint point, SxLabels *labels)
{
    if (is_in_view(self, point)) {
        sx_marker_draw(canvas, marker, sx_frame_place(&self->frame, point), self->theme->alert,
                       self->theme->paper);
        sx_labels_avoid_marker(labels, point);
    }
}

/* A named quantity is plotted to find its best value, such as a fishery's yield. */
static void
draw_peak(const Plot *self, SxCanvas *canvas, SxLabels *labels)
{
    guint coordinate = self->plane.y.coordinate;
    gboolean named =
        coordinate >= self->document->model.n_variables && coordinate != SX_COORDINATE_PERIOD;
    const SxSolution *best = named ? sx_peaks_find(self->diagram, coordinate) : NULL;

    if (!best)
        return;

    SxPoint peak = sx_diagram_view_point(&self->plane, best, TRUE);
    g_autoptr(SxText) text = sx_text_new_plain(SX_LABEL_SIZE, _("maximum "));
    sx_text_add_number(text, best->coordinates[coordinate], PEAK_DIGITS);
    sx_text_add_phrase(text, _(" at %s = "),
                       self->document->model.parameters[self->plane.x.coordinate].name);
    sx_text_add_number(text, best->value, PEAK_DIGITS);
    draw_marker(self, canvas, SX_MARKER_DIAMOND, peak, labels);
    sx_labels_draw(labels, canvas, text, peak, self->theme->ink);
}

/* A cascade of doublings has more points than there is room for labels. */
static gboolean
repeats_a_label(const Plot *self, guint index)
{
    SxPoint at = sx_frame_place(&self->frame, point_place(self, index));

    for (guint i = 0; i < index; i++) {
        SxPoint other = sx_frame_place(&self->frame, point_place(self, i));

        if (sx_diagram_point(self->diagram, i)->type ==
                sx_diagram_point(self->diagram, index)->type &&
            hypot(at.x - other.x, at.y - other.y) < 2 * SX_LABEL_SIZE)
            return TRUE;
    }
    return FALSE;
}

static void
draw_points(const Plot *self, SxCanvas *canvas, SxLabels *labels)
{
    for (guint end = 0; end < 2 * self->diagram->branches->len; end++)
        draw_marker(self, canvas, SX_MARKER_CROSS, failure_place(self, end), labels);
    for (guint i = 0; i < self->diagram->points->len; i++) {
        double emphasis = sx_figure_emphasis(self->figure, SX_ITEM_BIFURCATION, i);

        sx_frame_glow_point(&self->frame, canvas, point_place(self, i),
                            sx_theme_glow(self->theme, emphasis));
        if (!self->orbits || self->document->model.is_map || emphasis > 0 ||
            !repeats_a_label(self, i))
            draw_marker(self, canvas, SX_MARKER_SPOT, point_place(self, i), labels);
    }
    for (guint i = 0; i < self->diagram->points->len; i++) {
        const char *label = sx_bifurcation_type_label(sx_diagram_point(self->diagram, i)->type);
        g_autoptr(SxText) text = sx_text_new_plain(SX_LABEL_SIZE, label);

        if (!self->orbits || !repeats_a_label(self, i))
            sx_labels_draw(labels, canvas, text, point_place(self, i), self->theme->alert);
    }
    draw_peak(self, canvas, labels);
}

static const char *
why_empty(const Plot *self)
{
    if (self->orbits && self->orbits->covered.lo <= self->orbits->covered.hi)
        return NULL;
    if (self->diagram->notes & SX_DIAGRAM_NOTE_TIME_DEPENDENT)
        return sx_diagram_note_describe(SX_DIAGRAM_NOTE_TIME_DEPENDENT);
    if (self->diagram->branches->len == 0 && self->diagram->notes & SX_DIAGRAM_NOTE_NON_ISOLATED)
        return sx_diagram_note_describe(SX_DIAGRAM_NOTE_NON_ISOLATED);
    for (guint i = 0; i < self->diagram->branches->len; i++) {
        const SxBranch *branch = self->diagram->branches->pdata[i];

        if (branch->of_cycles || self->plane.y.coordinate != SX_COORDINATE_PERIOD)
            return NULL;
    }
    if (self->plane.y.coordinate != SX_COORDINATE_PERIOD && !is_forced(self))
        return _("No equilibrium was found in the box.");
    return self->diagram->has_cycles ? _("No cycle was found.") : NULL;
}

static SxAxisScale
value_scale(const Plot *self)
{
    const SxAxis *axis = &self->plane.y;

    if (axis->coordinate != SX_COORDINATE_PERIOD)
        return sx_axis_scale_for_axis(&self->document->model, axis);
    return (SxAxisScale){axis->range, axis->log,
                         sx_text_new_plain(SX_AXIS_TITLE_SIZE, _("period"))};
}

/* A population that dies out would stretch a logarithmic axis without end. */
static void
choose_plane(Plot *self)
{
    const SxOrbitDiagram *orbits = self->figure->results.orbits;
    SxPlane plane = sx_diagram_view_plane(self->diagram, self->document);

    self->orbits = sx_orbit_diagram_suits(orbits, &plane) ? orbits : NULL;
    if (self->orbits && !self->document->diagram->value.has_range &&
        orbits->covered.lo <= orbits->covered.hi) {
        SxRange covered = orbits->covered;

        covered.lo = plane.y.log ? fmax(covered.lo, covered.hi - MOST_DECADES) : covered.lo;
        covered = sx_range_pad(covered, plane.y.log);
        plane.y.range =
            self->diagram->branches->len > 0 ? sx_range_hull(plane.y.range, covered) : covered;
    }
    if (has_exponents(self) && !self->document->diagram->value.has_range)
        plane.y.range.lo -=
            (plane.y.range.hi - plane.y.range.lo) * SX_EXPONENTS_SHARE / (1 - SX_EXPONENTS_SHARE);
    self->plane = sx_figure_shown_plane(self->figure, plane);
}

SxRect
sx_diagram_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxDiagram *diagram = figure->results.diagram;

    gboolean holds = sx_diagram_holds_for(diagram, figure->portrait->system);
    double opacity = holds ? 1 : SX_STALE_OPACITY;

    Plot self = {figure, diagram, sx_figure_document_for(figure, diagram->system), figure->theme};
    g_auto(SxPage) page = sx_figure_page(figure, self.document);

    choose_plane(&self);
    self.frame =
        (SxFrame){{0, 0, figure->width, figure->height}, self.plane.x.range, self.plane.y.range};
    page.swept = (SxSwept){{diagram->sweep.parameter}, 1};
    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_parameter(&self.document->model, &self.plane.x);
    page.scales[SX_SIDE_LEFT] = value_scale(&self);
    if (has_exponents(&self))
        page.scales[SX_SIDE_RIGHT] =
            (SxAxisScale){sx_exponents_choose_range(self.orbits), FALSE,
                          sx_text_new_plain(SX_AXIS_TITLE_SIZE, _("Lyapunov exponent"))};
    page.message = why_empty(&self);
    if (sx_figure_has_legend(figure)) {
        page.legend = legend_new(&self);
        page.expected_entries = is_small(&self) ? 0 : USUAL_ENTRIES;
    }
    self.frame.area = sx_page_draw(&page, canvas, self.theme);

    g_autoptr(SxLabels) labels = sx_labels_new(&self.frame);
    sx_canvas_begin_layer(canvas, "cycles", _("Cycles"), opacity);
    draw_branches(&self, canvas, TRUE, labels);
    sx_canvas_end_layer(canvas);
    sx_canvas_begin_layer(canvas, "equilibria", _("Equilibria"), opacity);
    draw_branches(&self, canvas, FALSE, labels);
    sx_canvas_end_layer(canvas);
    if (self.orbits && self.orbits->covered.lo <= self.orbits->covered.hi) {
        sx_canvas_begin_layer(canvas, "attractor", _("Attractor"), 1);
        sx_orbit_diagram_draw(self.orbits, &self.frame, canvas, self.theme->ink);
        sx_canvas_end_layer(canvas);
    }
    if (has_exponents(&self)) {
        sx_canvas_begin_layer(canvas, "exponent", _("Lyapunov Exponent"), 1);
        sx_exponents_draw(
            self.orbits,
            &(SxFrame){self.frame.area, self.frame.x, page.scales[SX_SIDE_RIGHT].range}, canvas,
            exponent_line(self.theme));
        sx_canvas_end_layer(canvas);
    }
    sx_canvas_begin_layer(canvas, "points", _("Bifurcations"), opacity);
    draw_points(&self, canvas, labels);
    sx_canvas_end_layer(canvas);

    *drawn = self.plane;
    return self.frame.area;
}
