/* Runs jobs on the thread pool, one at a time, and hands their results to the main loop. The
 * newest wins: a job replaces one that has not begun, and a result replaces one that has not been
 * handed over. Everything that the window does in the background has such a queue.
 *
 * A job is a struct that holds its own copy of the input, and room for the result. */
#pragma once

#include "base/thread-pool.h"

#include <gio/gio.h>

typedef struct SxJobQueue SxJobQueue;

typedef struct {
    /* Runs on a thread of the pool, and returns whether there is a result to hand over. */
    gboolean (*run)(gpointer job, GCancellable *cancellable);
    GDestroyNotify free; /* runs on any thread */
} SxJobFuncs;

/* Runs in the main loop, but never for a job that was cancelled. It may free the queue. */
typedef void (*SxJobDone)(gpointer job, gpointer data);

/* @done may be NULL if no job has a result. */
SxJobQueue *sx_job_queue_new(const SxJobFuncs *funcs, SxPriority priority, SxJobDone done,
                             gpointer data);

/* Cancels, and does not wait. If jobs borrow anything, call sx_job_queue_wait() first. */
void sx_job_queue_free(SxJobQueue *self);

/* Takes @job. One that is running goes on, so that a drag shows results while it lasts.
 * This and the next three may also be called from a job of the same or a higher priority. */
void sx_job_queue_submit(SxJobQueue *self, gpointer job);

/* Cancels the running job, and drops the waiting job and any result. */
void sx_job_queue_cancel(SxJobQueue *self);

/* No job begins before the monotonic time @until. 0 lifts the hold. */
void sx_job_queue_hold(SxJobQueue *self, gint64 until);

/* Whether a result is on its way. */
gboolean sx_job_queue_is_busy(SxJobQueue *self);

/* Blocks until no job is left or until the monotonic time @deadline, and hands over the result
 * at once. It does not wait for a job that will be late if it takes as long as the last one. */
void sx_job_queue_wait(SxJobQueue *self, gint64 deadline);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxJobQueue, sx_job_queue_free)
