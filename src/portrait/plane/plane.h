/* The visible rectangle of a plot. Points on it are in plotted units: a coordinate's value, or its
 * log10 on a log axis. */
#pragma once

#include "lang/document.h"

#include <math.h>

/* The coordinate of a time axis. */
#define SX_COORDINATE_TIME G_MAXUINT

typedef struct {
    double x;
    double y;
} SxPoint;

typedef struct {
    guint coordinate;
    gboolean log;
    SxRange range;
} SxAxis;

typedef struct {
    SxAxis x;
    SxAxis y;
    double width; /* in pixels, which set how finely things are computed */
    double height;
} SxPlane;

/* The document's view, with missing ranges taken from the box, and for a named quantity from the
 * orbits as well. One variable goes against time. */
SxPlane sx_plane_from_document(SxSystem *system, double width, double height);

/* The range of an axis that shows a variable with the range @box. */
SxRange sx_plane_variable_range(SxRange box, gboolean log);

/* Whether it has pixels, and ranges that doubles can divide among them. If not, nothing is
 * drawn on it. */
gboolean sx_plane_is_usable(const SxPlane *self);

/* Whether it has a map's one variable on both axes. The vertical one is then a step later, and a
 * state lies on the diagonal. */
static inline gboolean
sx_plane_is_cobweb(const SxPlane *self, const SxModel *model)
{
    return model->is_map && model->n_variables == 1 && self->x.coordinate == 0 &&
           self->y.coordinate == 0;
}

/* Edges included. */
gboolean sx_plane_contains(const SxPlane *self, SxPoint point);

/* Pixels count from the top left corner of the rectangle. */
SxPoint sx_plane_to_pixel(const SxPlane *self, SxPoint point);
SxPoint sx_plane_from_pixel(const SxPlane *self, SxPoint pixel);
void sx_plane_from_pixels(const SxPlane *self, SxPoint *points, guint count); /* in place */

/* Whether the same coordinates are on the same kinds of scale, whatever the ranges. */
gboolean sx_plane_same_axes(const SxPlane *a, const SxPlane *b);

/* Changes @self from the coordinates of one document to those of the same names in another.
 * FALSE, with @self untouched, if there are none. */
gboolean sx_plane_translate(SxPlane *self, const SxDocument *from, const SxDocument *to);
gboolean sx_axis_translate(SxAxis *axis, const SxDocument *from, const SxDocument *to);

gboolean sx_plane_same_ranges(const SxPlane *a, const SxPlane *b);

/* Whether axes, ranges and size all agree. */
gboolean sx_plane_equal(const SxPlane *a, const SxPlane *b);

/* Pixels a plotted unit along each axis; y is negative, as pixels count downward. */
SxPoint sx_plane_scale(const SxPlane *self);

/* Pixel number @index of @count that are spread evenly over the plane. */
SxPoint sx_plane_sample(const SxPlane *self, guint index, guint count);

/* A step in plotted units of about @pixels along each axis. Its multiples make a lattice that
 * holds still while the plane pans. It is longer on a plane too large for any screen. */
SxPoint sx_plane_lattice_step(const SxPlane *self, double pixels);

/* @pixels, or more on a plane too large for any screen, so that the work stays bounded. */
double sx_plane_spacing(const SxPlane *self, double pixels);

/* The nearest of 1, 2 and 5 times a power of ten that does not exceed @length. */
double sx_round_step(double length);

static inline gboolean
sx_point_is_finite(SxPoint point)
{
    return isfinite(point.x) && isfinite(point.y);
}

static inline SxPoint
sx_point_between(SxPoint a, SxPoint b, double fraction)
{
    return (SxPoint){a.x + fraction * (b.x - a.x), a.y + fraction * (b.y - a.y)};
}

static inline double
sx_point_distance(SxPoint a, SxPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline double
sx_point_distance_to_segment(SxPoint point, SxPoint a, SxPoint b)
{
    double along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
    double square = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);

    if (along >= square)
        return sx_point_distance(point, b);
    return sx_point_distance(point, along > 0 ? sx_point_between(a, b, along / square) : a);
}
