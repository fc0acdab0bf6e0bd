#include "analysis/noise/snapshots.h"

typedef struct {
    SxSnapshots *snapshots;
    guint64 first;
} Sampler;

/* Fills in the arrays of @shape. */
static SxSnapshots *
allocate(SxSnapshots shape)
{
    gsize count = (gsize)shape.n_frames * shape.n_paths;

    shape.states = g_new(double, count *shape.dimension);
    shape.environments = g_new(guint16, count);
    return g_memdup2(&shape, sizeof shape);
}

void
sx_snapshots_free(SxSnapshots *self)
{
    g_free(self->states);
    g_free(self->environments);
    g_free(self);
}

double
sx_snapshots_time(const SxSnapshots *self, guint frame)
{
    return self->to - (self->to - self->from) * (self->n_frames - 1 - frame) / (self->n_frames - 1);
}

double
sx_snapshots_get_lost(const SxSnapshots *self, double time)
{
    double share = fmin(fmax((time - self->from) / (self->to - self->from), 0), 1);
    guint frame = (guint)round(share * (self->n_frames - 1)), lost = 0;

    for (guint path = 0; path < self->n_paths; path++)
        lost += isnan(*sx_snapshots_state(self, frame, path)) != 0;
    return (double)lost / self->n_paths;
}

static void
sample_block(const SxBlock *block, gpointer data)
{
    const Sampler *sampler = data;
    SxSnapshots *snapshots = sampler->snapshots;

    for (guint frame = 0; frame < snapshots->n_frames; frame++) {
        gsize index = (gsize)frame * snapshots->n_paths + (block->paths.first - sampler->first);

        sx_simulator_advance(block->simulator, sx_snapshots_time(snapshots, frame),
                             block->cancellable);
        for (guint lane = 0; lane < block->paths.count; lane++, index++) {
            double *state = snapshots->states + index * snapshots->dimension;
            gboolean ended = sx_simulator_get_end(block->simulator, lane) != SX_END_TIME;

            snapshots->environments[index] =
                (guint16)sx_simulator_get_sample(block->simulator, lane, state);
            for (guint i = 0; ended && i < snapshots->dimension; i++)
                state[i] = NAN;
        }
    }
}

static gboolean
count_effort(const SxBlock *block, gpointer data)
{
    ((const Sampler *)data)->snapshots->effort += sx_simulator_get_effort(block->simulator);
    return TRUE;
}

SxSnapshots *
sx_snapshots_take(SxExperiment *experiment, SxPaths paths, double from, guint n_frames,
                  GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(n_frames >= 2, NULL);

    static const SxBlockWork work = {sample_block, count_effort};
    g_autoptr(SxSnapshots) self = allocate((SxSnapshots){
        .n_paths = (guint)paths.count,
        .n_frames = n_frames,
        .from = from,
        .to = experiment->duration,
        .dimension = sx_system_get_dimension(experiment->system),
    });

    if (!sx_experiment_run(experiment, paths, &work, &(Sampler){self, paths.first}, cancellable,
                           error))
        return NULL;
    return g_steal_pointer(&self);
}

static void
paste(SxSnapshots *self, const SxSnapshots *part, guint first)
{
    for (gsize frame = 0; frame < self->n_frames; frame++) {
        gsize to = frame * self->n_paths + first;
        gsize from = frame * part->n_paths;

        memcpy(self->states + to * self->dimension, part->states + from * self->dimension,
               sizeof(double) * part->n_paths * self->dimension);
        memcpy(self->environments + to, part->environments + from, sizeof(guint16) * part->n_paths);
    }
}

SxSnapshots *
sx_snapshots_join(const SxSnapshots *a, const SxSnapshots *b)
{
    g_return_val_if_fail(a->n_frames == b->n_frames && a->dimension == b->dimension, NULL);

    SxSnapshots shape = *a;

    shape.n_paths += b->n_paths;
    shape.effort += b->effort;

    SxSnapshots *self = allocate(shape);
    paste(self, a, 0);
    paste(self, b, a->n_paths);
    return self;
}
