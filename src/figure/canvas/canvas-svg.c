/* SVG that can be edited. Cairo's own turns text into outlines and knows no layers. */
#include "figure/canvas/canvas-private.h"
#include "figure/canvas/png.h"

#include <math.h>

typedef struct {
    SxCanvas canvas;
    GString *out;
    gsize layer_start;   /* offsets in the output: of the open layer's tag, */
    gsize content_start; /* and of what follows that */
} SvgCanvas;

/* To a hundredth, without trailing zeros, and with a point in every locale. */
static void
append_number(GString *out, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(out, g_ascii_formatd(text, sizeof text, "%.9g", round(value * 100) / 100 + 0));
}

static void
append_attribute(GString *out, const char *name, double value)
{
    g_string_append_printf(out, " %s=\"", name);
    append_number(out, value);
    g_string_append_c(out, '"');
}

static void
append_pair(GString *out, double first, double second)
{
    append_number(out, first);
    g_string_append_c(out, ' ');
    append_number(out, second);
}

static void
append_paint(GString *out, const char *name, SxColor color)
{
    g_string_append_printf(out, " %s=\"#%02lx%02lx%02lx\"", name, lround(255 * color.red),
                           lround(255 * color.green), lround(255 * color.blue));
    if (color.alpha < 1) {
        g_autofree char *opacity = g_strconcat(name, "-opacity", NULL);
        append_attribute(out, opacity, color.alpha);
    }
}

static GString *
begin_path(SxCanvas *canvas, const cairo_path_t *path)
{
    static const char commands[] = {[CAIRO_PATH_MOVE_TO] = 'M',
                                    [CAIRO_PATH_LINE_TO] = 'L',
                                    [CAIRO_PATH_CURVE_TO] = 'C',
                                    [CAIRO_PATH_CLOSE_PATH] = 'Z'};
    GString *out = ((SvgCanvas *)canvas)->out;

    g_string_append(out, "<path d=\"");
    for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
        const cairo_path_data_t *data = &path->data[i];

        g_string_append_c(out, commands[data->header.type]);
        for (int k = 1; k < data->header.length; k++) {
            if (k > 1)
                g_string_append_c(out, ' ');
            append_pair(out, data[k].point.x, data[k].point.y);
        }
    }
    return g_string_append_c(out, '"');
}

static void
stroke(SxCanvas *canvas, const cairo_path_t *path, SxStroke line)
{
    GString *out = begin_path(canvas, path);

    g_string_append(out, " fill=\"none\" stroke-linejoin=\"round\"");
    append_paint(out, "stroke", line.color);
    append_attribute(out, "stroke-width", line.width);
    if (line.dash > 0) {
        g_string_append(out, " stroke-dasharray=\"");
        append_pair(out, line.dash, line.gap);
        g_string_append_c(out, '"');
    }
    g_string_append(out, "/>\n");
}

static void
fill(SxCanvas *canvas, const cairo_path_t *path, SxColor color, gboolean marks)
{
    GString *out = begin_path(canvas, path);

    append_paint(out, "fill", color);
    g_string_append(out, marks ? "/>\n" : " fill-rule=\"evenodd\"/>\n");
}

/* Scripts move by dy, since browsers do not all know baseline-shift. */
static void
append_run(GString *out, const SxTextRun *run, double size, double previous_rise)
{
    g_autofree char *escaped = g_markup_escape_text(run->string, -1);
    double rise = sx_text_run_rise(run);

    if (run->style == SX_TEXT_PLAIN && previous_rise == 0) {
        g_string_append(out, escaped);
        return;
    }
    g_string_append(out, "<tspan");
    if (run->style & SX_TEXT_ITALIC)
        g_string_append(out, " font-style=\"italic\"");
    if (run->style & SX_TEXT_BOLD)
        g_string_append(out, " font-weight=\"bold\"");
    if (rise != 0)
        append_attribute(out, "font-size", size * SX_TEXT_SCRIPT_SCALE);
    if (rise != previous_rise)
        append_attribute(out, "dy", size * (previous_rise - rise));
    g_string_append_printf(out, ">%s</tspan>", escaped);
}

