#include "analysis/noise/ensemble.h"

typedef struct {
    SxEnsemble *ensemble;
    SxPathFunc each;
    gpointer data;
    double *state;
} Collector;

static gsize
size_for(guint dimension)
{
    return sizeof(SxEnsemble) + dimension * sizeof(SxVariableTally);
}

SxEnsemble *
sx_ensemble_new(SxExperiment *experiment)
{
    SxSystem *system = sx_experiment_get_system(experiment);
    const SxDocument *document = sx_system_get_document(system);
    SxEnsemble *self = g_malloc0(size_for(document->n_variables));

    self->experiment = sx_experiment_ref(experiment);
    self->dimension = document->n_variables;
    for (guint i = 0; i < self->dimension; i++)
        self->variables[i].mortal =
            document->variables[i].threshold || sx_system_is_absorbing(system, i);
    return self;
}

SxEnsemble *
sx_ensemble_copy(const SxEnsemble *self)
{
    sx_experiment_ref(self->experiment);
    return g_memdup2(self, size_for(self->dimension));
}

void
sx_ensemble_free(SxEnsemble *self)
{
    sx_experiment_unref(self->experiment);
    g_free(self);
}

static void
tally(SxEnsemble *self, const SxCloud *cloud, guint lane, const double *state)
{
    double duration = sx_experiment_get_duration(self->experiment);

    for (guint i = 0; i < self->dimension; i++) {
        double death = sx_cloud_get_extinct_time(cloud, lane, i);
        double interval = ceil(death / duration * SX_SURVIVAL_INTERVALS) - 1;

        sx_moments_add(&self->variables[i].final, state[i]);
        if (!isnan(death))
            self->variables[i].deaths[(guint)fmin(fmax(interval, 0), SX_SURVIVAL_INTERVALS - 1)]++;
    }
}

/* Path by path, so that not even the rounding depends on how they were shared out. */
static gboolean
collect(const SxBlock *block, gpointer data)
{
    const Collector *collector = data;
    SxEnsemble *self = collector->ensemble;

    self->effort += sx_cloud_get_effort(block->cloud);
    for (guint lane = 0; lane < block->paths.count; lane++) {
        SxEnd end = sx_cloud_get_end(block->cloud, lane);

        sx_cloud_get_state(block->cloud, lane, collector->state);
        self->paths++;
        self->ends[end]++;
        if (end == SX_END_TIME)
            tally(self, block->cloud, lane, collector->state);
        if (collector->each &&
            !collector->each(block->paths.first + lane, end, sx_cloud_get_time(block->cloud, lane),
                             collector->state, collector->data))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_ensemble_add(SxEnsemble *self, SxPaths paths, SxPathFunc each, gpointer data,
                GCancellable *cancellable, GError **error)
{
    static const SxBlockWork work = {.collect = collect};
    g_autofree double *state = g_new(double, self->dimension);

    return sx_experiment_run(self->experiment, paths, &work, &(Collector){self, each, data, state},
                             cancellable, error);
}

SxShare
sx_ensemble_get_extinct(const SxEnsemble *self, guint variable, guint intervals)
{
    guint64 deaths = 0;

    for (guint k = 0; k < MIN(intervals, SX_SURVIVAL_INTERVALS); k++)
        deaths += self->variables[variable].deaths[k];
    return sx_share_estimate(deaths, self->ends[SX_END_TIME]);
}
