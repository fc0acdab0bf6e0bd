#include "figure/export.h"

#include "figure/canvas/png.h"
#include "figure/export-private.h"
#include "io/embedding.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCREEN_DPI 96.0
#define POINTS_PER_INCH 72.0
#define MAX_DPI 100000.0

/* In points. The format allows no larger page, so a larger figure is scaled down to it. */
#define LONGEST_PDF_SIDE 14400.0

/* Unless a zoom is given, a figure's mean side is this many units long. It is shorter where
 * labels would then be under 7.5 points on paper, down to what the layout needs. */
#define USUAL_SIDE 700.0
#define UNITS_PER_INCH 130.0
#define SHORTEST_MEAN_SIDE 330.0
#define SHORTEST_SIDE 150.0

/* Bounds the work of a field whose grid goes by units. */
#define LONGEST_SIDE 8000.0

gboolean
sx_export_format_for_name(const char *name, SxFormat *format)
{
    static const char *const endings[] = {
        [SX_FORMAT_PNG] = ".png", [SX_FORMAT_SVG] = ".svg", [SX_FORMAT_PDF] = ".pdf"};
    const char *ending = strrchr(name, '.');

    for (SxFormat each = 0; ending && each < G_N_ELEMENTS(endings); each++) {
        if (g_ascii_strcasecmp(ending, endings[each]) == 0) {
            *format = each;
            return TRUE;
        }
    }
    return FALSE;
}

static double
dpi_of(const SxExport *self)
{
    return self->dpi > 0 ? self->dpi : SCREEN_DPI;
}

static double
zoom_of(const SxExport *self)
{
    double side = sqrt((double)self->width * self->height);
    double zoom = self->zoom;

    if (zoom <= 0) {
        zoom = fmax(side / USUAL_SIDE, fmax(1, dpi_of(self) / UNITS_PER_INCH));
        zoom = fmin(zoom, side / SHORTEST_MEAN_SIDE);
        zoom = fmin(zoom, MIN(self->width, self->height) / SHORTEST_SIDE);
    }
    return fmax(zoom, MAX(self->width, self->height) / LONGEST_SIDE);
}

static gboolean
check_size(const SxExport *self, GError **error)
{
    if (MIN(self->width, self->height) < 1 || MAX(self->width, self->height) > SX_EXPORT_MAX_SIDE) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("A figure cannot be %u × %u pixels: each side must be from 1 to %d"),
                    self->width, self->height, SX_EXPORT_MAX_SIDE);
        return FALSE;
    }
    if (self->dpi != 0 && !(self->dpi >= 1 && self->dpi <= MAX_DPI)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("The resolution must be from 1 to %.0f dots an inch"), MAX_DPI);
        return FALSE;
    }
    if (!isfinite(self->zoom)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, _("The zoom must be a number"));
        return FALSE;
    }
    return TRUE;
}

/* The document's view says whether a portrait is flat. */
static SxPlot
plot_of(const SxExport *self, const SxDocument *document)
{
    if (self->plot != SX_PLOT_PHASE && self->plot != SX_PLOT_SPACE)
        return self->plot;
    return document->portrait->n_view_axes == 3 ? SX_PLOT_SPACE : SX_PLOT_PHASE;
}

static void
draw_on_surface(const SxFigure *figure, cairo_surface_t *surface, double scale)
{
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, scale, scale);
    sx_figure_draw(figure, cr, NULL);
    cairo_destroy(cr);
}

static GBytes *
render_png(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)self->width, (int)self->height);

    draw_on_surface(figure, surface, zoom_of(self));

    GBytes *bytes = sx_png_encode(surface, dpi_of(self), enclosure);
    cairo_surface_destroy(surface);
    return bytes;
}

static GBytes *
render_pdf(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    g_autoptr(GByteArray) file = g_byte_array_new();
    double pixel =
        fmin(POINTS_PER_INCH / dpi_of(self), LONGEST_PDF_SIDE / MAX(self->width, self->height));
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        sx_append_to_byte_array, file, self->width * pixel, self->height * pixel);

    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Separatrix " SX_VERSION);
    draw_on_surface(figure, surface, zoom_of(self) * pixel);
    cairo_surface_finish(surface);

    gboolean written = cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    return written ? g_byte_array_free_to_bytes(g_steal_pointer(&file)) : NULL;
}

static GBytes *
render_svg(const SxExport *self, const SxFigure *figure, const char *enclosure)
{
    GString *file = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(file, figure->width, figure->height,
                                         zoom_of(self) * SCREEN_DPI / dpi_of(self));

    if (enclosure)
        g_string_append_printf(file, "<metadata xmlns:separatrix=\"%s\">%s</metadata>\n",
                               SX_EMBEDDING_NAMESPACE, enclosure);
    sx_figure_paint(figure, canvas, NULL);
    sx_canvas_free(canvas);
    return g_string_free_to_bytes(file);
}

static void
list_endings(const SxPortrait *portrait, SxOrbitEnding *endings)
{
    for (guint i = 0; i < sx_count(portrait->trajectories); i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        const SxSummary *summary = sx_orbit_get_summary(trajectory->orbit);

        endings[i] = (SxOrbitEnding){summary->end, summary->time};
    }
}

GBytes *
sx_export_render(const SxExport *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    static GBytes *(*const renderers[])(const SxExport *, const SxFigure *, const char *) = {
        [SX_FORMAT_PNG] = render_png, [SX_FORMAT_SVG] = render_svg, [SX_FORMAT_PDF] = render_pdf};

    if (!check_size(self, error) || !sx_plot_suits(self->plot, sx_document_of(system), error))
        return NULL;

    SxFigure figure = {
        .plot = plot_of(self, sx_document_of(system)),
        .theme = sx_theme_get(self->dark),
        .width = self->width / zoom_of(self),
        .height = self->height / zoom_of(self),
        .captioned = !self->uncaptioned,
        .fitted = TRUE,
        .selected = self->plot == SX_PLOT_TIME ? self->subject : (SxItem){SX_ITEM_NONE},
    };
    SxRect area = sx_figure_plot_area(system, figure.width, figure.height, figure.captioned);
    g_autoptr(SxPortrait) portrait = sx_export_get_portrait(self, system, area, cancellable);
    g_auto(SxParameterResults) results = sx_export_get_results(self, system, cancellable);

    if (self->plot == SX_PLOT_REGIMES)
        sx_parameter_results_add_loci(&results, cancellable);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (self->endings && self->plot != SX_PLOT_SURVIVAL)
        list_endings(portrait, self->endings);
    figure.portrait = portrait;
    figure.results = results;

    g_autofree char *enclosure =
        self->without_document ? NULL : sx_embedding_wrap(sx_document_of(system)->text);
    GBytes *bytes = renderers[self->format](self, &figure, enclosure);
    if (!bytes)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    _("There is not enough memory for a figure of %u × %u pixels"), self->width,
                    self->height);
    return bytes;
}
