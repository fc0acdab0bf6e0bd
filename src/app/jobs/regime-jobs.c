#include "app/jobs/regime-jobs.h"

#include "app/jobs/job-queue.h"

/* A map takes seconds, so the next one waits until a drag or typing has paused this long. */
#define PAUSE (200 * G_TIME_SPAN_MILLISECOND)
#define CURVES_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)

/* It refines the map by one round or, once the map and the curves are complete, surveys the
 * regions. */
typedef struct {
    SxParameterResults results;
    SxRegions *earlier;
} MapJob;

/* One round of the search for curves. Each job hands the finder on to the next. */
typedef struct {
    SxSetFinder *finder;
    SxBifurcationSet *loci;
} CurveJob;

struct SxRegimeJobs {
    SxRegimeJobsChanged changed;
    gpointer data;

    SxRegimeMap *shown;
    SxBifurcationSet *loci; /* of the shown map, or NULL */
    SxRegions *regions;     /* likewise */
    SxRegions *earlier;     /* the last of a map with the same letters, or NULL */
    SxRegimeMap *wanted; /* the map being refined; after its first round it is also the shown one */
    SxJobQueue *map_queue;
    SxJobQueue *curve_queue;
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

/* Whether they differ at most in the values and ranges of their own two parameters, and in the
 * automatic ranges, which follow those values. */
static gboolean
same_plane(const SxRegimeMap *a, const SxRegimeMap *b)
{
    if (!same_parameters(a, b))
        return FALSE;

    g_autofree double *values = sx_model_copy_values(sx_system_get_model(b->system));
    for (guint i = 0; i < 2; i++) {
        guint parameter = a->axes[i].parameter;

        values[parameter] = sx_system_get_model(a->system)->parameters[parameter].value;
    }

    g_autoptr(SxSystem) moved = sx_system_bind(b->system, values);
    guint n = sx_system_get_dimension(a->system);
    if (!moved || sx_system_get_dimension(moved) != n)
        return FALSE;

    g_autofree SxRange *box = g_memdup2(sx_system_get_box(moved), n * sizeof(SxRange));
    for (guint i = 0; i < n; i++) {
        if (!sx_system_get_model(moved)->variables[i].has_range)
            box[i] = sx_system_get_box(a->system)[i];
    }

    g_autoptr(SxSystem) boxed = sx_system_with_box(moved, box, NULL);
    return boxed && sx_system_same_flow(boxed, a->system);
}

static gboolean
same_map(const SxRegimeMap *a, const SxRegimeMap *b)
{
    return same_axis(&a->axes[0], &b->axes[0]) && same_axis(&a->axes[1], &b->axes[1]) &&
           same_plane(a, b);
}

static void
replace(SxRegimeMap **field, SxRegimeMap *map)
{
    G_GNUC_UNUSED g_autoptr(SxRegimeMap) dropped = *field;

    *field = sx_regime_map_ref(map);
}

static void
map_job_free(gpointer data)
{
    MapJob *job = data;

    sx_parameter_results_clear(&job->results);
    g_clear_pointer(&job->earlier, sx_regions_unref);
    g_free(job);
}

static gboolean
run_map_job(gpointer data, GCancellable *cancellable)
{
    MapJob *job = data;
    SxParameterResults *results = &job->results;

    if (results->regimes->complete) {
        results->regions =
            sx_regions_survey(results->regimes, results->loci, job->earlier, cancellable);
    } else {
        g_autoptr(SxRegimeMap) coarser = results->regimes;
        results->regimes = sx_regime_map_refine(coarser, 0, cancellable);
    }
    return TRUE;
}

static void
curve_job_free(gpointer data)
{
    CurveJob *job = data;

    g_clear_pointer(&job->finder, sx_set_finder_free);
    g_clear_pointer(&job->loci, sx_bifurcation_set_unref);
    g_free(job);
}

/* Many rounds add no curve, and are not worth a picture. */
static gboolean
run_curve_job(gpointer data, GCancellable *cancellable)
{
    CurveJob *job = data;
    gint64 until = g_get_monotonic_time() + CURVES_INTERVAL;

    do {
        g_clear_pointer(&job->loci, sx_bifurcation_set_unref);
        job->loci = sx_set_finder_advance(job->finder, cancellable);
    } while (job->loci && job->loci->progress < 1 && g_get_monotonic_time() < until);
    return job->loci != NULL;
}

static gboolean
has_all_curves(const SxRegimeJobs *self)
{
    return self->shown == self->wanted && self->loci && self->loci->progress == 1;
}

static void
submit_map_job(SxRegimeJobs *self)
{
    if (self->wanted->complete && (self->regions || !has_all_curves(self)))
        return;

    MapJob job = {sx_parameter_results_copy(
                      (SxParameterResults){.regimes = self->wanted, .loci = self->loci}),
                  self->earlier ? sx_regions_ref(self->earlier) : NULL};
    sx_job_queue_submit(self->map_queue, g_memdup2(&job, sizeof job));
}

/* Takes @finder. */
static void
submit_curve_job(SxRegimeJobs *self, SxSetFinder *finder)
{
    sx_job_queue_submit(self->curve_queue, g_memdup2(&(CurveJob){finder}, sizeof(CurveJob)));
}

/* The curves come once there is a coarse map to draw them on. */
static void
begin_curves(SxRegimeJobs *self)
{
    const SxRegimeMap *map = self->wanted;
    SxSweep sweeps[] = {sx_regime_map_sweep(map, 0), sx_regime_map_sweep(map, 1)};

    if (self->shown == map && !has_all_curves(self))
        submit_curve_job(self, sx_set_finder_new(map->system, sweeps));
}

static void
on_map_job_done(gpointer done, gpointer data)
{
    SxRegimeJobs *self = data;
    SxParameterResults *results = &((MapJob *)done)->results;
    gboolean is_first = self->shown != self->wanted;

    if (results->regions) {
        g_clear_pointer(&self->earlier, sx_regions_unref);
        self->earlier = sx_regions_ref(results->regions);
        self->regions = g_steal_pointer(&results->regions);
    }
    replace(&self->wanted, results->regimes);
    replace(&self->shown, results->regimes);
    if (is_first) {
        g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
        g_clear_pointer(&self->regions, sx_regions_unref);
        begin_curves(self);
    }
    submit_map_job(self);
    self->changed(self->data);
}

static void
on_curve_job_done(gpointer done, gpointer data)
{
    SxRegimeJobs *self = data;
    CurveJob *job = done;

    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    self->loci = g_steal_pointer(&job->loci);
    if (!has_all_curves(self))
        submit_curve_job(self, g_steal_pointer(&job->finder));
    else if (self->wanted->complete)
        submit_map_job(self);
    self->changed(self->data);
}

static void
stop(SxRegimeJobs *self)
{
    sx_job_queue_cancel(self->map_queue);
    sx_job_queue_cancel(self->curve_queue);
    g_clear_pointer(&self->wanted, sx_regime_map_unref);
}

SxRegimeJobs *
sx_regime_jobs_new(SxRegimeJobsChanged changed, gpointer data)
{
    static const SxJobFuncs map_funcs = {run_map_job, map_job_free};
    static const SxJobFuncs curve_funcs = {run_curve_job, curve_job_free};
    SxRegimeJobs *self = g_new(SxRegimeJobs, 1);

    *self = (SxRegimeJobs){
        changed, data,
        .map_queue = sx_job_queue_new(&map_funcs, SX_PRIORITY_LOW, on_map_job_done, self),
        .curve_queue = sx_job_queue_new(&curve_funcs, SX_PRIORITY_LOW, on_curve_job_done, self)};
    return self;
}

void
sx_regime_jobs_free(SxRegimeJobs *self)
{
    sx_job_queue_free(self->map_queue);
    sx_job_queue_free(self->curve_queue);
    g_clear_pointer(&self->wanted, sx_regime_map_unref);
    g_clear_pointer(&self->shown, sx_regime_map_unref);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    g_clear_pointer(&self->regions, sx_regions_unref);
    g_clear_pointer(&self->earlier, sx_regions_unref);
    g_free(self);
}

/* After a zoom or a pan, regimes and portraits keep their names. */
static void
begin_map(SxRegimeJobs *self, SxRegimeMap *chosen)
{
    if (self->shown && !same_parameters(self->shown, chosen))
        g_clear_pointer(&self->shown, sx_regime_map_unref);
    if (self->shown && same_plane(self->shown, chosen))
        sx_regime_map_keep_letters(chosen, self->shown);
    else
        g_clear_pointer(&self->earlier, sx_regions_unref);
    replace(&self->wanted, self->shown && same_map(self->shown, chosen) ? self->shown : chosen);
    sx_job_queue_hold(self->map_queue, self->shown ? g_get_monotonic_time() + PAUSE : 0);
    submit_map_job(self);
    begin_curves(self);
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
    if (chosen && !self->wanted)
        begin_map(self, chosen);
    self->changed(self->data);
}

SxParameterResults
sx_regime_jobs_get_results(const SxRegimeJobs *self)
{
    if (!self->wanted || !self->shown)
        return (SxParameterResults){NULL};
    return (SxParameterResults){NULL, self->shown, self->loci, self->shown != self->wanted,
                                .regions = self->regions};
}

double
sx_regime_jobs_get_progress(const SxRegimeJobs *self)
{
    if (!self->wanted || (self->wanted->complete && self->regions))
        return 1;
    return MIN((self->wanted->progress +
                (self->shown == self->wanted && self->loci ? self->loci->progress : 0)) /
                   2,
               0.99);
}
