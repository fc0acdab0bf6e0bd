#include "app/jobs/export-job.h"

#include "io/file.h"

static void
job_free(gpointer data)
{
    SxExportJob *job = data;

    sx_system_unref(job->system);
    sx_parameter_results_clear(&job->figure.results);
    g_clear_object(&job->destination);
    g_clear_pointer(&job->bytes, g_bytes_unref);
    g_clear_error(&job->error);
    g_free(job);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    SxExportJob *job = data;

    /* The job keeps what takes long, so that the next one can start from it. */
    G_GNUC_UNUSED g_auto(SxParameterResults) given = job->figure.results;
    job->figure.results = sx_export_get_results(&job->figure, job->system, cancellable);
    if (job->product != SX_PRODUCT_TABLE && job->figure.plot == SX_PLOT_REGIMES)
        sx_parameter_results_add_loci(&job->figure.results, cancellable);

    job->bytes = job->product == SX_PRODUCT_TABLE
                     ? sx_export_tabulate(&job->figure, job->system, cancellable, &job->error)
                     : sx_export_render(&job->figure, job->system, cancellable, &job->error);
    if (job->bytes && job->destination && !sx_file_write(job->destination, job->bytes, &job->error))
        g_clear_pointer(&job->bytes, g_bytes_unref);
    return TRUE;
}

SxJobQueue *
sx_export_job_queue_new(SxJobDone done, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};

    return sx_job_queue_new(&funcs, SX_PRIORITY_HIGH, done, data);
}

void
sx_export_job_submit(const SxExportJob *job, SxJobQueue *queue)
{
    SxExportJob *copy = g_memdup2(job, sizeof *job);

    sx_system_ref(copy->system);
    copy->figure.results = sx_parameter_results_copy(job->figure.results);
    if (copy->destination)
        g_object_ref(copy->destination);
    sx_job_queue_cancel(queue);
    sx_job_queue_submit(queue, copy);
}
