/* What the tests of the plane share. */
#pragma once

#include "portrait/portrait.h"
#include "support/support.h"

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

/* Of a closed curve. */
static inline double
enclosed_area(const GArray *curve)
{
    double area = 0;

    g_assert_cmpfloat(sx_point_distance(point_of(curve, 0), last_of(curve)), ==, 0);
    for (guint i = 1; i < curve->len; i++)
        area += (point_of(curve, i).x - point_of(curve, i - 1).x) *
                (point_of(curve, i).y + point_of(curve, i - 1).y) / 2;
    return fabs(area);
}

/* By the even-odd rule. */
static inline gboolean
encloses(const GPtrArray *outline, double x, double y)
{
    gboolean inside = FALSE;

    for (guint c = 0; c < outline->len; c++) {
        const GArray *curve = outline->pdata[c];
        for (guint i = 1; i < curve->len; i++) {
            SxPoint a = point_of(curve, i - 1);
            SxPoint b = point_of(curve, i);
            inside ^= (a.y > y) != (b.y > y) && x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
        }
    }
    return inside;
}

/* @plane may be NULL for the document's. */
static inline SxPortrait *
portrait_for(const char *text, const SxPlane *plane, SxStage stage, SxPortrait *previous)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxPlane own = sx_plane_from_document(system, WIDTH, HEIGHT);
    g_autoptr(SxPortrait) start = sx_portrait_new(system, plane ? plane : &own, 0, previous);
    SxPortrait *portrait = sx_portrait_advance(start, stage, NULL);

    g_assert_true(sx_portrait_has_stage(portrait, stage));
    return portrait;
}

#define assert_passes(curves, plane, x, y)                                                         \
    g_assert_cmpfloat(sx_curves_distance(curves, plane, (SxPoint){x, y}), <, 0.25)
