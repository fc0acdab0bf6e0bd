#include "figure/plots/lattice-plots.h"

#include "figure/layers/cells.h"
#include "figure/plots/plots.h"

#include <glib/gi18n.h>

#define MAX_COLUMNS 1200
#define MAX_VALUES 300000 /* read off the orbit for one picture */
#define MAX_DECADES 12

#define BAR_GAP 8.0
#define BAR_WIDTH 10.0
#define BAR_SCALE_DEPTH 54.0
#define BAR_SHADES 64

#define MAX_DOTTED_SITES 64
#define DOT_RADIUS 2.0

int
sx_lattice_choose_field(const SxLattice *lattice, const SxDocument *document)
{
    const SxSeriesPanel *series = document->series;
    guint n = document->model.n_variables - document->model.n_delayed;

    if (!lattice || (series->n_coordinates > 0 ? series->n_coordinates : n) <= SX_MAX_SERIES)
        return -1;
    if (series->n_coordinates > 0)
        return sx_lattice_find_field(lattice, *series->coordinates);

    /* A view that sums the lattice up in named quantities has its own time plot. */
    for (guint i = 0; i < MIN(document->portrait->n_view_axes, 2); i++) {
        if (document->portrait->view[i].coordinate >= document->model.n_variables)
            return -1;
    }
    return MAX(sx_lattice_find_field(lattice, document->portrait->view->coordinate), 0);
}

gboolean
sx_space_time_plot_applies(const SxDocument *document)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(&document->model);

    return sx_lattice_choose_field(lattice, document) >= 0;
}

static SxAxisScale
site_scale(const SxLattice *lattice, guint count, const char *title)
{
    return (SxAxisScale){{lattice->first_index - 0.5, lattice->first_index + count - 0.5},
                         FALSE,
                         sx_text_new_plain(SX_AXIS_TITLE_SIZE, title)};
}

static SxText *
name_field(const SxModel *model, const SxLattice *lattice, guint field, SxText *text)
{
    const char *label = model->variables[sx_lattice_member(lattice, field, 0)].label;

    if (label) {
        sx_text_add(text, SX_TEXT_PLAIN, label);
        sx_text_add(text, SX_TEXT_PLAIN, ", ");
    }
    sx_text_add_name(text, lattice->names[field]);
    return text;
}

/* Writes the field's values at @time, @stride apart; their logarithms with @log. */
static void
read_field(const SxOrbit *orbit, double time, const SxLattice *lattice, guint field, gboolean log,
           double *values, gsize stride)
{
    double theta = 0;
    SxStep step = sx_orbit_find_step(orbit, time, &theta);

    for (guint site = 0; site < lattice->n_sites; site++) {
        const SxPiece *piece = &step.pieces[sx_lattice_member(lattice, field, site)];
        double value = sx_piece_value(piece, theta);

        values[site * stride] = !log              ? value
                                : piece->sign > 0 ? sx_piece_polynomial(piece, theta) / G_LN10
                                                  : log10(value);
    }
}

static SxRange
cover_values(const double *values, gsize count)
{
    SxRange range = SX_RANGE_EMPTY;

    for (gsize k = 0; k < count; k++)
        range = isfinite(values[k]) ? sx_range_hull(range, (SxRange){values[k], values[k]}) : range;
    return range.lo <= range.hi ? sx_range_widen(range) : (SxRange){0, 1};
}

/* A picture of @values, which go row after row from the bottom. Their edges are sharp: each pixel
 * takes the value that it lies in. */
typedef struct {
    double *values;
    guint columns;
    guint rows;
    SxAxisScale colors;
} Picture;

static void
draw_values(const Picture *self, const SxFrame *frame, SxCanvas *canvas, const SxTheme *theme)
{
    g_autofree SxCells *cells = sx_cells_new_for_pixels(canvas, frame);
    g_autofree guint32 *colors = g_new(guint32, (gsize)self->columns * self->rows);
    SxRange range = self->colors.range;

    for (gsize k = 0; k < (gsize)self->columns * self->rows; k++) {
        double share = (self->values[k] - range.lo) / (range.hi - range.lo);

        colors[k] = isnan(share) ? 0 : sx_color_pack(sx_theme_ramp(theme, CLAMP(share, 0, 1)));
    }
    for (gsize row = 0; row < cells->rows; row++) {
        const guint32 *own = colors + row * self->rows / cells->rows * self->columns;

        for (gsize column = 0; column < cells->columns; column++)
            cells->colors[row * cells->columns + column] =
                own[column * self->columns / cells->columns];
    }
    sx_cells_draw(cells, canvas, frame);
    sx_axes_draw_box(canvas, frame->area, theme);
}

