#include "app/raster.h"

#include <math.h>

static GdkTexture *
texture_new(cairo_surface_t *surface)
{
    int height = cairo_image_surface_get_height(surface);
    gsize stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels = g_bytes_new_with_free_func(
        cairo_image_surface_get_data(surface), stride * height,
        (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference(surface));

    return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height,
                                  GDK_MEMORY_DEFAULT, pixels, stride);
}

SxRaster *
sx_raster_new(const SxFigure *figure, double zoom, int scale)
{
    SxRaster *self = g_new0(SxRaster, 1);

    self->plot = figure->plot;
    self->portrait = sx_portrait_ref(figure->portrait);
    self->subject = sx_subject_copy(sx_subject_of_figure(figure));
    self->cloud_moves = figure->cloud_moves && figure->plot == SX_PLOT_PHASE;
    self->zoom = zoom;
    self->width = round(figure->width * zoom);
    self->height = round(figure->height * zoom);

    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)self->width * scale, (int)self->height * scale);
    cairo_surface_set_device_scale(surface, scale * zoom, scale * zoom);
    cairo_t *cr = cairo_create(surface);
    SxRect area = sx_figure_draw(figure, cr, &self->axes);
    cairo_destroy(cr);

    cairo_surface_flush(surface);
    cairo_surface_set_device_scale(surface, scale, scale);
    self->surface = surface;
    self->area = (SxRect){zoom * area.x, zoom * area.y, zoom * area.width, zoom * area.height};
    return self;
}

void
sx_raster_free(SxRaster *self)
{
    cairo_surface_destroy(self->surface);
    sx_portrait_unref(self->portrait);
    sx_subject_clear(&self->subject);
    g_free(self);
}

/* GTK's Cairo renderer converts a texture, pixel by pixel, each time that it draws any of it. */
GskRenderNode *
sx_raster_node_new(const SxRaster *self, GskRenderer *renderer)
{
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)self->width, (float)self->height);

    if (!GSK_IS_CAIRO_RENDERER(renderer)) {
        g_autoptr(GdkTexture) texture = texture_new(self->surface);
        return gsk_texture_node_new(texture, &bounds);
    }

    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(cr, self->surface, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);

    /* The node outlives the raster, and Cairo would copy the pixels for it. */
    static const cairo_user_data_key_t source = {0};
    cairo_surface_set_user_data(gsk_cairo_node_get_surface(node), &source,
                                cairo_surface_reference(self->surface),
                                (cairo_destroy_func_t)cairo_surface_destroy);
    return node;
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
