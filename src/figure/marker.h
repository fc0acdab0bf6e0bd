/* The shapes of point markers and arrowheads. */
#pragma once

#include "figure/canvas/canvas.h"

#define SX_MARKER_RADIUS 4.6
#define SX_MARKER_START_RADIUS 2.7

typedef enum {
    SX_MARKER_NONE,
    SX_MARKER_START,
    SX_MARKER_FILLED,
    SX_MARKER_OPEN,
    SX_MARKER_HALF,
    SX_MARKER_DOTTED,
    SX_MARKER_DIAMOND,
    SX_MARKER_FILLED_SQUARE,
    SX_MARKER_OPEN_SQUARE,
    SX_MARKER_SPOT,
    SX_MARKER_CROSS,
    SX_MARKER_TRIANGLE, /* these three are for observations */
    SX_MARKER_WEDGE,
    SX_MARKER_LOZENGE,
    SX_MARKER_BAND, /* a double line; on the plot, see sx_style_band_core() */
    SX_MARKER_HEAT, /* a density's scale, in the legend */
    SX_N_MARKERS,
} SxMarker;

void sx_marker_draw(SxCanvas *canvas, SxMarker marker, SxPoint at, SxColor color, SxColor paper);

/* Adds a head centred on @at to the path. @direction is a unit vector. */
void sx_arrowhead_outline(SxCanvas *canvas, SxPoint at, SxPoint direction, double length);
