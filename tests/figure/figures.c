#include "figures.h"

#include "support/support.h"

#include <string.h>

SxPortrait *
portrait_of(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxPlane plane = sx_plane_from_document(system, 600, 450);

    return sx_portrait_compute(system, &plane, 0, 0, NULL);
}

SxFigure
figure_of(SxPlot plot, SxPortrait *portrait)
{
    return (SxFigure){plot, portrait, sx_theme_get(FALSE), 700, 600};
}

char *
svg_of(const SxFigure *figure, SxPlane *drawn)
{
    GString *svg = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(svg, figure->width, figure->height, 1);

    sx_figure_paint(figure, canvas, drawn);
    sx_canvas_free(canvas);
    return g_string_free(svg, FALSE);
}

gboolean
says(const SxFigure *figure, const char *words)
{
    g_autofree char *svg = svg_of(figure, NULL);
    g_autofree char *texts = svg_texts(svg);

    return strstr(texts, words) != NULL;
}

SxPoint
near(SxRect area, const SxPlane *plane, SxPoint point, double dx, double dy)
{
    SxPoint pixel = sx_plane_to_pixel(plane, point);

    return (SxPoint){area.x + pixel.x + dx, area.y + pixel.y + dy};
}

gboolean
has_layer(const SxFigure *figure, const char *id)
{
    g_autofree char *svg = svg_of(figure, NULL);
    g_autofree char *attribute = g_strdup_printf("id=\"%s\"", id);

    return strstr(svg, attribute) != NULL;
}

gboolean
shows_color(const SxFigure *figure, SxPoint point, SxColor color)
{
    g_auto(Picture) picture = picture_new((int)figure->width, (int)figure->height);
    SxPlane plane;
    SxRect area = sx_figure_draw(figure, picture.cr, &plane);

    return picture_has_color(&picture, near(area, &plane, point, 0, 0), color);
}

char *
text_of(GBytes *bytes)
{
    g_assert_nonnull(bytes);

    char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_bytes_unref(bytes);
    return text;
}
