/* A histogram of where the paths are in the second half of their time, smoothed just enough that
 * a typical sample has a given number of others under the kernel. It is the stationary density
 * only if the first half is long enough for the paths to forget their start. */
#include "portrait/parts/parts.h"

#include "portrait/geometry/blur.h"
#include "portrait/geometry/wrapping.h"
#include "portrait/noise/path-rounds.h"

#include <gsl/gsl_sort_float.h>

#define CELL 3.0 /* pixels */
#define MAX_CELLS_ACROSS 512

#define FRAMES 512
#define MAX_PATHS 8192
#define MAX_EFFORT 2e8
#define MAX_VALUES_A_FILM (1 << 20)

/* The marginals have more samples to a cell, and show their noise more. */
#define NEIGHBOURS 500
#define MARGINAL_NEIGHBOURS 30000
#define MAX_RADIUS 6

/* The scale ends at no more than this many times the level below which this share of the samples
 * lies. A normal law does not reach that, but a spike by an axis would leave the rest blank. */
#define MAX_CONTRAST 8
#define FAINT_SHARE 0.25

/* In a switching environment nearly all samples can lie at the states' equilibria and on the orbits
 * between them. There the level is at most the median of the visited cells. */
#define UNVISITED 1e-6 /* of the peak; the filter leaves its rounding below this */

typedef struct {
    SxDensity public;
    SxExperiment *experiment;
    guint32 *counts; /* for each cell, then each column, then each row */
    guint64 samples;
    guint64 lost;
    guint64 outside;
    double effort;
} Density;

static double
get_first_time(const SxPartJob *job)
{
    const SxDocument *document = sx_document_of(job->portrait->system);

    return fmax(document->study.time / 2, document->portrait->transient);
}

static gsize
n_cells(const SxDensity *self)
{
    return (gsize)self->columns * self->rows;
}

static guint
cells_across(const SxAxis *axis, double pixels)
{
    return axis->coordinate == SX_COORDINATE_TIME
               ? 1
               : (guint)fmin(ceil(pixels / CELL), MAX_CELLS_ACROSS);
}

static Density *
density_new(const SxPartJob *job)
{
    const SxPlane *plane = &job->portrait->plane;
    SxExperiment *experiment = sx_path_rounds_experiment(job, NULL);

    if (!experiment)
        return NULL;

    Density *self = g_new0(Density, 1);
    SxDensity *density = &self->public;
    double duration = experiment->duration;

    *density = (SxDensity){plane->x.range, plane->y.range, cells_across(&plane->x, plane->width),
                           cells_across(&plane->y, plane->height)};
    if (plane->x.coordinate == SX_COORDINATE_TIME)
        density->x = (SxRange){get_first_time(job), duration};
    self->experiment = experiment;
    self->counts = g_new0(guint32, n_cells(density) + density->columns + density->rows);
    return self;
}

/* Copies the counts, but not the smoothed cells. */
static Density *
density_copy(const Density *self)
{
    const SxDensity *density = &self->public;
    Density *copy = g_memdup2(self, sizeof *self);

    copy->public.cells = NULL;
    copy->experiment = sx_experiment_ref(self->experiment);
    copy->counts = g_memdup2(self->counts, (n_cells(density) + density->columns + density->rows) *
                                               sizeof(guint32));
    return copy;
}

/* −1 beyond the range. */
static int
find_cell(double value, SxRange range, guint count)
{
    if (!(value >= range.lo && value <= range.hi))
        return -1;
    return (int)fmin((value - range.lo) / (range.hi - range.lo) * count, count - 1);
}

/* Extinct paths are left out, or their one line of cells would dominate the density. */
static gboolean
is_lost(const SxSystem *system, const double *state)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);

    for (guint v = 0; v < model->n_variables; v++)
        if (isnan(state[v]) ||
            (state[v] == 0 && study->starts[0].state[v] != 0 &&
             (model->variables[v].threshold || sx_system_is_absorbing(system, v))))
            return TRUE;
    return FALSE;
}

static void
count_sample(Density *self, SxPoint point)
{
    const SxDensity *density = &self->public;
    int column = find_cell(point.x, density->x, density->columns);
    int row = find_cell(point.y, density->y, density->rows);

    if (column >= 0)
        self->counts[n_cells(density) + column]++;
    if (row >= 0)
        self->counts[n_cells(density) + density->columns + row]++;
    if (column >= 0 && row >= 0)
        self->counts[row * density->columns + column]++;
    else
        self->outside++;
}

static void
count_film(Density *self, const SxSnapshots *snapshots, SxProjection *projection)
{
    const SxSystem *system = sx_projection_get_system(projection);

    for (guint frame = 0; frame < snapshots->n_frames; frame++) {
        double time = sx_snapshots_time(snapshots, frame);

        for (guint path = 0; path < snapshots->n_paths; path++) {
            const double *state = sx_snapshots_state(snapshots, frame, path);

            if (is_lost(system, state))
                self->lost++;
            else
                count_sample(self, sx_wrapping_place(projection, time, state, NULL));
        }
    }
    self->samples += (guint64)snapshots->n_frames * snapshots->n_paths;
    self->public.paths += snapshots->n_paths;
    self->effort += snapshots->effort;
}

