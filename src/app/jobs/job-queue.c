#include "app/jobs/job-queue.h"

/* It is counted, since a cancelled job may outlive the queue's owner. */
struct SxJobQueue {
    const SxJobFuncs *funcs;
    SxPriority priority;
    SxJobDone done;
    gpointer data;
    GSource *result_ready;

    GMutex lock; /* guards all that follows */
    GCond changed;
    gboolean has_thread;
    gint64 held_until;
    gpointer waiting;
    GCancellable *running; /* of the running job, or NULL */
    gpointer finished;
    gint64 began;
    GTimeSpan last_duration;
};

static void
free_job(const SxJobFuncs *funcs, gpointer job)
{
    if (job)
        funcs->free(job);
}

static void
finalize(gpointer data)
{
    SxJobQueue *self = data;

    g_source_unref(self->result_ready);
    g_cond_clear(&self->changed);
    g_mutex_clear(&self->lock);
}

/* Waits until the queue is no longer held. Returns NULL if there is no job, to free the thread. */
static gpointer
begin_job(SxJobQueue *self, GCancellable *cancellable)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    while (self->waiting && g_get_monotonic_time() < self->held_until)
        g_cond_wait_until(&self->changed, &self->lock, self->held_until);
    self->began = g_get_monotonic_time();
    self->has_thread = self->waiting != NULL;
    self->running = self->waiting ? cancellable : NULL;
    return g_steal_pointer(&self->waiting);
}

static void
end_job(SxJobQueue *self, gpointer job, gboolean has_result)
{
    gpointer dropped = job;

    g_mutex_lock(&self->lock);
    if (has_result && !g_cancellable_is_cancelled(self->running)) {
        dropped = self->finished;
        self->finished = job;
        g_source_set_ready_time(self->result_ready, 0);
    }
    self->running = NULL;
    self->last_duration = g_get_monotonic_time() - self->began;
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);
    free_job(self->funcs, dropped);
}

static void
run_jobs(gpointer data)
{
    SxJobQueue *self = data;

    for (;;) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        gpointer job = begin_job(self, cancellable);

        if (!job)
            break;
        end_job(self, job, self->funcs->run(job, cancellable));
    }
    g_atomic_rc_box_release_full(self, finalize);
}

static gboolean
hand_over(gpointer data)
{
    SxJobQueue *self = data;
    const SxJobFuncs *funcs = self->funcs;

    g_mutex_lock(&self->lock);
    gpointer job = g_steal_pointer(&self->finished);
    g_source_set_ready_time(self->result_ready, -1);
    g_mutex_unlock(&self->lock);
    if (job)
        self->done(job, self->data);
    free_job(funcs, job);
    return G_SOURCE_CONTINUE;
}

static gboolean
dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

SxJobQueue *
sx_job_queue_new(const SxJobFuncs *funcs, SxPriority priority, SxJobDone done, gpointer data)
{
    static const GSourceFuncs at_ready_time = {.dispatch = dispatch};
    SxJobQueue *self = g_atomic_rc_box_new(SxJobQueue);

    *self = (SxJobQueue){funcs, priority, done, data,
                         g_source_new((GSourceFuncs *)&at_ready_time, sizeof(GSource))};
    g_source_set_callback(self->result_ready, hand_over, self, NULL);
    g_source_attach(self->result_ready, NULL);
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
    return self;
}

void
sx_job_queue_free(SxJobQueue *self)
{
    sx_job_queue_cancel(self);
    g_source_destroy(self->result_ready);
    g_atomic_rc_box_release_full(self, finalize);
}

void
sx_job_queue_submit(SxJobQueue *self, gpointer job)
{
    g_mutex_lock(&self->lock);
    gpointer replaced = self->waiting;
    gboolean had_thread = self->has_thread;
    self->waiting = job;
    self->has_thread = TRUE;
    g_mutex_unlock(&self->lock);

    if (!had_thread)
        sx_thread_pool_start(self->priority, run_jobs, g_atomic_rc_box_acquire(self));
    free_job(self->funcs, replaced);
}

void
sx_job_queue_cancel(SxJobQueue *self)
{
    g_mutex_lock(&self->lock);
    gpointer waiting = g_steal_pointer(&self->waiting);
    gpointer finished = g_steal_pointer(&self->finished);
    g_cancellable_cancel(self->running);
    g_cond_broadcast(&self->changed);
    g_mutex_unlock(&self->lock);

    free_job(self->funcs, waiting);
    free_job(self->funcs, finished);
}

void
sx_job_queue_hold(SxJobQueue *self, gint64 until)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (until < self->held_until)
        g_cond_broadcast(&self->changed);
    self->held_until = until;
}

gboolean
sx_job_queue_is_busy(SxJobQueue *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return self->waiting || self->finished ||
           (self->running && !g_cancellable_is_cancelled(self->running));
}

static gint64
expected_end(const SxJobQueue *self)
{
    return (self->running ? self->began : g_get_monotonic_time()) + self->last_duration;
}

void
sx_job_queue_wait(SxJobQueue *self, gint64 deadline)
{
    g_mutex_lock(&self->lock);
    while ((self->waiting || self->running) && expected_end(self) < deadline &&
           g_cond_wait_until(&self->changed, &self->lock, deadline))
        continue;
    g_mutex_unlock(&self->lock);
    hand_over(self);
}
