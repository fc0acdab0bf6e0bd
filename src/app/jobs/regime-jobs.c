#include "app/jobs/regime-jobs.h"

#include "app/jobs/job-queue.h"

/* A map takes seconds, so it waits until a drag or typing has paused this long. */
#define PAUSE (200 * G_TIME_SPAN_MILLISECOND)

/* It either refines the map by one round, or finds the bifurcation curves on it. */
typedef struct {
    SxParameterResults results;
    gboolean finds_loci;
} Job;

struct SxRegimeJobs {
    SxRegimeJobsChanged changed;
    gpointer data;

    SxRegimeMap *shown;
    SxBifurcationSet *loci; /* of the shown map, or NULL */
    SxRegimeMap *wanted; /* the map being refined; after its first round it is also the shown one */
    SxJobQueue *queue;
};

static gboolean
same_axis(const SxParameterAxis *a, const SxParameterAxis *b)
{
    return a->parameter == b->parameter && a->log == b->log && sx_range_equal(a->range, b->range);
}

static gboolean
same_parameters(const SxRegimeMap *a, const SxRegimeMap *b)
{
    gboolean same = TRUE;

    for (guint i = 0; same && i < 2; i++) {
        guint parameter = a->axes[i].parameter;

        same = parameter == b->axes[i].parameter &&
               g_str_equal(sx_system_get_model(a->system)->parameters[parameter].name,
                           sx_system_get_model(b->system)->parameters[parameter].name);
    }
    return same;
}

/* Whether they differ at most in the present values of their own two parameters. */
static gboolean
same_map(const SxRegimeMap *a, const SxRegimeMap *b)
{
    if (!same_parameters(a, b) || !same_axis(&a->axes[0], &b->axes[0]) ||
        !same_axis(&a->axes[1], &b->axes[1]))
        return FALSE;

    g_autofree double *values = sx_model_copy_values(sx_system_get_model(b->system));
    for (guint i = 0; i < 2; i++) {
        guint parameter = a->axes[i].parameter;

        values[parameter] = sx_system_get_model(a->system)->parameters[parameter].value;
    }

    g_autoptr(SxSystem) moved = sx_system_bind(b->system, values);
    return moved && sx_system_same_flow(moved, a->system);
}

static void
replace(SxRegimeMap **field, SxRegimeMap *map)
{
    G_GNUC_UNUSED g_autoptr(SxRegimeMap) dropped = *field;

    *field = sx_regime_map_ref(map);
}

static void
job_free(gpointer job)
{
    sx_parameter_results_clear(&((Job *)job)->results);
    g_free(job);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    if (job->finds_loci) {
        sx_parameter_results_add_loci(&job->results, cancellable);
    } else {
        g_autoptr(SxRegimeMap) coarser = job->results.regimes;
        job->results.regimes = sx_regime_map_refine(coarser, 0, cancellable);
    }
    return TRUE;
}

/* The curves come once there is a coarse map to draw them on. */
static void
submit_next(SxRegimeJobs *self)
{
    gboolean map_is_complete = self->wanted->complete;
    gboolean finds_loci = self->shown == self->wanted && !self->loci;

    if (map_is_complete && !finds_loci)
        return;

    Job job = {{.regimes = sx_regime_map_ref(self->wanted)}, finds_loci};
    sx_job_queue_submit(self->queue, g_memdup2(&job, sizeof job));
}

static void
on_job_done(gpointer done, gpointer data)
{
    SxRegimeJobs *self = data;
    Job *job = done;

    if (job->finds_loci) {
        self->loci = g_steal_pointer(&job->results.loci);
    } else {
        if (self->shown != self->wanted)
            g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
        replace(&self->wanted, job->results.regimes);
        replace(&self->shown, job->results.regimes);
    }
    submit_next(self);
    self->changed(self->data);
}

static void
stop(SxRegimeJobs *self)
{
    sx_job_queue_cancel(self->queue);
    g_clear_pointer(&self->wanted, sx_regime_map_unref);
}

SxRegimeJobs *
sx_regime_jobs_new(SxRegimeJobsChanged changed, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    SxRegimeJobs *self = g_new(SxRegimeJobs, 1);

    *self = (SxRegimeJobs){changed, data,
                           .queue = sx_job_queue_new(&funcs, SX_PRIORITY_LOW, on_job_done, self)};
    return self;
}

void
sx_regime_jobs_free(SxRegimeJobs *self)
{
    sx_job_queue_free(self->queue);
    g_clear_pointer(&self->wanted, sx_regime_map_unref);
    g_clear_pointer(&self->shown, sx_regime_map_unref);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    g_free(self);
}

void
sx_regime_jobs_follow(SxRegimeJobs *self, SxSystem *system)
{
    const SxDocument *document = system ? sx_document_of(system) : NULL;
    g_autoptr(SxRegimeMap) chosen =
        document && document->model.n_parameters >= 2
            ? sx_regime_map_new(system, document->regimes->axes, SX_REGIME_MAP_DEFAULT_GRID)
            : NULL;

    if (!chosen || !self->wanted || !same_map(self->wanted, chosen))
        stop(self);
    if (chosen && !self->wanted) {
        if (self->shown && !same_parameters(self->shown, chosen))
            g_clear_pointer(&self->shown, sx_regime_map_unref);
        replace(&self->wanted, self->shown && same_map(self->shown, chosen) ? self->shown : chosen);
        sx_job_queue_hold(self->queue, g_get_monotonic_time() + PAUSE);
        submit_next(self);
    }
    self->changed(self->data);
}

SxParameterResults
sx_regime_jobs_get_results(const SxRegimeJobs *self)
{
    if (!self->wanted || !self->shown)
        return (SxParameterResults){NULL};
    return (SxParameterResults){NULL, self->shown, self->loci, self->shown != self->wanted};
}

double
sx_regime_jobs_get_progress(const SxRegimeJobs *self)
{
    if (!self->wanted || (self->wanted->complete && self->loci))
        return 1;
    return MIN(self->wanted->progress, 0.99);
}
