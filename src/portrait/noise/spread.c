#include "portrait/parts/parts.h"

#include "portrait/geometry/wrapping.h"
#include "portrait/noise/path-rounds.h"

#define FRAMES 401
#define MAX_PATHS 2000
#define MIN_PATHS 32
#define MAX_VALUES 1700000 /* of all paths, unless that would leave too few paths */
#define MAX_EFFORT 3e8

#define MAX_BANDS 12

/* Paths without a value move the level of each quantile by up to their share. */
#define MAX_MISSING 0.01

/* The sampled paths are shared, since other bands can be computed from them. */
typedef struct {
    SxExperiment *experiment;
    SxSnapshots *snapshots;
} SharedPaths;

typedef struct {
    SxSpread public;
    SharedPaths *shared;
} Spread;

static void
shared_paths_clear(gpointer data)
{
    SharedPaths *self = data;

    sx_experiment_unref(self->experiment);
    sx_snapshots_free(self->snapshots);
}

static SxPathBudget
limit_for(const SxSystem *system)
{
    guint room = MAX_VALUES / FRAMES / sx_system_get_dimension(system);

    return (SxPathBudget){CLAMP(room, MIN_PATHS, MAX_PATHS), MAX_EFFORT};
}

static SxPathBudget
done_by(const SharedPaths *shared)
{
    return shared ? sx_path_rounds_done(shared->experiment, shared->snapshots->n_paths,
                                        shared->snapshots->effort)
                  : (SxPathBudget){0};
}

static SharedPaths *
find_earlier_paths(const SxPartJob *job)
{
    const SxOrigin *origin = job->earlier_origin;
    SxSystem *system = job->portrait->system;

    if (!job->earlier || !sx_system_same_flow(origin->system, system) ||
        !sx_path_rounds_same_samples(sx_document_of(origin->system), sx_document_of(system)))
        return NULL;
    return ((const Spread *)job->earlier)->shared;
}

static SharedPaths *
run_round(const SxPartJob *job)
{
    SharedPaths *earlier = find_earlier_paths(job);
    g_autoptr(SxExperiment) experiment =
        earlier ? sx_experiment_ref(earlier->experiment) : sx_path_rounds_experiment(job, NULL);

    if (!experiment)
        return NULL;

    SxPaths paths =
        sx_path_rounds_next(experiment, done_by(earlier), limit_for(job->portrait->system));
    if (paths.count == 0)
        return g_atomic_rc_box_acquire(earlier);

    g_autoptr(SxSnapshots) snapshots = sx_snapshots_take(
        experiment, paths, sx_document_of(job->portrait->system)->portrait->transient, FRAMES,
        job->cancellable, NULL);
    if (!snapshots)
        return NULL;

    SharedPaths shared = {g_steal_pointer(&experiment),
                          earlier ? sx_snapshots_join(earlier->snapshots, snapshots)
                                  : g_steal_pointer(&snapshots)};
    return g_atomic_rc_box_dup(sizeof shared, &shared);
}

static guint
add_coordinate(guint *coordinates, guint count, guint coordinate)
{
    for (guint i = 0; i < count; i++)
        if (coordinates[i] == coordinate)
            return count;
    if (count < MAX_BANDS)
        coordinates[count++] = coordinate;
    return count;
}

static guint
choose_coordinates(const SxDocument *document, guint coordinates[MAX_BANDS])
{
    guint count = 0;

    if (!document->portrait->layers.has[SX_LAYER_BANDS])
        return 0;
    for (guint i = 0; i < document->series->n_coordinates; i++)
        count = add_coordinate(coordinates, count, document->series->coordinates[i]);
    for (guint i = 0; i < document->portrait->n_view_axes; i++)
        count = add_coordinate(coordinates, count, document->portrait->view[i].coordinate);
    for (guint v = 0; v < document->model.n_variables && document->series->n_coordinates == 0; v++)
        count = add_coordinate(coordinates, count, v);
    return count;
}

