/* Builds curves from a stream of points. It simplifies them, and clips them to a plane with a
 * margin. */
#pragma once

#include "portrait/plane/plane.h"

/* A curve is a GArray of finite SxPoint, in the direction of the flow where it has one; one of a
 * single point is a dot. "Curves"
 * are a GPtrArray of those. These return empty ones. */
GArray *sx_curve_new(void);
GPtrArray *sx_curves_new(void);

/* In pixels: how far the segments that are kept may lie from the true curve. */
#define SX_CURVE_TOLERANCE 0.2

/* A rectangle to which segments are clipped, by its corners. */
typedef struct {
    SxPoint lo;
    SxPoint hi;
} SxClipWindow;

/* Whether the points lie beyond one edge, all by more than @clearance. */
gboolean sx_clip_window_excludes(const SxClipWindow *self, const SxPoint *points, guint count,
                                 double clearance);

/* Cohen–Sutherland clipping. FALSE if nothing is left, or if an end is not finite. */
gboolean sx_clip_window_cut(const SxClipWindow *self, SxPoint ends[2]);

/* Its fields are private. Points are in pixels. */
typedef struct {
    const SxPlane *plane;
    SxClipWindow window;
    GPtrArray *curves;
    GArray *curve; /* the one being drawn, or NULL; it has room beyond its points */
    guint n_points;
    SxPoint last; /* the last point given; not finite after a break */
    SxPoint anchor;
    SxPoint tip;  /* the curve's last point, which the next one may replace */
    double error; /* bounds the distance of the curve from the segment anchor–tip */
} SxCurveBuilder;

/* @margin is a share of the plane's size. */
void sx_curve_builder_init(SxCurveBuilder *self, const SxPlane *plane, double margin);

/* A point that is not finite breaks the curve. */
void sx_curve_builder_line_to(SxCurveBuilder *self, SxPoint pixel);

/* The same for an arc that lies up to @deviation from the line, which leaves less tolerance for
 * simplifying. */
void sx_curve_builder_arc_to(SxCurveBuilder *self, SxPoint pixel, double deviation);
void sx_curve_builder_break(SxCurveBuilder *self);

/* Returns the curves, in plotted units. */
GPtrArray *sx_curve_builder_finish(SxCurveBuilder *self);
