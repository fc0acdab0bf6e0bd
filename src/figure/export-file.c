/* The size of an exported figure, and its encoding as PNG, SVG or PDF. */
#include "figure/canvas/png.h"
#include "figure/export-private.h"
#include "io/embedding.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCREEN_DPI 96.0
#define POINTS_PER_INCH 72.0
#define MM_PER_INCH 25.4
#define PRINT_DPI 600.0
#define MAX_DPI 100000.0

/* In points. The format allows no larger page, so a larger figure is scaled down to it. */
#define LONGEST_PDF_SIDE 14400.0

/* Unless a zoom is given, a figure's mean side is this many units long. It is shorter where
 * labels would then be under 7.5 points on paper, down to what the layout needs. */
#define USUAL_SIDE 700.0
#define UNITS_PER_INCH 130.0
#define SHORTEST_MEAN_SIDE 330.0
#define SHORTEST_SIDE 150.0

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

double
sx_export_get_zoom(const SxExport *self)
{
    double side = sqrt((double)self->width * self->height);
    double zoom = self->zoom;

    if (zoom <= 0) {
        zoom = fmax(side / USUAL_SIDE, fmax(1, dpi_of(self) / UNITS_PER_INCH));
        zoom = fmin(zoom, side / SHORTEST_MEAN_SIDE);
        zoom = fmin(zoom, MIN(self->width, self->height) / SHORTEST_SIDE);
    }
    return fmax(zoom, MAX(self->width, self->height) / SX_EXPORT_LONGEST_SIDE);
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

static double
first_given(double own, double documents, double usual)
{
    return own > 0 ? own : documents > 0 ? documents : usual;
}

SxPoint
sx_export_get_paper_size(const SxExport *self, const SxFigureSettings *settings)
{
    double unit = first_given(self->type_size, settings->type_size, SX_DEFAULT_TYPE_SIZE) /
                  SX_TICK_LABEL_SIZE * MM_PER_INCH / POINTS_PER_INCH;

    return (SxPoint){first_given(self->paper_width, settings->width, SX_DEFAULT_FIGURE_WIDTH) /
                         unit,
                     first_given(self->paper_height, settings->height, 0) / unit};
}

gboolean
sx_export_settle_on_paper(SxExport *self, const SxFigureSettings *settings, SxPoint size,
                          GError **error)
{
    double unit = first_given(self->type_size, settings->type_size, SX_DEFAULT_TYPE_SIZE) /
                  SX_TICK_LABEL_SIZE / POINTS_PER_INCH;

    if (fmax(size.x, size.y) > SX_EXPORT_LONGEST_SIDE) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                            _("The type is too small for a figure of this size"));
        return FALSE;
    }
    if (self->dpi == 0)
        self->dpi = fmin(PRINT_DPI, floor(SX_EXPORT_MAX_SIDE / (unit * fmax(size.x, size.y))));
    self->zoom = unit * self->dpi;
    self->width = (guint)lround(size.x * self->zoom);
    self->height = (guint)lround(size.y * self->zoom);
    return check_size(self, error);
}

gboolean
sx_export_settle_size(SxExport *self, const SxDocument *document, GError **error)
{
    SxPoint size = sx_export_get_paper_size(self, &document->figure);

    if (self->width == 0 && self->height == 0 &&
        (self->paper_width > 0 || document->figure.width > 0)) {
        size.y = size.y > 0 ? size.y : SX_EXPORT_PAPER_ASPECT * size.x;
        return sx_export_settle_on_paper(self, &document->figure, size, error);
    }
    if (self->type_size > 0)
        self->zoom = self->type_size / SX_TICK_LABEL_SIZE / POINTS_PER_INCH * dpi_of(self);
    return check_size(self, error);
}

static void
draw_on_surface(const SxDrawing *drawing, cairo_surface_t *surface, double scale)
{
    cairo_t *cr = cairo_create(surface);

    cairo_scale(cr, scale, scale);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    drawing->paint(drawing->data, canvas);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
}

cairo_surface_t *
sx_export_rasterize(const SxExport *self, const SxDrawing *drawing)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)self->width, (int)self->height);

    draw_on_surface(drawing, surface, sx_export_get_zoom(self));
    return surface;
}

static GBytes *
render_png(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    cairo_surface_t *surface = sx_export_rasterize(self, drawing);
    GBytes *bytes = sx_png_encode(surface, dpi_of(self), enclosure);

    cairo_surface_destroy(surface);
    return bytes;
}

static GBytes *
render_pdf(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    g_autoptr(GByteArray) file = g_byte_array_new();
    double pixel =
        fmin(POINTS_PER_INCH / dpi_of(self), LONGEST_PDF_SIDE / MAX(self->width, self->height));
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        sx_append_to_byte_array, file, self->width * pixel, self->height * pixel);

    /* Newer releases of Cairo would write 1.7, which pdfLaTeX includes only with a warning. */
    cairo_pdf_surface_restrict_to_version(surface, CAIRO_PDF_VERSION_1_4);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Separatrix " SX_VERSION);
    draw_on_surface(drawing, surface, sx_export_get_zoom(self) * pixel);
    cairo_surface_finish(surface);

    gboolean written = cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(surface);
    return written ? g_byte_array_free_to_bytes(g_steal_pointer(&file)) : NULL;
}

static GBytes *
render_svg(const SxExport *self, const SxDrawing *drawing, const char *enclosure)
{
    GString *file = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(file, drawing->width, drawing->height,
                                         sx_export_get_zoom(self) * SCREEN_DPI / dpi_of(self));

    if (enclosure)
        g_string_append_printf(file, "<metadata xmlns:separatrix=\"%s\">%s</metadata>\n",
                               SX_EMBEDDING_NAMESPACE, enclosure);
    drawing->paint(drawing->data, canvas);
    sx_canvas_free(canvas);
    return g_string_free_to_bytes(file);
}

GBytes *
sx_export_encode(const SxExport *self, const SxDrawing *drawing, const SxDocument *enclosed,
                 GError **error)
{
    static GBytes *(*const renderers[])(const SxExport *, const SxDrawing *, const char *) = {
        [SX_FORMAT_PNG] = render_png, [SX_FORMAT_SVG] = render_svg, [SX_FORMAT_PDF] = render_pdf};
    g_autofree char *enclosure =
        enclosed && !self->without_document ? sx_embedding_wrap(enclosed->text) : NULL;
    GBytes *bytes = renderers[self->format](self, drawing, enclosure);

    if (!bytes)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    _("There is not enough memory for a figure of %u × %u pixels"), self->width,
                    self->height);
    return bytes;
}