static SxBand
band_new(const SxSnapshots *snapshots, SxSystem *system, guint coordinate)
{
    static const double levels[SX_BAND_LEVELS] = {0.05, 0.25, 0.5, 0.75, 0.95};
    SxPlane plane = {{SX_COORDINATE_TIME}, {coordinate}};
    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);
    g_autofree double *values = g_new(double, snapshots->n_paths);
    SxBand band = {coordinate, g_malloc_n(snapshots->n_frames, sizeof *band.quantiles)};

    for (guint frame = 0; frame < snapshots->n_frames; frame++) {
        double time = sx_snapshots_time(snapshots, frame);
        guint count = 0;

        for (guint path = 0; path < snapshots->n_paths; path++) {
            values[count] = sx_projection_point(projection, time,
                                                sx_snapshots_state(snapshots, frame, path), NULL)
                                .y;
            count += !isnan(values[count]);
        }
        if (snapshots->n_paths - count > MAX_MISSING * snapshots->n_paths)
            count = 0;
        sx_quantiles_find(values, count, levels, SX_BAND_LEVELS, band.quantiles[frame]);
    }
    return band;
}

gpointer
sx_spread_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    SharedPaths *shared = run_round(job);
    guint coordinates[MAX_BANDS] = {0};

    if (!shared)
        return NULL;

    Spread *self = g_new0(Spread, 1);
    SxSpread *spread = &self->public;

    self->shared = shared;
    spread->snapshots = shared->snapshots;
    spread->n_bands = choose_coordinates(sx_document_of(system), coordinates);
    spread->bands = g_new(SxBand, spread->n_bands);
    for (guint i = 0; i < spread->n_bands; i++)
        spread->bands[i] = band_new(shared->snapshots, system, coordinates[i]);
    spread->progress = sx_path_rounds_progress(done_by(shared), limit_for(system));
    job->unfinished = spread->progress < 1;
    return self;
}

void
sx_spread_free(SxSpread *self)
{
    for (guint i = 0; i < self->n_bands; i++)
        g_free(self->bands[i].quantiles);
    g_free(self->bands);
    g_atomic_rc_box_release_full(((Spread *)self)->shared, shared_paths_clear);
    g_free(self);
}

gboolean
sx_spread_same_input(const SxDocument *a, const SxDocument *b)
{
    guint in_a[MAX_BANDS] = {0};
    guint in_b[MAX_BANDS] = {0};

    return sx_path_rounds_same_samples(a, b) &&
           choose_coordinates(a, in_a) == choose_coordinates(b, in_b) &&
           memcmp(in_a, in_b, sizeof in_a) == 0;
}

GArray *
sx_spread_place(const SxSpread *self, double time, SxProjection *projection, guint16 *environments)
{
    const SxSnapshots *snapshots = self->snapshots;
    double place = fmin(fmax((time - snapshots->from) / (snapshots->to - snapshots->from), 0), 1) *
                   (snapshots->n_frames - 1);
    guint frame = MIN((guint)place, snapshots->n_frames - 2);
    guint nearest = (guint)round(place);
    GArray *points = g_array_sized_new(FALSE, FALSE, sizeof(SxPoint), snapshots->n_paths);

    for (guint path = 0; path < snapshots->n_paths; path++) {
        SxPoint ends[2];

        for (guint k = 0; k < 2; k++)
            ends[k] = sx_wrapping_place(projection, sx_snapshots_time(snapshots, frame + k),
                                        sx_snapshots_state(snapshots, frame + k, path), NULL);

        SxPoint point = sx_point_between(ends[0], ends[1], place - frame);
        if (!sx_point_is_finite(point))
            point = ends[nearest - frame];
        g_array_append_val(points, point);
        if (environments)
            environments[path] =
                snapshots->environments[(gsize)nearest * snapshots->n_paths + path];
    }
    return points;
}

const SxBand *
sx_spread_find_band(const SxSpread *self, guint coordinate)
{
    for (guint i = 0; i < self->n_bands; i++)
        if (self->bands[i].coordinate == coordinate)
            return &self->bands[i];
    return NULL;
}
