#include "app/jobs/worker.h"

#include "app/jobs/background.h"

/* A job that has been overtaken still lands, since cancelling every one would freeze the picture
 * during a drag. It is cancelled only when it outlasts its stage's patience, which doubles each
 * time, or once the requests have come to rest. */
#define LEAST_PATIENCE (300 * G_TIME_SPAN_MILLISECOND)
#define MOST_PATIENCE (20 * G_TIME_SPAN_SECOND)
#define REST (250 * G_TIME_SPAN_MILLISECOND)
#define WATCH_INTERVAL_MS 50

/* Requests that come closer together than this are a drag. The first stage then sets the pace:
 * later results are shown along with its next one. */
#define DRAG_GAP (40 * G_TIME_SPAN_MILLISECOND)

/* The deep stage takes every core, so a slow frame or a slow hand must not pass for a pause. Before
 * one, it starts only now and then, and only for a layer that is shown. */
#define PAUSE (150 * G_TIME_SPAN_MILLISECOND)
#define DEEP_INTERVAL_IN_DRAG (120 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    SxSystem *system;
    SxPlane plane;
    SxPortrait *base; /* the newest portrait when the job began, or NULL */
    GCancellable *cancellable;
    gint64 began;
    guint era;
} Job;

typedef struct {
    SxWorker *worker;
    SxStage stage;
    GThread *thread;
    GCond news;
    gboolean wanted; /* whether there is news that it has not looked at */
    Job *job;
    GTimeSpan patience;
    gint64 held_until;
    gint64 last_began;
    GTimeSpan last_took;
} Station;

struct SxWorker {
    SxWorkerDeliver deliver;
    gpointer data;
    GSource *delivery;
    guint watch;

    /* Held while results merge. The main thread never takes it, and so never waits for that. */
    GMutex landing;

    GMutex lock; /* guards all that follows */
    GCond quick_done;
    Station stations[SX_N_STAGES];
    SxSystem *system;
    SxPlane plane;
    gint64 requested;
    SxPortrait *newest;
    gboolean urgent; /* the first stage has landed since the last delivery */
    guint era;       /* counts the times that everything was forgotten */
    gboolean closing;
};

static void
job_free(Job *job)
{
    sx_system_unref(job->system);
    g_clear_pointer(&job->base, sx_portrait_unref);
    g_object_unref(job->cancellable);
    g_free(job);
}

static SxPortrait *
ref_newest(SxWorker *self)
{
    return self->newest ? sx_portrait_ref(self->newest) : NULL;
}

/* The first stage starts from the request, and later ones from what the one before has left. */
static Job *
next_job(Station *station)
{
    SxWorker *self = station->worker;
    gboolean first = station->stage == 0;

    if (!first && (!sx_portrait_has_stage(self->newest, station->stage - 1) ||
                   sx_portrait_has_stage(self->newest, station->stage)))
        return NULL;

    Job *job = g_new(Job, 1);
    *job = (Job){
        .system = sx_system_ref(first ? self->system : self->newest->system),
        .plane = first ? self->plane : self->newest->plane,
        .base = ref_newest(self),
        .cancellable = g_cancellable_new(),
        .began = g_get_monotonic_time(),
        .era = self->era,
    };
    return job;
}

static void
tell_news(Station *station)
{
    if (!station->wanted)
        g_cond_signal(&station->news);
    station->wanted = TRUE;
}

static gint64
get_earliest_start(const Station *station)
{
    const SxWorker *self = station->worker;
    gint64 pause = self->requested + PAUSE;

    if (station->stage != SX_STAGE_DEEP)
        return station->held_until;
    if (sx_portrait_shows_deep_layer(self->newest))
        pause = MIN(pause, station->last_began + DEEP_INTERVAL_IN_DRAG);
    return MAX(pause, station->held_until);
}

/* NULL when the worker closes. */
static Job *
wait_for_job(Station *station)
{
    SxWorker *self = station->worker;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    while (!self->closing && !station->job) {
        if (!station->wanted) {
            g_cond_wait(&station->news, &self->lock);
            continue;
        }

        gint64 due = get_earliest_start(station);
        if (g_get_monotonic_time() < due) {
            g_cond_wait_until(&station->news, &self->lock, due);
        } else {
            station->wanted = FALSE;
            station->job = next_job(station);
        }
    }
    return station->job;
}

