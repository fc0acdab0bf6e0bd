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
} SxFrame;

/* Draws @figure at @scale device pixels a unit. Any thread may. */
SxFrame *sx_frame_new(const SxFigure *figure, int scale);
void sx_frame_free(SxFrame *self);

/* A place counts from the figure's top left corner, and a pixel from the axes'. */
SxPoint sx_frame_place(const SxFrame *self, SxPoint point);
SxPoint sx_frame_pixel(const SxFrame *self, SxPoint place);

/* Whether @place is in the axes' rectangle or within @margin of it. */
gboolean sx_frame_contains(const SxFrame *self, SxPoint place, double margin);
