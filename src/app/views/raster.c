#include "app/views/raster.h"

#include <math.h>

/* The pixels are not cleared, since a figure begins by painting its background. */
static cairo_surface_t *
surface_new(int width, int height)
{
    static const cairo_user_data_key_t key = {0};
    guchar *pixels = g_malloc_n((gsize)width * height, sizeof(guint32));
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        pixels, CAIRO_FORMAT_ARGB32, width, height, width * (int)sizeof(guint32));

    if (cairo_surface_set_user_data(surface, &key, pixels, g_free) != CAIRO_STATUS_SUCCESS)
        g_free(pixels);
    return surface;
}

SxRaster *
sx_raster_new(const SxFigure *figure, double zoom, int scale)
{
    SxRaster *self = g_new0(SxRaster, 1);

    self->plot = figure->plot;
    self->portrait = sx_portrait_ref(figure->portrait);
    self->results = sx_parameter_results_copy(figure->results);
    self->cloud_moves =
        figure->cloud_moves && (figure->plot == SX_PLOT_PHASE || figure->plot == SX_PLOT_SPACE);
    self->notes = sx_note_map_new();
    self->zoom = zoom;
    self->scale = scale;
    self->width = round(figure->width * zoom);
    self->height = round(figure->height * zoom);

    self->surface = surface_new((int)self->width * scale, (int)self->height * scale);
    return self;
}

void
sx_raster_paint(SxRaster *self, const SxFigure *figure)
{
    cairo_surface_t *surface = self->surface;
    double zoom = self->zoom;
    SxFigure noted = *figure;

    noted.notes = self->notes;
    cairo_surface_set_device_scale(surface, self->scale * zoom, self->scale * zoom);
    cairo_t *cr = cairo_create(surface);
    SxRect area = sx_figure_draw(&noted, cr, &self->axes);
    cairo_destroy(cr);

    cairo_surface_flush(surface);
    cairo_surface_set_device_scale(surface, 1, 1);
    self->area = (SxRect){zoom * area.x, zoom * area.y, zoom * area.width, zoom * area.height};
}

void
sx_raster_free(SxRaster *self)
{
    cairo_surface_destroy(self->surface);
    sx_note_map_free(self->notes);
    sx_portrait_unref(self->portrait);
    sx_parameter_results_clear(&self->results);
    g_free(self);
}

SxPoint
sx_raster_place(const SxRaster *self, SxPoint point)
{
    SxPoint pixel = sx_plane_to_pixel(&self->axes, point);

    return (SxPoint){self->zoom * pixel.x + self->area.x, self->zoom * pixel.y + self->area.y};
}

SxPoint
sx_raster_pixel(const SxRaster *self, SxPoint place)
{
    return (SxPoint){(place.x - self->area.x) / self->zoom, (place.y - self->area.y) / self->zoom};
}

SxPoint
sx_raster_pixel_inside(const SxRaster *self, SxPoint place)
{
    SxPoint pixel = sx_raster_pixel(self, place);

    return (SxPoint){CLAMP(pixel.x, 0, self->axes.width), CLAMP(pixel.y, 0, self->axes.height)};
}

SxPoint
sx_raster_point(const SxRaster *self, SxPoint place)
{
    return sx_plane_from_pixel(&self->axes, sx_raster_pixel_inside(self, place));
}

gboolean
sx_raster_contains(const SxRaster *self, SxPoint place, double margin)
{
    SxPoint pixel = sx_raster_pixel(self, place);

    return pixel.x >= -margin && pixel.x <= self->axes.width + margin && pixel.y >= -margin &&
           pixel.y <= self->axes.height + margin;
}

SxFrame
sx_raster_get_frame(const SxRaster *self)
{
    SxRect area = {self->area.x / self->zoom, self->area.y / self->zoom, self->axes.width,
                   self->axes.height};

    return (SxFrame){area, self->axes.x.range, self->axes.y.range};
}

SxSpace *
sx_raster_space_new(const SxRaster *self)
{
    return sx_space_new(self->portrait, sx_raster_get_frame(self).area);
}
