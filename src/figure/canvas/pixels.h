/* The image under a Cairo context, for the line and polygon rasterizers to write to. */
#pragma once

#include "base/lanes.h"
#include "figure/canvas/canvas.h"

typedef struct {
    cairo_surface_t *surface;
    int size[2];
    int stride; /* in pixels */
    double scale;
    SxPoint origin;
    SxVectors vectors;
    int top; /* the rows from this up to the bottom may be touched */
    int bottom;
} SxPixels;

/* FALSE unless @cr paints plainly on a colour image: only scaled and moved, and clipped to
 * nothing but a band of rows. */
gboolean sx_pixels_init(SxPixels *self, cairo_t *cr);

/* Write only between these two. */
guint32 *sx_pixels_begin(const SxPixels *self);
void sx_pixels_end(const SxPixels *self);

/* -1 or 1 if a point at the height @y is more than @reach above or below those rows, else 0. */
static inline int
sx_pixels_side(const SxPixels *self, double y, double reach)
{
    return (y > self->bottom + reach) - (y < self->top - reach);
}

static inline SxPoint
sx_pixels_place(const SxPixels *self, const cairo_path_data_t *point)
{
    return (SxPoint){self->origin.x + self->scale * point->point.x,
                     self->origin.y + self->scale * point->point.y};
}