/* Draws the page, the picture and its bar of colours, and frees the picture's parts. */
static SxRect
draw_picture(Picture *self, SxPage *page, const SxFigure *figure, SxCanvas *canvas)
{
    double shades[BAR_SHADES];

    self->colors.range = cover_values(self->values, (gsize)self->columns * self->rows);
    if (self->colors.log)
        self->colors.range.lo = fmax(self->colors.range.lo, self->colors.range.hi - MAX_DECADES);
    for (guint k = 0; k < BAR_SHADES; k++)
        shades[k] = (k + 0.5) / BAR_SHADES;
    page->gutter.x = BAR_GAP + BAR_WIDTH + BAR_SCALE_DEPTH;

    SxRect area = sx_page_draw(page, canvas, figure->theme);
    SxRect bar = {area.x + area.width + BAR_GAP, area.y, BAR_WIDTH, area.height};

    sx_figure_begin_layer(figure, SX_LAYER_ORBITS, canvas);
    draw_values(self, &(SxFrame){area, {0, 1}, {0, 1}}, canvas, figure->theme);
    draw_values(&(Picture){shades, 1, BAR_SHADES, {{0, 1}}}, &(SxFrame){bar, {0, 1}, {0, 1}},
                canvas, figure->theme);
    sx_axis_scale_draw(&self->colors, canvas, bar, SX_SIDE_RIGHT, BAR_SCALE_DEPTH, figure->theme);
    sx_canvas_end_layer(canvas);
    sx_text_free(self->colors.title);
    g_free(self->values);
    return area;
}

static Picture
picture_new(const SxDocument *document, const SxLattice *lattice, guint field, guint columns,
            guint rows)
{
    return (Picture){
        g_new0(double, (gsize)columns *rows),
        columns,
        rows,
        {.log = document->series->log,
         .title = name_field(&document->model, lattice, field, sx_text_new(SX_AXIS_TITLE_SIZE))}};
}

static const char *
ask_for_orbit(const SxDocument *document)
{
    return document->study.n_starts == 0 ? _("Add an orbit to see the lattice.") : NULL;
}

SxRect
sx_space_time_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxDocument *document = sx_document_of(figure->portrait->system);
    g_autoptr(SxLattice) lattice = sx_lattice_find(&document->model);
    guint field = (guint)sx_lattice_choose_field(lattice, document);
    SxSeriesSet set = sx_series_choose(figure);
    SxRange times = set.time.range;
    g_auto(SxPage) page = sx_figure_page(figure, document);

    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_axis(&document->model, &set.time);
    page.scales[SX_SIDE_LEFT] =
        site_scale(lattice, lattice->n_sites,
                   lattice->columns < lattice->n_sites ? _("site, row by row") : _("site"));
    page.message = ask_for_orbit(document);
    *drawn = (SxPlane){set.time, {0, FALSE, page.scales[SX_SIDE_LEFT].range}};
    if (set.n_orbits == 0)
        return sx_page_draw(&page, canvas, figure->theme);

    const SxOrbit *orbit = set.orbits[set.leading];
    double reached = sx_orbit_get_summary(orbit)->time;
    Picture picture =
        picture_new(document, lattice, field, MIN(MAX_COLUMNS, MAX_VALUES / lattice->n_sites),
                    lattice->n_sites);

    for (guint k = 0; k < picture.columns; k++) {
        double time = times.lo + (k + 0.5) / picture.columns * (times.hi - times.lo);

        read_field(orbit, document->model.is_map ? round(time) : time, lattice, field,
                   picture.colors.log, picture.values + k, picture.columns);
        for (guint site = 0; reached > 0 && time > reached && site < picture.rows; site++)
            picture.values[site * picture.columns + k] = NAN;
    }
    return draw_picture(&picture, &page, figure, canvas);
}

static void
draw_field(const SxLattice *lattice, const double *values, const SxFrame *frame, SxCanvas *canvas,
           SxColor color)
{
    g_autoptr(GArray) curve = sx_curve_new();

    for (guint site = 0; site < lattice->n_sites; site++) {
        if (isfinite(values[site]))
            g_array_append_vals(curve,
                                &(SxPoint){lattice->first_index + (double)site, values[site]}, 1);
    }
    sx_frame_stroke(frame, canvas, &(GPtrArray){(gpointer *)&curve, 1}, (SxStroke){color, 1.6});
    if (lattice->n_sites <= MAX_DOTTED_SITES)
        sx_frame_dots(frame, canvas, curve, DOT_RADIUS, color);
}

