/* What the tests of the plane share. */
#pragma once

#include "analysis/plane/curve.h"

#define WIDTH 800
#define HEIGHT 600

static inline SxPlane
plane_of(double left, double right, double bottom, double top)
{
    return (SxPlane){{0, FALSE, {left, right}}, {1, FALSE, {bottom, top}}, WIDTH, HEIGHT};
}

static inline SxProjection *
projection_of(SxSystem *system)
{
    SxPlane plane = sx_plane_from_document(system, WIDTH, HEIGHT);

    return sx_projection_new(system, &plane);
}

static inline SxPoint
point_of(const GArray *curve, guint index)
{
    return g_array_index(curve, SxPoint, index);
}

static inline SxPoint
last_of(const GArray *curve)
{
    return point_of(curve, curve->len - 1);
}

/* In pixels. */
static inline double
length_of(const GPtrArray *curves, const SxPlane *plane)
{
    double length = 0;

    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        for (guint i = 1; i < curve->len; i++)
            length += sx_point_distance(sx_plane_to_pixel(plane, point_of(curve, i - 1)),
                                        sx_plane_to_pixel(plane, point_of(curve, i)));
    }
    return length;
}

#define assert_passes(curves, plane, x, y)                                                         \
    g_assert_cmpfloat(sx_curves_distance(curves, plane, (SxPoint){x, y}), <, 0.25)
