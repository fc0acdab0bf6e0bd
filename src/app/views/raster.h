/* A rendered figure, with the conversions between three kinds of coordinates. A "place" is in the
 * widget's coordinates, a "pixel" is in figure units from the top left corner of the axes, and a
 * "point" is in plotted units. */
#pragma once

#include "figure/figure.h"
#include "figure/page/notes.h"
#include "figure/plots/space.h"

#include <gtk/gtk.h>

/* Markers on the frame reach this far beyond it. */
#define SX_RASTER_EDGE 6.0

typedef struct {
    cairo_surface_t *surface;
    SxPlot plot;
    SxPortrait *portrait;
    SxParameterResults results;
    gboolean cloud_moves; /* so it is not in the picture */
    double zoom;          /* of a widget's units to one of the figure's */
    int scale;            /* of the surface's pixels to a widget's unit */
    double width;
    double height;
    SxRect area;  /* of the axes, in places */
    SxPlane axes; /* with the area's size in pixels */
    SxNoteMap *notes;
} SxRaster;

/* An unpainted raster for @figure, magnified by @zoom and at @scale device pixels to a unit of the
 * widget. Any thread may then paint it. */
SxRaster *sx_raster_new(const SxFigure *figure, double zoom, int scale);
void sx_raster_paint(SxRaster *self, const SxFigure *figure);
void sx_raster_free(SxRaster *self);

SxPoint sx_raster_place(const SxRaster *self, SxPoint point);
SxPoint sx_raster_pixel(const SxRaster *self, SxPoint place);

/* These go to the nearest place in the axes' rectangle. */
SxPoint sx_raster_pixel_inside(const SxRaster *self, SxPoint place);
SxPoint sx_raster_point(const SxRaster *self, SxPoint place);

/* Whether @place is in the axes' rectangle or within @margin of it. */
gboolean sx_raster_contains(const SxRaster *self, SxPoint place, double margin);

/* The geometry of a plot, and of a 3-D view. A canvas has the figure's units: places divided by the
 * zoom. */
SxFrame sx_raster_get_frame(const SxRaster *self);
SxSpace *sx_raster_space_new(const SxRaster *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxRaster, sx_raster_free)
