/* Turns figures into rasters in the background. Call these from the main thread. */
#pragma once

#include "app/views/raster.h"

typedef struct SxPainter SxPainter;

/* Runs in the main loop, and takes @raster. */
typedef void (*SxPainterDeliver)(SxRaster *raster, gpointer data);

/* An @urgent one has a higher priority, and paints on all cores. */
SxPainter *sx_painter_new(gboolean urgent, SxPainterDeliver deliver, gpointer data);

/* Waits for the running job. Nothing more is delivered. */
void sx_painter_free(SxPainter *self);

/* Copies @figure, to be drawn as by sx_raster_new(). A request that is still waiting is
 * dropped, and one that repeats the last does nothing. */
void sx_painter_request(SxPainter *self, const SxFigure *figure, double zoom, int scale);

/* Waits until every request is painted, or until the monotonic time @deadline, and delivers the
 * newest raster at once. It does not wait for one that looks like being late. */
void sx_painter_await(SxPainter *self, gint64 deadline);

/* Drops all requests, so that the next raster is of a later one. */
void sx_painter_forget(SxPainter *self);

/* Whether a raster is on its way. */
gboolean sx_painter_is_busy(SxPainter *self);
