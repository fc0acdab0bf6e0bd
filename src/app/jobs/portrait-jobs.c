#include "app/jobs/portrait-jobs.h"

#include "app/jobs/job-queue.h"

/* A job for an older request may still finish, since cancelling every one would freeze the picture
 * during a drag. It is cancelled when it exceeds its stage's time limit, which then doubles, or
 * when no request has come for IDLE_TIME. */
#define MIN_TIME_LIMIT (300 * G_TIME_SPAN_MILLISECOND)
#define MAX_TIME_LIMIT (20 * G_TIME_SPAN_SECOND)
#define IDLE_TIME (250 * G_TIME_SPAN_MILLISECOND)
#define WATCHDOG_INTERVAL_MS 50

/* Requests that come closer together than this are a drag. Results of later stages are then shown
 * along with the next quick one, so that they cost no extra frames. */
#define DRAG_GAP (40 * G_TIME_SPAN_MILLISECOND)

/* The deep stage takes every core, so it waits for a pause that is longer than any slow frame.
 * During a drag it starts only at intervals, and only if one of its layers is shown. */
#define PAUSE (150 * G_TIME_SPAN_MILLISECOND)
#define DEEP_INTERVAL_IN_DRAG (120 * G_TIME_SPAN_MILLISECOND)

/* A job takes its input when it begins, so that it builds on the newest portrait. */
typedef struct {
    SxPortraitJobs *owner;
    SxStage stage;
    SxSystem *system;
    SxPlane plane;
    gint64 requested;
    SxPortrait *base; /* the newest portrait when it began, or NULL */
    GCancellable *cancellable;
} Job;

typedef struct {
    SxJobQueue *queue;
    const Job *running;
    gint64 began;
    GTimeSpan time_limit;
} Stage;

struct SxPortraitJobs {
    SxPortraitJobsDeliver deliver;
    gpointer data;
    guint watchdog;
    guint late_delivery;

    /* Held while results merge. The main thread never takes it, and so never waits for a merge. */
    GMutex merging;

    GMutex lock; /* guards all that follows */
    Stage stages[SX_N_STAGES];
    SxSystem *system;
    SxPlane plane;
    gint64 requested;
    gint64 deep_held_until;
    SxPortrait *newest;
};

static void
job_free(gpointer data)
{
    Job *job = data;

    g_clear_pointer(&job->system, sx_system_unref);
    g_clear_pointer(&job->base, sx_portrait_unref);
    g_free(job);
}

static void
submit(SxPortraitJobs *self, SxStage stage)
{
    sx_job_queue_submit(self->stages[stage].queue, g_memdup2(&(Job){self, stage}, sizeof(Job)));
}

static SxPortrait *
ref_newest(SxPortraitJobs *self)
{
    return self->newest ? sx_portrait_ref(self->newest) : NULL;
}

static void
update_deep_hold(SxPortraitJobs *self)
{
    const Stage *deep = &self->stages[SX_STAGE_DEEP];
    gint64 start = self->requested + PAUSE;

    if (self->newest && sx_portrait_shows_deep_layer(self->newest))
        start = MIN(start, deep->began + DEEP_INTERVAL_IN_DRAG);
    sx_job_queue_hold(deep->queue, MAX(start, self->deep_held_until));
}

/* The quick stage starts from the request, and each later one from what the one before has left.
 * FALSE if there is nothing to do. */
static gboolean
begin_job(Job *job)
{
    SxPortraitJobs *self = job->owner;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gboolean quick = job->stage == SX_STAGE_QUICK;

    if (g_cancellable_is_cancelled(job->cancellable) ||
        (!quick && (!sx_portrait_has_stage(self->newest, job->stage - 1) ||
                    sx_portrait_has_stage(self->newest, job->stage))))
        return FALSE;
    job->system = sx_system_ref(quick ? self->system : self->newest->system);
    job->plane = quick ? self->plane : self->newest->plane;
    job->requested = self->requested;
    job->base = ref_newest(self);
    self->stages[job->stage].running = job;
    self->stages[job->stage].began = g_get_monotonic_time();
    if (job->stage == SX_STAGE_DEEP)
        update_deep_hold(self);
    return TRUE;
}

