/* The rectangle that is looked at. Points on it are in plotted units: a coordinate's value,
 * or its log10 on a log axis. */
#pragma once

#include "model/system.h"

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

/* The document's view, with missing ranges taken from the box. One variable goes against time. */
SxPlane sx_plane_from_document(SxSystem *system, double width, double height);

/* Pixels count from the top left corner of the rectangle. */
SxPoint sx_plane_to_pixel(const SxPlane *self, SxPoint point);
SxPoint sx_plane_from_pixel(const SxPlane *self, SxPoint pixel);

/* Whether the same coordinates are on the same kinds of scale, whatever the ranges. */
gboolean sx_plane_same_axes(const SxPlane *a, const SxPlane *b);
