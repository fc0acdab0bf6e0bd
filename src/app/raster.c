#include "app/raster.h"

#include <math.h>

static GdkTexture *
texture_take_surface(cairo_surface_t *surface)
{
    int height = cairo_image_surface_get_height(surface);
    gsize stride = cairo_image_surface_get_stride(surface);

    cairo_surface_flush(surface);
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, surface);
    return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height,
                                  GDK_MEMORY_DEFAULT, pixels, stride);
}

SxRaster *
sx_raster_new(const SxFigure *figure, int scale)
{
    SxRaster *self = g_new0(SxRaster, 1);
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)ceil(figure->width * scale), (int)ceil(figure->height * scale));

    cairo_surface_set_device_scale(surface, scale, scale);
    cairo_t *cr = cairo_create(surface);
    self->area = sx_figure_draw(figure, cr, &self->axes);
    cairo_destroy(cr);

    self->texture = texture_take_surface(surface);
    self->portrait = sx_portrait_ref(figure->portrait);
    self->width = figure->width;
    self->height = figure->height;
    self->axes.width = self->area.width;
    self->axes.height = self->area.height;
    return self;
}

void
sx_raster_free(SxRaster *self)
{
    g_object_unref(self->texture);
    sx_portrait_unref(self->portrait);
    g_free(self);
}

SxPoint
sx_raster_place(const SxRaster *self, SxPoint point)
{
    SxPoint pixel = sx_plane_to_pixel(&self->axes, point);

    return (SxPoint){pixel.x + self->area.x, pixel.y + self->area.y};
}

SxPoint
sx_raster_pixel(const SxRaster *self, SxPoint place)
{
    return (SxPoint){place.x - self->area.x, place.y - self->area.y};
}

gboolean
sx_raster_contains(const SxRaster *self, SxPoint place, double margin)
{
    SxPoint pixel = sx_raster_pixel(self, place);

    return pixel.x >= -margin && pixel.x <= self->area.width + margin && pixel.y >= -margin &&
           pixel.y <= self->area.height + margin;
}
