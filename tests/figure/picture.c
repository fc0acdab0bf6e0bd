#include "picture.h"

#include <math.h>

/* Allows for smoothed edges, as a share of each channel. */
#define COLOR_SLACK 0.1

Picture
picture_new(int width, int height)
{
    Picture self = {cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height)};

    self.cr = cairo_create(self.surface);
    cairo_set_source_rgb(self.cr, 1, 1, 1);
    cairo_paint(self.cr);
    return self;
}

void
picture_clear(Picture *self)
{
    g_assert_cmpint(cairo_status(self->cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(self->cr);
    cairo_surface_destroy(self->surface);
}

gboolean
picture_has_color(const Picture *self, SxPoint at, SxColor color)
{
    cairo_surface_flush(self->surface);

    const guint8 *row = cairo_image_surface_get_data(self->surface) +
                        (int)at.y * cairo_image_surface_get_stride(self->surface);
    guint32 pixel = ((const guint32 *)row)[(int)at.x];

    return fabs((pixel >> 16 & 0xff) / 255.0 - color.red) < COLOR_SLACK &&
           fabs((pixel >> 8 & 0xff) / 255.0 - color.green) < COLOR_SLACK &&
           fabs((pixel & 0xff) / 255.0 - color.blue) < COLOR_SLACK;
}

SxRect
picture_ink(const Picture *self)
{
    SxPoint lo = {INFINITY, INFINITY};
    SxPoint hi = {-INFINITY, -INFINITY};

    for (int y = 0; y < cairo_image_surface_get_height(self->surface); y++) {
        for (int x = 0; x < cairo_image_surface_get_width(self->surface); x++) {
            if (!picture_has_color(self, (SxPoint){x, y}, (SxColor){1, 1, 1})) {
                lo = (SxPoint){fmin(lo.x, x), fmin(lo.y, y)};
                hi = (SxPoint){fmax(hi.x, x + 1), fmax(hi.y, y + 1)};
            }
        }
    }
    return hi.x > 0 ? (SxRect){lo.x, lo.y, hi.x - lo.x, hi.y - lo.y} : (SxRect){0};
}

static void
on_text(GMarkupParseContext *context, const char *text, gsize length, gpointer texts,
        GError **error)
{
    const char *element = g_markup_parse_context_get_element(context);

    if (g_str_equal(element, "text") || g_str_equal(element, "tspan"))
        g_string_append_len(texts, text, (gssize)length);
}

static void
on_end(GMarkupParseContext *context, const char *element, gpointer texts, GError **error)
{
    if (g_str_equal(element, "text"))
        g_string_append_c(texts, '|');
}

char *
svg_texts(const char *svg)
{
    static const GMarkupParser parser = {.end_element = on_end, .text = on_text};
    GString *texts = g_string_new("|");
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, texts, NULL);

    g_assert_true(g_markup_parse_context_parse(context, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(context, NULL));
    g_assert_false(
        g_regex_match_simple("[\\x01-\\x09\\x0b-\\x1f]|&#x?1?.;|[ \"ML]-?(nan|inf)\\b", svg, 0, 0));
    return g_string_free(texts, FALSE);
}
