/* A figure as it was drawn, and the way between places in it and points of its axes. */
#pragma once

#include "figure/figure.h"

#include <gdk/gdk.h>

typedef struct {
    GdkTexture *texture;
    SxPortrait *portrait;
    double width;
    double height;
    SxRect area;
    SxPlane axes; /* with the area's size */
} SxRaster;

/* Draws @figure at @scale device pixels a unit. Any thread may. */
SxRaster *sx_raster_new(const SxFigure *figure, int scale);
void sx_raster_free(SxRaster *self);

/* A place counts from the figure's top left corner, and a pixel from the axes'. */
SxPoint sx_raster_place(const SxRaster *self, SxPoint point);
SxPoint sx_raster_pixel(const SxRaster *self, SxPoint place);

/* Whether @place is in the axes' rectangle or within @margin of it. */
gboolean sx_raster_contains(const SxRaster *self, SxPoint place, double margin);