/* The first field has the left scale. Those that would look flat on it share one on the right. */
static SxRect
draw_profiles(const SxFigure *figure, const SxLattice *lattice, const double *values, SxPage *page,
              SxCanvas *canvas)
{
    const SxDocument *document = sx_document_of(figure->portrait->system);
    guint count = MIN(lattice->n_fields, SX_MAX_SERIES), n = lattice->n_sites;
    SxRange first = cover_values(values, n);
    SxSide sides[SX_MAX_SERIES];

    for (guint f = 0; f < count; f++) {
        SxRange own = cover_values(values + (gsize)f * n, n);

        sides[f] = document->series->log || sx_series_can_share_scale(first, own) ? SX_SIDE_LEFT
                                                                                  : SX_SIDE_RIGHT;

        SxAxisScale *scale = &page->scales[sides[f]];
        if (scale->title)
            sx_text_add(scale->title, SX_TEXT_PLAIN, ", ");
        else
            *scale = (SxAxisScale){own, document->series->log, sx_text_new(SX_AXIS_TITLE_SIZE)};
        sx_text_add_name(scale->title, lattice->names[f]);
        scale->range = sx_range_hull(scale->range, own);
        if (page->legend)
            name_field(&document->model, lattice, f,
                       sx_legend_add(page->legend,
                                     (SxStyle){{sx_theme_variable_color(figure->theme, f), 1.6}},
                                     ""));
    }
    for (SxSide side = SX_SIDE_LEFT; side < SX_N_SIDES; side++)
        page->scales[side].range = sx_range_pad(page->scales[side].range, document->series->log);

    SxRect area = sx_page_draw(page, canvas, figure->theme);
    sx_figure_begin_layer(figure, SX_LAYER_ORBITS, canvas);
    for (guint f = 0; f < count; f++)
        draw_field(
            lattice, values + (gsize)f * n,
            &(SxFrame){area, page->scales[SX_SIDE_BOTTOM].range, page->scales[sides[f]].range},
            canvas, sx_theme_variable_color(figure->theme, f));
    sx_canvas_end_layer(canvas);
    return area;
}

static void
add_time(SxText *title, const char *separator, double time)
{
    sx_text_add(title, SX_TEXT_PLAIN, separator);
    sx_text_add_name(title, "t");
    sx_text_add(title, SX_TEXT_PLAIN, " = ");
    sx_text_add_number(title, time, 5);
}

/* With two indices it is a picture of one field. */
SxRect
sx_profile_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    const SxDocument *document = sx_document_of(figure->portrait->system);
    g_autoptr(SxLattice) lattice = sx_lattice_find(&document->model);
    SxSeriesSet set = sx_series_choose(figure);
    g_auto(SxPage) page = sx_figure_page(figure, document);

    *drawn = (SxPlane){{0, FALSE, {0, 1}}, {0, FALSE, {0, 1}}};
    page.message = ask_for_orbit(document);
    if (!lattice || set.n_orbits == 0)
        return sx_page_draw(&page, canvas, figure->theme);

    const SxOrbit *orbit = set.orbits[set.leading];
    double end = sx_orbit_get_summary(orbit)->time;
    double time = figure->has_time ? CLAMP(figure->time, fmin(end, 0), fmax(end, 0)) : end;
    guint rows = lattice->n_sites / lattice->columns;

    time = document->model.is_map ? round(time) : time;
    page.scales[SX_SIDE_BOTTOM] =
        site_scale(lattice, lattice->columns, rows > 1 ? _("second index") : _("site"));
    if (rows > 1) {
        guint field = (guint)MAX(sx_lattice_choose_field(lattice, document), 0);
        Picture picture = picture_new(document, lattice, field, lattice->columns, rows);

        add_time(picture.colors.title, ", ", document->model.start_time + time);
        page.scales[SX_SIDE_LEFT] = site_scale(lattice, rows, _("first index"));
        read_field(orbit, time, lattice, field, picture.colors.log, picture.values, 1);
        return draw_picture(&picture, &page, figure, canvas);
    }

    g_autofree double *values = g_new0(double, (gsize)lattice->n_fields * lattice->n_sites);
    for (guint f = 0; f < lattice->n_fields; f++)
        read_field(orbit, time, lattice, f, document->series->log,
                   values + (gsize)f * lattice->n_sites, 1);
    if (sx_figure_has_legend(figure)) {
        page.legend = sx_legend_new();
        add_time(sx_legend_add(page.legend, (SxStyle){0}, ""), "",
                 document->model.start_time + time);
    }
    return draw_profiles(figure, lattice, values, &page, canvas);
}