static SxPortrait *
run_job(const Job *job, SxStage stage)
{
    g_autoptr(SxPortrait) start = stage == 0
                                      ? sx_portrait_new(job->system, &job->plane, 0, job->base)
                                      : sx_portrait_ref(job->base);
    return sx_portrait_refine(start, stage, job->cancellable);
}

/* Other stages may have landed meanwhile. The first stage's system and plane always lead. */
static SxPortrait *
combine(SxPortrait *result, SxPortrait *newest, const Job *job, SxStage stage)
{
    if (newest == job->base)
        return sx_portrait_ref(result);
    return stage == 0 ? sx_portrait_merge(result, newest) : sx_portrait_merge(newest, result);
}

static void
land(Station *station, const Job *job, SxPortrait *result)
{
    SxWorker *self = station->worker;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) landing = g_mutex_locker_new(&self->landing);

    g_mutex_lock(&self->lock);
    gboolean forgotten = job->era != self->era;
    g_autoptr(SxPortrait) newest = ref_newest(self);
    g_mutex_unlock(&self->lock);
    if (forgotten)
        return;

    g_autoptr(SxPortrait) combined = combine(result, newest, job, station->stage);

    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    if (job->era != self->era)
        return;
    g_clear_pointer(&self->newest, sx_portrait_unref);
    self->newest = g_steal_pointer(&combined);
    /* A stage that comes in rounds goes on from its own result. */
    for (guint later = MAX(station->stage, 1); later < SX_N_STAGES; later++)
        tell_news(&self->stations[later]);
    self->urgent |= station->stage == 0;
    g_source_set_ready_time(self->delivery, self->urgent ? 0 : self->requested + DRAG_GAP);
}

static void
finish_job(Station *station, gboolean landed)
{
    g_mutex_lock(&station->worker->lock);
    Job *job = g_steal_pointer(&station->job);
    station->last_began = job->began;
    station->last_took = g_get_monotonic_time() - job->began;
    if (landed)
        station->patience = CLAMP(2 * station->last_took, LEAST_PATIENCE, MOST_PATIENCE);
    if (station->stage == SX_STAGE_QUICK)
        g_cond_signal(&station->worker->quick_done);
    g_mutex_unlock(&station->worker->lock);
    job_free(job);
}

static gpointer
run_station(gpointer data)
{
    Station *station = data;

    sx_background_give_way(station->stage);
    for (const Job *job = wait_for_job(station); job; job = wait_for_job(station)) {
        g_autoptr(SxPortrait) result = run_job(job, station->stage);
        if (result)
            land(station, job, result);
        finish_job(station, result != NULL);
    }
    return NULL;
}

/* A new orbit or a resized window does not spoil a search for cycles. */
static gboolean
is_overtaken(const Station *station)
{
    const SxWorker *self = station->worker;
    const Job *job = station->job;

    if (!job || g_cancellable_is_cancelled(job->cancellable))
        return FALSE;
    if (station->stage == 0)
        return station->wanted;
    if (station->stage == SX_STAGE_DEEP && sx_system_get_document(job->system)->horizon !=
                                               sx_system_get_document(self->system)->horizon)
        return TRUE;
    return !sx_system_same_flow(job->system, self->system) ||
           !sx_plane_same_axes(&job->plane, &self->plane) ||
           !sx_plane_same_ranges(&job->plane, &self->plane);
}

static gboolean
cancel_overlong_jobs(gpointer data)
{
    SxWorker *self = data;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gint64 now = g_get_monotonic_time();
    gboolean at_rest = now - self->requested > REST;
    gboolean more_to_come = !at_rest || self->stations[0].wanted || self->stations[0].job;

    for (guint i = 0; i < SX_N_STAGES; i++) {
        Station *station = &self->stations[i];
        if (!is_overtaken(station))
            continue;
        if (at_rest || now - station->job->began > station->patience) {
            g_cancellable_cancel(station->job->cancellable);
            station->patience = MIN(2 * station->patience, MOST_PATIENCE);
        }
    }
    if (!more_to_come)
        self->watch = 0;
    return more_to_come;
}