static SxPathBudget
done_by(const Density *self)
{
    return sx_path_rounds_done(self->experiment, self->public.paths, self->effort);
}

static gboolean
run_round(Density *self, SxPathBudget limit, const SxPartJob *job)
{
    SxPaths paths = sx_path_rounds_next(self->experiment, done_by(self), limit);
    guint64 at_once =
        MAX(8, MAX_VALUES_A_FILM / FRAMES / sx_system_get_dimension(job->portrait->system));
    double from = get_first_time(job);

    for (guint64 done = 0; done < paths.count; done += at_once) {
        SxPaths some = {paths.first + done, MIN(paths.count - done, at_once)};
        g_autoptr(SxSnapshots) snapshots =
            sx_snapshots_take(self->experiment, some, from, FRAMES, job->cancellable, NULL);

        if (!snapshots)
            return FALSE;
        count_film(self, snapshots, job->projection);
    }
    return TRUE;
}

static void
smooth(const guint32 *counts, guint columns, guint rows, float *shares)
{
    gsize count = (gsize)columns * rows;
    double total = 0;
    double pairs = 0;
    float peak = 0;

    for (gsize i = 0; i < count; i++) {
        shares[i] = (float)counts[i];
        total += counts[i];
        pairs += counts[i] * (counts[i] - 1.0);
    }

    double width = MIN(columns, rows) == 1 ? MARGINAL_NEIGHBOURS * total / pairs
                                           : sqrt(NEIGHBOURS * total / pairs);
    guint radius = (guint)fmin(round(width / 3), MAX_RADIUS);

    /* Two box filters make a triangular one. */
    sx_blur(shares, columns, rows, radius);
    sx_blur(shares, columns, rows, radius);
    for (gsize i = 0; i < count; i++)
        peak = MAX(peak, shares[i]);
    for (gsize i = 0; i < count && peak > 0; i++)
        shares[i] /= peak;
}

static void
cut_off_spikes(float *shares, gsize count, gboolean switches)
{
    g_autofree float *sorted = g_memdup2(shares, count * sizeof(float));
    double faint = 0;
    gsize end = 0;

    gsl_sort_float(sorted, 1, count);
    for (gsize i = 0; i < count; i++)
        faint += FAINT_SHARE * sorted[i];
    for (; end + 1 < count && faint > sorted[end]; end++)
        faint -= sorted[end];

    gsize n_visited = 0;
    while (switches && n_visited < count && sorted[count - 1 - n_visited] > UNVISITED)
        n_visited++;
    end = MIN(end, count - 1 - n_visited / 2);

    float top = MAX_CONTRAST * sorted[end];
    for (gsize i = 0; top > 0 && top < 1 && i < count; i++)
        shares[i] = MIN(shares[i] / top, 1);
}

static void
describe(Density *self)
{
    SxDensity *density = &self->public;
    gsize cells = n_cells(density);

    density->cells = g_new0(float, cells + density->columns + density->rows);
    density->marginals[0] = density->cells + cells;
    density->marginals[1] = density->marginals[0] + density->columns;
    smooth(self->counts, density->columns, density->rows, density->cells);
    cut_off_spikes(density->cells, cells,
                   sx_system_get_model(self->experiment->system)->n_states > 0);
    smooth(self->counts + cells, density->columns, 1, density->marginals[0]);
    smooth(self->counts + cells + density->columns, density->rows, 1, density->marginals[1]);
    density->lost = (double)self->lost / (double)self->samples;
    density->outside = (double)self->outside / (double)self->samples;
}

gpointer
sx_density_compute(SxPartJob *job)
{
    SxPathBudget limit = {MAX_PATHS, MAX_EFFORT};

    if (!sx_plane_is_usable(&job->portrait->plane))
        return NULL;

    Density *self = job->round > 0 ? density_copy(job->earlier) : density_new(job);
    if (!self)
        return NULL;
    if (!run_round(self, limit, job)) {
        sx_density_free(&self->public);
        return NULL;
    }
    describe(self);
    self->public.progress = sx_path_rounds_progress(done_by(self), limit);
    job->unfinished = self->public.progress < 1;
    return self;
}

double
sx_density_get_share(const SxDensity *self, guint cell)
{
    const Density *density = (const Density *)self;

    return density->counts[cell] / (double)density->samples;
}

void
sx_density_free(SxDensity *self)
{
    Density *density = (Density *)self;

    sx_experiment_unref(density->experiment);
    g_free(density->counts);
    g_free(self->cells);
    g_free(self);
}