/* Other stages may have finished meanwhile. The quick stage decides the system and the plane. */
static SxPortrait *
merge_with_newest(const Job *job, SxPortrait *result)
{
    g_mutex_lock(&job->owner->lock);
    g_autoptr(SxPortrait) newest = ref_newest(job->owner);
    g_mutex_unlock(&job->owner->lock);

    if (!newest || newest == job->base)
        return sx_portrait_ref(result);
    return job->stage == SX_STAGE_QUICK ? sx_portrait_merge(result, newest)
                                        : sx_portrait_merge(newest, result);
}

/* Makes @result part of the newest portrait, unless the job was cancelled. */
static gboolean
end_job(const Job *job, SxPortrait *result)
{
    SxPortraitJobs *self = job->owner;
    Stage *stage = &self->stages[job->stage];
    G_GNUC_UNUSED g_autoptr(GMutexLocker) merging = g_mutex_locker_new(&self->merging);
    g_autoptr(SxPortrait) merged = result ? merge_with_newest(job, result) : NULL;
    G_GNUC_UNUSED g_autoptr(SxPortrait) replaced = NULL; /* freed outside the lock */
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    stage->running = NULL;
    if (g_cancellable_is_cancelled(job->cancellable))
        return FALSE;

    GTimeSpan duration = g_get_monotonic_time() - stage->began;
    stage->time_limit = CLAMP(2 * duration, MIN_TIME_LIMIT, MAX_TIME_LIMIT);
    replaced = self->newest;
    self->newest = g_steal_pointer(&merged);
    update_deep_hold(self);
    /* A stage that works in rounds goes on from its own result. */
    for (SxStage later = MAX(job->stage, SX_STAGE_SLOW); later < SX_N_STAGES; later++)
        submit(self, later);
    return TRUE;
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    job->cancellable = cancellable;
    if (!begin_job(job))
        return FALSE;

    g_autoptr(SxPortrait) start = job->stage == SX_STAGE_QUICK
                                      ? sx_portrait_new(job->system, &job->plane, 0, job->base)
                                      : sx_portrait_ref(job->base);
    g_autoptr(SxPortrait) result = sx_portrait_refine(start, job->stage, cancellable);
    return end_job(job, result);
}

/* A new orbit or a resized window does not make a search for cycles obsolete. */
static gboolean
is_obsolete(const SxPortraitJobs *self, const Job *job)
{
    if (job->stage == SX_STAGE_QUICK)
        return job->requested != self->requested;
    if (job->stage == SX_STAGE_DEEP && sx_document_of(job->system)->portrait->horizon !=
                                           sx_document_of(self->system)->portrait->horizon)
        return TRUE;
    return !sx_system_same_flow(job->system, self->system) ||
           !sx_plane_same_axes(&job->plane, &self->plane) ||
           !sx_plane_same_ranges(&job->plane, &self->plane);
}

static gboolean
cancel_obsolete_jobs(gpointer data)
{
    SxPortraitJobs *self = data;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gint64 now = g_get_monotonic_time();
    gboolean idle = now - self->requested > IDLE_TIME;

    for (Stage *stage = self->stages; stage < self->stages + SX_N_STAGES; stage++) {
        const Job *job = stage->running;

        if (job && !g_cancellable_is_cancelled(job->cancellable) && is_obsolete(self, job) &&
            (idle || now - stage->began > stage->time_limit)) {
            g_cancellable_cancel(job->cancellable);
            stage->time_limit = MIN(2 * stage->time_limit, MAX_TIME_LIMIT);
        }
    }
    if (!idle || sx_job_queue_is_busy(self->stages[SX_STAGE_QUICK].queue))
        return G_SOURCE_CONTINUE;
    self->watchdog = 0;
    return G_SOURCE_REMOVE;
}