static gboolean
deliver_newest(gpointer data)
{
    SxWorker *self = data;

    g_mutex_lock(&self->lock);
    g_autoptr(SxPortrait) newest = ref_newest(self);
    self->urgent = FALSE;
    g_mutex_unlock(&self->lock);
    if (newest)
        self->deliver(newest, self->data);
    return G_SOURCE_CONTINUE;
}

SxWorker *
sx_worker_new(SxWorkerDeliver deliver, gpointer data)
{
    static const char *const names[SX_N_STAGES] = {"quick", "slow", "deep"};
    SxWorker *self = g_new0(SxWorker, 1);

    self->deliver = deliver;
    self->data = data;
    self->delivery = sx_background_bell_new(deliver_newest, self);
    g_mutex_init(&self->landing);
    g_mutex_init(&self->lock);
    g_cond_init(&self->quick_done);
    for (guint i = 0; i < SX_N_STAGES; i++) {
        self->stations[i] = (Station){.worker = self, .stage = i, .patience = LEAST_PATIENCE};
        g_cond_init(&self->stations[i].news);
        self->stations[i].thread = g_thread_new(names[i], run_station, &self->stations[i]);
    }
    return self;
}

void
sx_worker_free(SxWorker *self)
{
    sx_worker_forget(self);
    g_mutex_lock(&self->lock);
    self->closing = TRUE;
    for (guint i = 0; i < SX_N_STAGES; i++)
        g_cond_signal(&self->stations[i].news);
    g_mutex_unlock(&self->lock);
    for (guint i = 0; i < SX_N_STAGES; i++) {
        g_thread_join(self->stations[i].thread);
        g_cond_clear(&self->stations[i].news);
    }

    sx_background_bell_free(self->delivery);
    g_cond_clear(&self->quick_done);
    g_mutex_clear(&self->lock);
    g_mutex_clear(&self->landing);
    g_free(self);
}

void
sx_worker_request(SxWorker *self, SxSystem *system, const SxPlane *plane)
{
    G_GNUC_UNUSED g_autoptr(SxSystem) dropped = self->system;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->system = sx_system_ref(system);
    self->plane = *plane;
    self->requested = g_get_monotonic_time();
    tell_news(&self->stations[0]);
    if (!self->watch)
        self->watch = g_timeout_add(WATCH_INTERVAL_MS, cancel_overlong_jobs, self);
}

/* When it will have a result, to judge by its last job. */
static gint64
foresee(const Station *station)
{
    return (station->job ? station->job->began : g_get_monotonic_time()) + station->last_took;
}

void
sx_worker_await(SxWorker *self, gint64 deadline)
{
    const Station *quick = &self->stations[SX_STAGE_QUICK];

    g_mutex_lock(&self->lock);
    while ((quick->wanted || quick->job) && foresee(quick) < deadline &&
           g_cond_wait_until(&self->quick_done, &self->lock, deadline))
        continue;

    gboolean urgent = self->urgent;
    if (urgent)
        g_source_set_ready_time(self->delivery, -1);
    g_mutex_unlock(&self->lock);
    if (urgent)
        deliver_newest(self);
}

void
sx_worker_hold(SxWorker *self, SxStage first, gint64 deadline)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    for (guint i = first; i < SX_N_STAGES; i++) {
        if (deadline < self->stations[i].held_until)
            g_cond_signal(&self->stations[i].news);
        self->stations[i].held_until = deadline;
    }
}

void
sx_worker_forget(SxWorker *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->era++;
    g_clear_handle_id(&self->watch, g_source_remove);
    g_clear_pointer(&self->system, sx_system_unref);
    g_clear_pointer(&self->newest, sx_portrait_unref);
    for (guint i = 0; i < SX_N_STAGES; i++) {
        Station *station = &self->stations[i];
        station->wanted = FALSE;
        station->patience = LEAST_PATIENCE;
        if (station->job)
            g_cancellable_cancel(station->job->cancellable);
    }
}
