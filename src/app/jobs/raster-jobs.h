/* Turns figures into rasters in the background. Call these from the main thread. */
#pragma once

#include "app/views/raster.h"

typedef struct SxRasterJobs SxRasterJobs;

/* Runs in the main loop, and takes @raster. */
typedef void (*SxRasterJobsDeliver)(SxRaster *raster, gpointer data);

/* An @urgent one has a higher priority, and paints on all cores. */
SxRasterJobs *sx_raster_jobs_new(gboolean urgent, SxRasterJobsDeliver deliver, gpointer data);

/* Waits for the running job. Nothing more is delivered. */
void sx_raster_jobs_free(SxRasterJobs *self);

/* Copies @figure, with @zoom and @scale as for sx_raster_new(). A request that is still waiting is
 * dropped, and one that repeats the last does nothing. */
void sx_raster_jobs_request(SxRasterJobs *self, const SxFigure *figure, double zoom, int scale);

/* Waits until every request is painted, or until the monotonic time @deadline, and delivers the
 * newest raster at once. It does not wait for one that looks like being late. */
void sx_raster_jobs_wait(SxRasterJobs *self, gint64 deadline);

/* Drops all requests, so that the next raster is of a later one. */
void sx_raster_jobs_cancel(SxRasterJobs *self);

/* Whether a raster is on its way. */
gboolean sx_raster_jobs_is_busy(SxRasterJobs *self);