static void
show_text(SxCanvas *canvas, SxText *text, SxAnchor anchor, SxColor color)
{
    GString *out = ((SvgCanvas *)canvas)->out;
    double rise = 0;

    g_string_append(out, "<text xml:space=\"preserve\"");
    if (anchor.vertical) {
        g_string_append(out, " transform=\"translate(");
        append_pair(out, anchor.at.x, anchor.at.y);
        g_string_append(out, ") rotate(-90)\"");
    } else {
        append_attribute(out, "x", anchor.at.x);
        append_attribute(out, "y", anchor.at.y);
    }
    if (anchor.align > 0)
        g_string_append_printf(out, " text-anchor=\"%s\"", anchor.align < 1 ? "middle" : "end");
    if (!g_str_equal(text->families, SX_TEXT_FAMILIES)) {
        g_autofree char *font = g_markup_printf_escaped(" font-family=\"%s\"", text->families);
        g_string_append(out, font);
    }
    append_attribute(out, "font-size", text->size);
    append_paint(out, "fill", color);
    g_string_append_c(out, '>');
    for (guint i = 0; i < text->runs->len; i++) {
        const SxTextRun *run = &g_array_index(text->runs, SxTextRun, i);

        append_run(out, run, text->size, rise);
        rise = sx_text_run_rise(run);
    }
    g_string_append(out, "</text>\n");
}

static void
show_image(SxCanvas *canvas, cairo_surface_t *image, SxRect rect)
{
    GString *out = ((SvgCanvas *)canvas)->out;
    g_autoptr(GByteArray) png = g_byte_array_new();

    cairo_surface_write_to_png_stream(image, sx_append_to_byte_array, png);

    g_autofree char *encoded = g_base64_encode(png->data, png->len);
    g_string_append(out, "<image preserveAspectRatio=\"none\"");
    append_attribute(out, "x", rect.x);
    append_attribute(out, "y", rect.y);
    append_attribute(out, "width", rect.width);
    append_attribute(out, "height", rect.height);
    if (canvas->opacity < 1)
        append_attribute(out, "opacity", canvas->opacity);
    g_string_append_printf(out, " xlink:href=\"data:image/png;base64,%s\"/>\n", encoded);
}

static void
begin_layer(SxCanvas *canvas, const char *id, const char *title)
{
    SvgCanvas *self = (SvgCanvas *)canvas;
    g_autofree char *tag = g_markup_printf_escaped(
        "<g id=\"%s\" inkscape:groupmode=\"layer\" inkscape:label=\"%s\">\n", id, title);

    self->layer_start = self->out->len;
    self->content_start = g_string_append(self->out, tag)->len;
}

static void
end_layer(SxCanvas *canvas)
{
    SvgCanvas *self = (SvgCanvas *)canvas;

    if (self->out->len == self->content_start)
        g_string_truncate(self->out, self->layer_start);
    else
        g_string_append(self->out, "</g>\n");
}

static void
finish(SxCanvas *canvas)
{
    g_string_append(((SvgCanvas *)canvas)->out, "</svg>\n");
}

SxCanvas *
sx_canvas_new_svg(GString *output, double width, double height, double unit)
{
    static const SxCanvasBackend backend = {stroke, fill,        show_text, show_image,
                                            finish, begin_layer, end_layer};
    SvgCanvas *self = sx_canvas_alloc(&backend, sizeof *self);

    self->out = output;
    g_string_append(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                            "<svg xmlns=\"http://www.w3.org/2000/svg\""
                            " xmlns:xlink=\"http://www.w3.org/1999/xlink\""
                            " xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"");
    append_attribute(output, "width", width * unit);
    append_attribute(output, "height", height * unit);
    g_string_append(output, " viewBox=\"0 0 ");
    append_pair(output, width, height);
    g_string_append(output, "\" font-family=\"" SX_TEXT_FAMILIES "\">\n");
    return &self->canvas;
}
