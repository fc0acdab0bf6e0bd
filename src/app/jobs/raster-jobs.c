#include "app/jobs/raster-jobs.h"

#include "app/jobs/job-queue.h"
#include "figure/page/page-cache.h"

#include <pango/pangocairo.h>

typedef struct {
    SxFigure figure;
    SxPlane view;
    double zoom;
    int scale;
    PangoFontMap *fonts;
    SxRaster *result;
} Job;

struct SxRasterJobs {
    SxRasterJobsDeliver deliver;
    gpointer data;
    gboolean urgent;
    SxJobQueue *queue;
    Job *newest; /* a copy of the last request */

    /* Only the running job uses these. Pango's default fonts belong to a thread, and would have to
     * be loaded again by each thread of the pool. */
    SxPageCache *page_cache;
    PangoFontMap *fonts;
};

static Job *
job_new(const SxRasterJobs *self, const SxFigure *figure, double zoom, int scale)
{
    Job *job = g_new(Job, 1);

    *job = (Job){*figure, figure->view ? *figure->view : figure->portrait->plane, zoom, scale,
                 self->fonts};
    if (figure->view)
        job->figure.view = &job->view;
    job->figure.page_cache = self->page_cache;
    job->figure.urgent = self->urgent;
    job->figure.results = sx_parameter_results_copy(figure->results);
    sx_portrait_ref(figure->portrait);
    return job;
}

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_portrait_unref(job->figure.portrait);
    sx_parameter_results_clear(&job->figure.results);
    g_clear_pointer(&job->result, sx_raster_free);
    g_free(job);
}

static gboolean
same_job(const Job *a, const Job *b)
{
    const SxFigure *p = &a->figure;
    const SxFigure *q = &b->figure;

    return p->plot == q->plot && p->portrait == q->portrait &&
           sx_parameter_results_equal(p->results, q->results) && p->cloud_moves == q->cloud_moves &&
           p->has_time == q->has_time && p->time == q->time && a->zoom == b->zoom &&
           p->theme == q->theme && p->width == q->width && p->height == q->height &&
           a->scale == b->scale && sx_item_equal(p->selected, q->selected) &&
           sx_item_equal(p->hovered, q->hovered) && sx_plane_same_ranges(&a->view, &b->view);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    pango_cairo_font_map_set_default(PANGO_CAIRO_FONT_MAP(job->fonts));
    sx_raster_paint(job->result, &job->figure);
    pango_cairo_font_map_set_default(NULL);
    return TRUE;
}

static void
on_job_done(gpointer job, gpointer data)
{
    SxRasterJobs *self = data;

    self->deliver(g_steal_pointer(&((Job *)job)->result), self->data);
}

SxRasterJobs *
sx_raster_jobs_new(gboolean urgent, SxRasterJobsDeliver deliver, gpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};
    SxRasterJobs *self = g_new(SxRasterJobs, 1);

    *self = (SxRasterJobs){
        .deliver = deliver,
        .data = data,
        .urgent = urgent,
        .queue = sx_job_queue_new(&funcs, urgent ? SX_PRIORITY_HIGH : SX_PRIORITY_MEDIUM,
                                  on_job_done, self),
        .page_cache = sx_page_cache_new(),
        .fonts = pango_cairo_font_map_new(),
    };
    return self;
}

void
sx_raster_jobs_free(SxRasterJobs *self)
{
    sx_raster_jobs_cancel(self);
    sx_job_queue_wait(self->queue, G_MAXINT64);
    sx_job_queue_free(self->queue);
    sx_page_cache_free(self->page_cache);
    g_object_unref(self->fonts);
    g_free(self);
}

void
sx_raster_jobs_request(SxRasterJobs *self, const SxFigure *figure, double zoom, int scale)
{
    Job *job = job_new(self, figure, zoom, scale);

    if (!self->newest || !same_job(job, self->newest)) {
        Job *copy = job_new(self, figure, zoom, scale);

        /* The pixels are allocated here, or the malloc arena of each thread of the pool would come
         * to hold a few rasters. */
        copy->result = sx_raster_new(figure, zoom, scale);
        sx_job_queue_submit(self->queue, copy);
    }
    g_clear_pointer(&self->newest, job_free);
    self->newest = job;
}

void
sx_raster_jobs_wait(SxRasterJobs *self, gint64 deadline)
{
    sx_job_queue_wait(self->queue, deadline);
}

void
sx_raster_jobs_cancel(SxRasterJobs *self)
{
    g_clear_pointer(&self->newest, job_free);
    sx_job_queue_cancel(self->queue);
}

gboolean
sx_raster_jobs_is_busy(SxRasterJobs *self)
{
    return sx_job_queue_is_busy(self->queue);
}
