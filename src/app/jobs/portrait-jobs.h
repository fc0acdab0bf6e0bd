/* Computes a session's portraits in the background, with a job queue for each stage. Call these
 * from the main thread. */
#pragma once

#include "portrait/portrait.h"

typedef struct SxPortraitJobs SxPortraitJobs;

/* Runs in the main loop whenever there is a better portrait. */
typedef void (*SxPortraitJobsDeliver)(SxPortrait *portrait, gpointer data);

SxPortraitJobs *sx_portrait_jobs_new(SxPortraitJobsDeliver deliver, gpointer data);

/* Cancels what is running and waits for it to end. Nothing more is delivered. */
void sx_portrait_jobs_free(SxPortraitJobs *self);

void sx_portrait_jobs_request(SxPortraitJobs *self, SxSystem *system, const SxPlane *plane);

/* Waits until the first stage has answered every request, or until the monotonic time @deadline,
 * and delivers what it has made at once. It does not wait for a job that looks like being late. */
void sx_portrait_jobs_wait(SxPortraitJobs *self, gint64 deadline);

/* The stages from @first on start no job before the monotonic time @deadline; 0 lets them go. */
void sx_portrait_jobs_hold(SxPortraitJobs *self, SxStage first, gint64 deadline);

/* Drops all requests and results, so that nothing of one model stands in for another. */
void sx_portrait_jobs_cancel(SxPortraitJobs *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPortraitJobs, sx_portrait_jobs_free)
