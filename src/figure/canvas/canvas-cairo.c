/* The canvas of the screen, PNG and PDF. */
#include "figure/canvas/canvas-private.h"
#include "figure/canvas/line-rasterizer.h"
#include "figure/canvas/polygon-rasterizer.h"

#include <math.h>
#include <pango/pangocairo.h>

typedef struct {
    SxCanvas canvas;
    cairo_t *cr;
    SxPixels pixels;
    gboolean has_pixels;
} CairoCanvas;

static cairo_t *
begin(SxCanvas *canvas, SxColor color)
{
    cairo_t *cr = ((CairoCanvas *)canvas)->cr;

    cairo_new_path(cr);
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
    return cr;
}

static void
stroke(SxCanvas *canvas, const cairo_path_t *path, SxStroke line)
{
    CairoCanvas *self = (CairoCanvas *)canvas;

    if (self->has_pixels && sx_line_rasterizer_stroke(&self->pixels, path, line))
        return;

    cairo_t *cr = begin(canvas, line.color);
    cairo_append_path(cr, path);
    cairo_set_line_width(cr, line.width);
    cairo_set_dash(cr, (double[]){line.dash, line.gap}, line.dash > 0 ? 2 : 0, 0);
    cairo_stroke(cr);
}

static void
fill_by_rule(SxCanvas *canvas, const cairo_path_t *path, SxColor color, cairo_fill_rule_t rule)
{
    cairo_t *cr = begin(canvas, color);

    cairo_append_path(cr, path);
    cairo_set_fill_rule(cr, rule);
    cairo_fill(cr);
}

static void
fill(SxCanvas *canvas, const cairo_path_t *path, SxColor color, gboolean marks)
{
    CairoCanvas *self = (CairoCanvas *)canvas;

    if (!marks || !self->has_pixels) {
        fill_by_rule(canvas, path, color,
                     marks ? CAIRO_FILL_RULE_WINDING : CAIRO_FILL_RULE_EVEN_ODD);
        return;
    }
    for (int start = 0, end = 0; start < path->num_data; start = end) {
        do
            end += path->data[end].header.length;
        while (end < path->num_data && path->data[end].header.type != CAIRO_PATH_MOVE_TO);

        cairo_path_t mark = {CAIRO_STATUS_SUCCESS, &path->data[start], end - start};
        if (!sx_polygon_rasterizer_fill(&self->pixels, &mark, color))
            fill_by_rule(canvas, &mark, color, CAIRO_FILL_RULE_WINDING);
    }
}

static void
show_text(SxCanvas *canvas, SxText *text, SxAnchor anchor, SxColor color)
{
    cairo_t *cr = begin(canvas, color);
    double pixel = canvas->pixel;

    /* A baseline between pixels would blur. */
    if (pixel > 0)
        anchor.at =
            (SxPoint){round(anchor.at.x / pixel) * pixel, round(anchor.at.y / pixel) * pixel};

    cairo_save(cr);
    cairo_translate(cr, anchor.at.x, anchor.at.y);
    if (anchor.vertical)
        cairo_transform(cr, &(cairo_matrix_t){.yx = -1, .xy = 1});
    cairo_move_to(cr, -anchor.align * sx_text_width(text), 0);
    pango_cairo_show_layout_line(cr, pango_layout_get_line_readonly(sx_text_get_layout(text), 0));
    cairo_restore(cr);
}

static void
show_image(SxCanvas *canvas, cairo_surface_t *image, SxRect rect)
{
    cairo_t *cr = ((CairoCanvas *)canvas)->cr;
    double width = cairo_image_surface_get_width(image);
    double height = cairo_image_surface_get_height(image);
    double pixel = canvas->pixel;

    /* Pixel for pixel, Cairo only has to copy. */
    if (fabs(width * pixel - rect.width) <= pixel && fabs(height * pixel - rect.height) <= pixel)
        rect = (SxRect){round(rect.x / pixel) * pixel, round(rect.y / pixel) * pixel, width * pixel,
                        height * pixel};

    cairo_save(cr);
    cairo_translate(cr, rect.x, rect.y);
    cairo_scale(cr, rect.width / width, rect.height / height);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint_with_alpha(cr, canvas->opacity);
    cairo_restore(cr);
}

static void
finish(SxCanvas *canvas)
{
    CairoCanvas *self = (CairoCanvas *)canvas;

    cairo_new_path(self->cr);
    cairo_restore(self->cr);
}

SxCanvas *
sx_canvas_new_cairo(cairo_t *cr)
{
    static const SxCanvasBackend backend = {stroke, fill, show_text, show_image, finish};
    CairoCanvas *self = sx_canvas_alloc(&backend, sizeof *self);
    cairo_surface_t *surface = cairo_get_target(cr);

    self->cr = cr;
    self->has_pixels = sx_pixels_init(&self->pixels, cr);
    if (cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_PDF) {
        cairo_matrix_t matrix;
        SxPoint scale;

        cairo_get_matrix(cr, &matrix);
        cairo_surface_get_device_scale(surface, &scale.x, &scale.y);
        self->canvas.pixel = 1 / (hypot(matrix.xx, matrix.yx) * scale.x);
    }
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    return &self->canvas;
}
