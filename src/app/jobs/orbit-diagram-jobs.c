#include "app/jobs/orbit-diagram-jobs.h"

#include "app/jobs/job-queue.h"
#include "figure/layers/orbit-diagram.h"
#include "portrait/parts/trajectories.h"

#define PAUSE (200 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    SxSystem *system;
    SxOrbitDiagramView view;
    gboolean draft;
    SxOrbitDiagram *result;
} Job;

struct SxOrbitDiagramJobs {
    void (*changed)(gpointer data);
    gpointer data;
    SxSystem *wanted; /* or NULL */
    SxOrbitDiagramView view;
    SxOrbitDiagram *shown;
    gboolean refining; /* the queue has more than a draft */
    SxJobQueue *queue;
};

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_system_unref(job->system);
    g_clear_pointer(&job->result, sx_orbit_diagram_unref);
    g_free(job);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    job->result =
        sx_orbit_diagram_new(job->system, job->view,
                             sx_orbit_diagram_choose_size(job->system, job->draft), 0, cancellable);
    return job->result != NULL;
}

static void
submit(SxOrbitDiagramJobs *self, gboolean draft)
{
    Job job = {sx_system_ref(self->wanted), self->view, draft};

    if (self->refining)
        sx_job_queue_cancel(self->queue);
    self->refining = !draft;
    sx_job_queue_hold(self->queue, draft ? 0 : g_get_monotonic_time() + PAUSE);
    sx_job_queue_submit(self->queue, g_memdup2(&job, sizeof job));
}

static void
on_job_done(gpointer done, gpointer data)
{
    SxOrbitDiagramJobs *self = data;
    Job *job = done;

    g_clear_pointer(&self->shown, sx_orbit_diagram_unref);
    self->shown = g_steal_pointer(&job->result);
    if (job->draft && job->system == self->wanted)
        submit(self, FALSE);
    self->changed(self->data);
}

SxOrbitDiagramJobs *
sx_orbit_diagram_jobs_new(void (*changed)(gpointer data), gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    SxOrbitDiagramJobs *self = g_new(SxOrbitDiagramJobs, 1);

    *self = (SxOrbitDiagramJobs){
        changed, data, .queue = sx_job_queue_new(&funcs, SX_PRIORITY_MEDIUM, on_job_done, self)};
    return self;
}

void
sx_orbit_diagram_jobs_free(SxOrbitDiagramJobs *self)
{
    sx_job_queue_free(self->queue);
    g_clear_pointer(&self->wanted, sx_system_unref);
    g_clear_pointer(&self->shown, sx_orbit_diagram_unref);
    g_free(self);
}

/* Whether @system differs from the wanted one at most in the value of the swept parameter. */
static gboolean
is_wanted(const SxOrbitDiagramJobs *self, SxSystem *system, const SxOrbitDiagramView *view)
{
    if (!self->wanted || !sx_orbit_diagram_view_equal(view, &self->view))
        return FALSE;

    guint parameter = view->sweep.parameter;
    g_autoptr(SxSystem) moved = sx_system_at_value(
        system, parameter, sx_system_get_model(self->wanted)->parameters[parameter].value);
    return moved && sx_system_same_flow(moved, self->wanted) &&
           sx_trajectories_same_starts(sx_document_of(system), sx_document_of(self->wanted));
}

void
sx_orbit_diagram_jobs_follow(SxOrbitDiagramJobs *self, SxSystem *system)
{
    SxOrbitDiagramView view;
    gboolean applies = system && sx_orbit_diagram_choose_view(system, &view);

    if (applies && is_wanted(self, system, &view))
        return;
    g_clear_pointer(&self->wanted, sx_system_unref);
    if (!applies) {
        sx_job_queue_cancel(self->queue);
        g_clear_pointer(&self->shown, sx_orbit_diagram_unref);
        return;
    }
    self->wanted = sx_system_ref(system);
    self->view = view;
    submit(self, TRUE);
}

SxOrbitDiagram *
sx_orbit_diagram_jobs_get(const SxOrbitDiagramJobs *self)
{
    return self->shown;
}

gboolean
sx_orbit_diagram_jobs_is_busy(const SxOrbitDiagramJobs *self)
{
    return sx_job_queue_is_busy(self->queue);
}
