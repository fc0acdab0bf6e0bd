#include "app/raster.h"

#include <math.h>

#define STRIP_HEIGHT 100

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

/* Not cleared, since a figure begins by covering it with paper. */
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
    self->subject = sx_subject_copy(sx_subject_of_figure(figure));
    self->cloud_moves = figure->cloud_moves && figure->plot == SX_PLOT_PHASE;
    self->zoom = zoom;
    self->scale = scale;
    self->width = round(figure->width * zoom);
    self->height = round(figure->height * zoom);

    cairo_surface_t *surface = surface_new((int)self->width * scale, (int)self->height * scale);
    cairo_surface_set_device_scale(surface, scale * zoom, scale * zoom);
    cairo_t *cr = cairo_create(surface);
    SxRect area = sx_figure_draw(figure, cr, &self->axes);
    cairo_destroy(cr);

    cairo_surface_flush(surface);
    cairo_surface_set_device_scale(surface, 1, 1);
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

static cairo_surface_t *
lend(cairo_pattern_t *pattern, void *surface, cairo_surface_t *target,
     const cairo_rectangle_int_t *extents)
{
    return surface;
}

static cairo_status_t
hold(cairo_pattern_t *pattern, void *surface, const cairo_pattern_t *original)
{
    cairo_surface_reference(surface);
    return CAIRO_STATUS_SUCCESS;
}

static void
let_go(cairo_pattern_t *pattern, void *surface)
{
    cairo_surface_destroy(surface);
}

/* Of a plain pattern's pixels, a recording makes a copy of its own. */
static cairo_pattern_t *
pattern_new(cairo_surface_t *surface)
{
    cairo_pattern_t *pattern = cairo_pattern_create_raster_source(
        cairo_surface_reference(surface), CAIRO_CONTENT_COLOR_ALPHA,
        cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));

    cairo_raster_source_pattern_set_acquire(pattern, lend, NULL);
    cairo_raster_source_pattern_set_copy(pattern, hold);
    cairo_raster_source_pattern_set_finish(pattern, let_go);
    return pattern;
}

/* GTK's Cairo renderer converts a texture, pixel by pixel, each time that it draws any of it. A
 * Cairo node goes by way of a spare image, which for a strip stays in the cache. */
static GskRenderNode *
strips_new(const SxRaster *self)
{
    GtkSnapshot *snapshot = gtk_snapshot_new();
    cairo_pattern_t *pattern = pattern_new(self->surface);
    cairo_matrix_t to_pixels;

    cairo_matrix_init_scale(&to_pixels, self->scale, self->scale);
    cairo_pattern_set_matrix(pattern, &to_pixels);
    for (int top = 0; top < self->height; top += STRIP_HEIGHT) {
        float height = (float)MIN(STRIP_HEIGHT, self->height - top);
        cairo_t *cr = gtk_snapshot_append_cairo(
            snapshot, &GRAPHENE_RECT_INIT(0, (float)top, (float)self->width, height));

        cairo_set_source(cr, pattern);
        cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    cairo_pattern_destroy(pattern);
    return gtk_snapshot_free_to_node(snapshot);
}

GskRenderNode *
sx_raster_node_new(const SxRaster *self, GskRenderer *renderer)
{
    if (GSK_IS_CAIRO_RENDERER(renderer))
        return strips_new(self);

    g_autoptr(GdkTexture) texture = texture_new(self->surface);
    return gsk_texture_node_new(texture,
                                &GRAPHENE_RECT_INIT(0, 0, (float)self->width, (float)self->height));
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
