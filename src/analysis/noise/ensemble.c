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
    SxSystem *system = experiment->system;
    const SxModel *model = sx_system_get_model(system);
    SxEnsemble *self = g_malloc0(size_for(model->n_variables));

    self->experiment = sx_experiment_ref(experiment);
    self->dimension = model->n_variables;
    for (guint i = 0; i < self->dimension; i++)
        self->variables[i].mortal =
            model->variables[i].threshold || sx_system_is_absorbing(system, i);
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

static guint
find_interval(const SxEnsemble *self, double time)
{
    double share = time / self->experiment->duration;

    return (guint)fmin(fmax(ceil(share * SX_SURVIVAL_INTERVALS) - 1, 0), SX_SURVIVAL_INTERVALS - 1);
}

static void
tally(SxEnsemble *self, const SxSimulator *simulator, guint lane, const double *state)
{
    gboolean finished = sx_simulator_get_end(simulator, lane) == SX_END_TIME;

    for (guint i = 0; i < self->dimension; i++) {
        SxVariableTally *variable = &self->variables[i];
        double death = sx_simulator_get_extinct_time(simulator, lane, i);

        if (finished)
            sx_moments_add(&variable->final, state[i]);
        if (!isnan(death))
            variable->deaths[find_interval(self, death)]++;
        else if (!finished)
            variable->lost[find_interval(self, sx_simulator_get_time(simulator, lane))]++;
    }
}

/* Path by path, so that not even the rounding depends on how they were shared out. */
static gboolean
collect(const SxBlock *block, gpointer data)
{
    const Collector *collector = data;
    SxEnsemble *self = collector->ensemble;

    self->effort += sx_simulator_get_effort(block->simulator);
    for (guint lane = 0; lane < block->paths.count; lane++) {
        SxEnd end = sx_simulator_get_end(block->simulator, lane);

        sx_simulator_get_state(block->simulator, lane, collector->state);
        self->paths++;
        self->ends[end]++;
        tally(self, block->simulator, lane, collector->state);
        if (collector->each && !collector->each(block->paths.first + lane, end,
                                                sx_simulator_get_time(block->simulator, lane),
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

SxMoments
sx_ensemble_get_final(const SxEnsemble *self, guint variable)
{
    return sx_ensemble_count_lost(self) > 0 ? (SxMoments){0} : self->variables[variable].final;
}

SxShare
sx_ensemble_get_extinct(const SxEnsemble *self, guint variable, guint intervals)
{
    guint64 deaths = 0, lost = 0;

    for (guint k = 0; k < MIN(intervals, SX_SURVIVAL_INTERVALS); k++) {
        deaths += self->variables[variable].deaths[k];
        lost += self->variables[variable].lost[k];
    }

    SxShare share = sx_share_estimate(deaths, self->paths);
    if (lost == 0)
        return share;
    return (SxShare){NAN, NAN, share.low, sx_share_estimate(deaths + lost, self->paths).high};
}
