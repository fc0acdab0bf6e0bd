#include "figure/canvas/pixels.h"

#include <math.h>

/* A clip whose extents span the image passes as a band. */
static gboolean
find_rows(SxPixels *self, cairo_t *cr)
{
    SxPoint lo;
    SxPoint hi;

    cairo_clip_extents(cr, &lo.x, &lo.y, &hi.x, &hi.y);
    self->top = (int)lround(self->origin.y + self->scale * lo.y);
    self->bottom = (int)lround(self->origin.y + self->scale * hi.y);
    return (hi.x - lo.x) * self->scale > self->size[0] - 0.5 && self->top >= 0 &&
           self->top < self->bottom && self->bottom <= self->size[1];
}

gboolean
sx_pixels_init(SxPixels *self, cairo_t *cr)
{
    cairo_surface_t *surface = cairo_get_group_target(cr);
    cairo_matrix_t matrix;
    SxPoint scale;
    SxPoint offset;

    if (cairo_status(cr) != CAIRO_STATUS_SUCCESS ||
        cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_IMAGE ||
        cairo_get_operator(cr) != CAIRO_OPERATOR_OVER)
        return FALSE;
    cairo_get_matrix(cr, &matrix);
    cairo_surface_get_device_scale(surface, &scale.x, &scale.y);
    cairo_surface_get_device_offset(surface, &offset.x, &offset.y);

    cairo_format_t format = cairo_image_surface_get_format(surface);
    *self = (SxPixels){
        surface,
        {cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface)},
        cairo_image_surface_get_stride(surface) / 4,
        matrix.xx * scale.x,
        {matrix.x0 * scale.x + offset.x, matrix.y0 * scale.y + offset.y},
        sx_vectors_choose(),
    };
    return (format == CAIRO_FORMAT_ARGB32 || format == CAIRO_FORMAT_RGB24) && matrix.xy == 0 &&
           matrix.yx == 0 && matrix.yy * scale.y == self->scale && find_rows(self, cr);
}

guint32 *
sx_pixels_begin(const SxPixels *self)
{
    cairo_surface_flush(self->surface);
    return (guint32 *)cairo_image_surface_get_data(self->surface);
}

void
sx_pixels_end(const SxPixels *self)
{
    cairo_surface_mark_dirty(self->surface);
}