static gboolean
deliver_newest(gpointer data)
{
    SxPortraitJobs *self = data;

    g_clear_handle_id(&self->late_delivery, g_source_remove);
    g_mutex_lock(&self->lock);
    g_autoptr(SxPortrait) newest = ref_newest(self);
    g_mutex_unlock(&self->lock);
    self->deliver(newest, self->data);
    return G_SOURCE_REMOVE;
}

static void
on_job_done(gpointer job, gpointer data)
{
    SxPortraitJobs *self = data;
    GTimeSpan delay = self->requested + DRAG_GAP - g_get_monotonic_time();

    if (((Job *)job)->stage == SX_STAGE_QUICK || delay <= 0)
        deliver_newest(self);
    else if (!self->late_delivery)
        self->late_delivery =
            g_timeout_add((guint)(delay / G_TIME_SPAN_MILLISECOND), deliver_newest, self);
}

SxPortraitJobs *
sx_portrait_jobs_new(SxPortraitJobsDeliver deliver, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    static const SxPriority priorities[] = {SX_PRIORITY_HIGH, SX_PRIORITY_MEDIUM, SX_PRIORITY_LOW};
    SxPortraitJobs *self = g_new0(SxPortraitJobs, 1);

    self->deliver = deliver;
    self->data = data;
    g_mutex_init(&self->merging);
    g_mutex_init(&self->lock);
    for (SxStage stage = 0; stage < SX_N_STAGES; stage++) {
        self->stages[stage].queue = sx_job_queue_new(&funcs, priorities[stage], on_job_done, self);
        self->stages[stage].time_limit = MIN_TIME_LIMIT;
    }
    return self;
}

void
sx_portrait_jobs_free(SxPortraitJobs *self)
{
    sx_portrait_jobs_cancel(self);
    for (SxStage stage = 0; stage < SX_N_STAGES; stage++) {
        sx_job_queue_wait(self->stages[stage].queue, G_MAXINT64);
        sx_job_queue_free(self->stages[stage].queue);
    }
    g_mutex_clear(&self->lock);
    g_mutex_clear(&self->merging);
    g_free(self);
}

void
sx_portrait_jobs_request(SxPortraitJobs *self, SxSystem *system, const SxPlane *plane)
{
    G_GNUC_UNUSED g_autoptr(SxSystem) replaced = self->system;

    g_mutex_lock(&self->lock);
    self->system = sx_system_ref(system);
    self->plane = *plane;
    self->requested = g_get_monotonic_time();
    update_deep_hold(self);
    g_mutex_unlock(&self->lock);
    submit(self, SX_STAGE_QUICK);
    if (!self->watchdog)
        self->watchdog = g_timeout_add(WATCHDOG_INTERVAL_MS, cancel_obsolete_jobs, self);
}

void
sx_portrait_jobs_wait(SxPortraitJobs *self, gint64 deadline)
{
    sx_job_queue_wait(self->stages[SX_STAGE_QUICK].queue, deadline);
}

void
sx_portrait_jobs_hold(SxPortraitJobs *self, SxStage first, gint64 deadline)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    for (SxStage stage = first; stage < SX_STAGE_DEEP; stage++)
        sx_job_queue_hold(self->stages[stage].queue, deadline);
    self->deep_held_until = deadline;
    update_deep_hold(self);
}

void
sx_portrait_jobs_cancel(SxPortraitJobs *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    g_clear_handle_id(&self->watchdog, g_source_remove);
    g_clear_handle_id(&self->late_delivery, g_source_remove);
    g_clear_pointer(&self->system, sx_system_unref);
    g_clear_pointer(&self->newest, sx_portrait_unref);
    for (SxStage stage = 0; stage < SX_N_STAGES; stage++) {
        sx_job_queue_cancel(self->stages[stage].queue);
        self->stages[stage].time_limit = MIN_TIME_LIMIT;
    }
}
