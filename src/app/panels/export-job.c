#include "app/panels/export-job.h"

#include "figure/export-results.h"
#include "io/file.h"

static void
job_free(gpointer data)
{
    SxExportJob *job = data;

    sx_system_unref(job->system);
    g_clear_pointer(&job->figure.diagram, sx_diagram_unref);
    g_clear_pointer(&job->figure.regimes, sx_regime_map_unref);
    g_clear_object(&job->destination);
    g_free(job);
}

/* The job keeps what takes long, so that the next one can start from it. */
static void
complete_results(SxExportJob *job, GCancellable *cancellable)
{
    SxExport *figure = &job->figure;

    if (figure->plot == SX_PLOT_BIFURCATION && !figure->diagram)
        figure->diagram = sx_export_get_diagram(figure, job->system, cancellable);
    if (figure->plot == SX_PLOT_REGIMES && !figure->regimes)
        figure->regimes = sx_export_get_regimes(figure, job->system, cancellable);
}

static void
run(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    SxExportJob *job = data;
    GError *error = NULL;

    complete_results(job, cancellable);

    g_autoptr(GBytes) product =
        job->product == SX_PRODUCT_TABLE
            ? sx_export_tabulate(&job->figure, job->system, cancellable, &error)
            : sx_export_render(&job->figure, job->system, cancellable, &error);
    if (!product || (job->destination && !sx_file_write(job->destination, product, &error)))
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, g_steal_pointer(&product), (GDestroyNotify)g_bytes_unref);
}

void
sx_export_job_run_async(const SxExportJob *job, GCancellable *cancellable, GAsyncReadyCallback done,
                        gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, done, data);
    SxExportJob *copy = g_memdup2(job, sizeof *job);

    sx_system_ref(copy->system);
    if (copy->figure.diagram)
        sx_diagram_ref(copy->figure.diagram);
    if (copy->figure.regimes)
        sx_regime_map_ref(copy->figure.regimes);
    if (copy->destination)
        g_object_ref(copy->destination);
    g_task_set_task_data(task, copy, job_free);
    g_task_run_in_thread(task, run);
}

GBytes *
sx_export_job_run_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

const SxExportJob *
sx_export_job_of_result(GAsyncResult *result)
{
    return g_task_get_task_data(G_TASK(result));
}
