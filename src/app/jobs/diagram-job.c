#include "app/jobs/diagram-job.h"

#include <time.h>

static void
job_free(gpointer data)
{
    SxDiagramJob *job = data;

    g_clear_pointer(&job->result, sx_diagram_unref);
    sx_system_unref(job->system);
    g_clear_pointer(&job->first_stage, sx_diagram_unref);
    g_free(job);
}

/* In a drag a job yields, or it could keep a core from the frame for a whole time slice. */
static void
note_progress(double share, gpointer data)
{
    SxDiagramJob *job = data;

    g_atomic_int_set(&job->progress, (int)(share * SX_DIAGRAM_JOB_STEPS));
    if (job->in_drag)
        g_thread_yield();
}

/* Of this thread. The wall clock would also count the time that a drag takes from it. */
static GTimeSpan
get_cpu_time(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (GTimeSpan)now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    SxDiagramJob *job = data;
    SxMonitor watch = {cancellable, note_progress, job};
    GTimeSpan began = get_cpu_time();
    g_autoptr(SxDiagram) first_stage = job->first_stage
                                           ? sx_diagram_ref(job->first_stage)
                                           : sx_diagram_new(job->system, job->sweep, &watch);

    job->result = first_stage && job->whole ? sx_diagram_with_cycles(first_stage, &watch)
                                            : g_steal_pointer(&first_stage);
    job->duration += get_cpu_time() - began;
    return job->result != NULL;
}

const SxJobFuncs sx_diagram_job_funcs = {run_job, job_free};
