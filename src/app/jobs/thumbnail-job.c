#include "app/jobs/thumbnail-job.h"

#include "figure/figure.h"

/* Plenty for a picture of this size, and quicker than the default. */
#define TOLERANCE 1e-6

static void
job_free(gpointer data)
{
    SxThumbnailJob *job = data;

    sx_document_unref(job->document);
    g_clear_object(&job->light);
    g_clear_object(&job->dark);
    g_free(job);
}

static GdkTexture *
draw(const SxThumbnailJob *job, SxPortrait *portrait, gboolean dark)
{
    int width = job->width * job->scale;
    int height = job->height * job->scale;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    SxFigure figure = {
        .portrait = portrait,
        .theme = sx_theme_get(dark),
        .width = job->width,
        .height = job->height,
    };

    cairo_scale(cr, job->scale, job->scale);
    sx_figure_draw_thumbnail(&figure, cr);
    cairo_destroy(cr);
    cairo_surface_flush(surface);

    gsize stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels = g_bytes_new(cairo_image_surface_get_data(surface), stride * height);
    cairo_surface_destroy(surface);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    SxThumbnailJob *job = data;
    g_autoptr(SxSystem) system = sx_document_compile_with_auto_range(job->document, NULL);

    if (!system)
        return TRUE;

    SxPlane plane = sx_plane_from_document(system, job->width, job->height);
    g_autoptr(SxPortrait) blank = sx_portrait_new(system, &plane, TOLERANCE, NULL);
    g_autoptr(SxPortrait) portrait = sx_portrait_advance(blank, SX_STAGE_SLOW, cancellable);
    if (!portrait)
        return FALSE;
    job->light = draw(job, portrait, FALSE);
    job->dark = draw(job, portrait, TRUE);
    return TRUE;
}

SxJobQueue *
sx_thumbnail_job_start(const SxThumbnailJob *job, SxJobDone done, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    SxJobQueue *queue = sx_job_queue_new(&funcs, SX_PRIORITY_HIGH, done, data);

    sx_document_ref(job->document);
    sx_job_queue_submit(queue, g_memdup2(job, sizeof *job));
    return queue;
}
