#include "app/panels/export-job.h"

#include "figure/orbit-table.h"
#include "lang/file.h"

static void
job_free(gpointer data)
{
    SxExportJob *job = data;

    sx_system_unref(job->system);
    g_clear_object(&job->destination);
    g_free(job);
}

static GBytes *
tabulate_orbits(SxSystem *system, GCancellable *cancellable, GError **error)
{
    const SxDocument *document = sx_system_get_document(system);
    g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
    SxFlowOptions options = {.as_written = TRUE};
    g_autofree SxLaunch *launches = g_new(SxLaunch, document->n_starts);

    for (guint i = 0; i < document->n_starts; i++)
        launches[i] = (SxLaunch){.state = document->starts[i].state, .duration = document->time};
    if (!sx_orbit_table_write(stream, system, options, launches, document->n_starts, 0,
                              document->n_starts > 1, NULL, cancellable, error) ||
        !g_output_stream_close(stream, cancellable, error))
        return NULL;
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(stream));
}

static void
run(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const SxExportJob *job = data;
    GError *error = NULL;
    g_autoptr(GBytes) product =
        job->product == SX_PRODUCT_ORBITS
            ? tabulate_orbits(job->system, cancellable, &error)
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
