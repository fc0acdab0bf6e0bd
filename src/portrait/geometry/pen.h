/* Turns a stream of points into curves that are thinned, and cut to a plane and a margin. */
#pragma once

#include "portrait/plane/plane.h"

/* In pixels: how far the segments that are kept may lie from the true curve. */
#define SX_PEN_TOLERANCE 0.2

/* Its fields are its own. Points are in pixels. */
typedef struct {
    const SxPlane *plane;
    SxPoint lo; /* the corners of what is kept */
    SxPoint hi;
    GPtrArray *curves;
    GArray *curve; /* the one being drawn, or NULL; it has room beyond its points */
    guint n_points;
    SxPoint last; /* the last point given; not finite if the pen is up */
    SxPoint anchor;
    SxPoint tip;  /* the curve's last point, which the next one may replace */
    double error; /* bounds the distance of the curve from the segment anchor–tip */
} SxPen;

/* @margin is a share of the plane's size. */
void sx_pen_init(SxPen *self, const SxPlane *plane, double margin);

/* A point that is not finite lifts the pen. */
void sx_pen_line_to(SxPen *self, SxPoint pixel);

/* The same along an arc that lies up to @stray from the line, which leaves less for thinning. */
void sx_pen_bend_to(SxPen *self, SxPoint pixel, double stray);
void sx_pen_lift(SxPen *self);

/* Whether the points lie beyond one edge of what is kept, all by more than @clearance. */
gboolean sx_pen_is_beyond(const SxPen *self, const SxPoint *pixels, guint count, double clearance);

/* Returns the curves, in plotted units. */
GPtrArray *sx_pen_finish(SxPen *self);
