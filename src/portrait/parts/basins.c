#include "portrait/parts/parts.h"

#include "portrait/geometry/label-grid.h"
#include "portrait/geometry/shape.h"
#include "portrait/parts/findings.h"

/* A node's label is its attractor's index plus 1, or this where no state shows. */
#define NO_STATE 0

/* Further basins have their shares, but no outline. */
#define MAX_OUTLINES 48

/* All rounds must number the attractors alike, so they share one classifier. */
typedef struct {
    GMutex lock;
    SxClassifier *classifier;
} SharedClassifier;

typedef struct {
    SxBasinMap public;
    SharedClassifier *shared;
    SxLabelGrid *grid;
} BasinMap;

typedef struct {
    const SxPartJob *job;
    SxClassifier *classifier;
} Labeller;

static void
shared_classifier_clear(gpointer data)
{
    SharedClassifier *self = data;

    sx_classifier_free(self->classifier);
    g_mutex_clear(&self->lock);
}

static SharedClassifier *
shared_classifier_new(const SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    g_autofree SxRange *box = sx_findings_cycle_box(portrait);
    SxSearch search = {portrait->system, box, job->tolerance, .threads = job->threads};
    SharedClassifier *self = g_atomic_rc_box_new0(SharedClassifier);

    g_mutex_init(&self->lock);
    self->classifier = sx_classifier_new(&search, portrait->equilibria, portrait->cycles);
    return self;
}

static void
label_starts(const SxPoint *points, guint count, SxLabel *labels, gpointer data)
{
    const Labeller *self = data;
    SxSystem *system = self->job->portrait->system;
    const SxPlane *plane = &self->job->portrait->plane;
    const SxTotals *totals = sx_slice_find_totals(system, plane->x.coordinate, plane->y.coordinate);
    guint dimension = sx_system_get_dimension(system);
    g_autofree double *starts = g_new(double, (gsize)count *dimension);
    g_autofree guint *owners = g_new(guint, count);
    g_autofree guint *attractors = g_new0(guint, count);
    guint n_starts = 0;

    for (guint i = 0; i < count; i++) {
        double *start = starts + (gsize)n_starts * dimension;

        labels[i] = NO_STATE;
        for (guint v = 0; v < dimension; v++)
            start[v] = sx_slice_value(system, v);
        if (sx_projection_state(self->job->projection, points[i], start) &&
            (!totals || sx_classifier_complete_start(system, start)))
            owners[n_starts++] = i;
    }
    if (n_starts == 0 || !sx_classifier_classify(self->classifier, starts, n_starts, attractors,
                                                 self->job->cancellable))
        return;
    for (guint i = 0; i < n_starts; i++)
        labels[owners[i]] = attractors[i] < G_MAXUINT16 ? (SxLabel)(attractors[i] + 1) : NO_STATE;
}

static void
basin_free(gpointer data)
{
    sx_shape_clear(&((SxBasin *)data)->shape);
    g_free(data);
}

static void
describe(BasinMap *self, const SxPortrait *portrait)
{
    const SxClassifier *classifier = self->shared->classifier;
    guint n_labels = sx_classifier_n_attractors(classifier) + 1;
    g_autofree double *shares = g_new0(double, n_labels);
    g_autofree gboolean *chosen = g_new0(gboolean, n_labels);
    g_autofree gboolean *persistent = g_new0(gboolean, n_labels);
    SxBasinMap *map = &self->public;

    sx_label_grid_measure(self->grid, shares);
    map->basins = g_ptr_array_new_with_free_func(basin_free);
    for (guint label = 1; label < n_labels; label++) {
        if (shares[label] == 0)
            continue;

        SxBasin basin = {sx_classifier_get_attractor(classifier, label - 1), label - 1,
                         shares[label] / (1 - shares[NO_STATE])};
        chosen[label] = TRUE;
        basin.shape = sx_shape_from_outline(map->basins->len < MAX_OUTLINES
                                                ? sx_label_grid_outline(self->grid, chosen)
                                                : sx_curves_new(),
                                            &portrait->plane);
        chosen[label] = FALSE;
        g_ptr_array_add(map->basins, g_memdup2(&basin, sizeof basin));

        persistent[label] = sx_attractor_persists(basin.attractor, portrait->system);
        map->persistent_share += persistent[label] ? basin.share : 0;
    }
    map->persistence =
        sx_shape_from_outline(sx_label_grid_outline(self->grid, persistent), &portrait->plane);
    map->progress = sx_label_grid_get_progress(self->grid);
}

gpointer
sx_basins_compute(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    const BasinMap *coarser = job->round > 0 ? job->earlier : NULL;

    if (!sx_plane_is_usable(&portrait->plane) ||
        (portrait->plane.x.coordinate == SX_COORDINATE_TIME &&
         !sx_system_is_autonomous(portrait->system)))
        return NULL;

    BasinMap *self = g_new0(BasinMap, 1);
    self->shared = coarser ? g_atomic_rc_box_acquire(coarser->shared) : shared_classifier_new(job);

    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->shared->lock);
    Labeller labeller = {job, self->shared->classifier};
    self->grid = sx_label_grid_new(&portrait->plane, coarser ? coarser->grid : NULL, label_starts,
                                   &labeller);
    describe(self, portrait);
    job->unfinished = self->public.progress < 1;
    return self;
}

void
sx_basin_map_free(SxBasinMap *self)
{
    BasinMap *map = (BasinMap *)self;

    g_ptr_array_unref(self->basins);
    sx_shape_clear(&self->persistence);
    sx_label_grid_free(map->grid);
    g_atomic_rc_box_release_full(map->shared, shared_classifier_clear);
    g_free(self);
}
