#include "analysis/noise/ensemble.h"

/* The times that are kept for quantiles, of all variables together. */
#define MOST_SAMPLED_TIMES (1 << 22)

#define PASSAGES_AT_ONCE 65536

typedef struct {
    SxEnsemble *ensemble;
    SxPathFunc each;
    gpointer data;
    double *state;
    double *extinct_times;
    guint64 first;         /* of the paths at hand */
    double *passage_times; /* of those; NULL if the study has no passage */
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
    self->has_passage = sx_system_get_study(system)->passage != NULL;
    self->passage_experiment = self->has_passage ? sx_passage_experiment_new(experiment) : NULL;
    for (guint i = 0; i < self->dimension; i++)
        self->variables[i].mortal =
            model->variables[i].threshold || sx_system_is_absorbing(system, i);
    return self;
}

SxEnsemble *
sx_ensemble_copy(const SxEnsemble *self)
{
    SxEnsemble *copy = g_memdup2(self, size_for(self->dimension));

    sx_experiment_ref(self->experiment);
    if (self->passage_experiment)
        sx_experiment_ref(self->passage_experiment);
    copy->passage = sx_passage_times_copy(&self->passage);
    for (guint i = 0; i < self->dimension; i++)
        copy->variables[i].extinction = sx_passage_times_copy(&self->variables[i].extinction);
    return copy;
}

void
sx_ensemble_free(SxEnsemble *self)
{
    for (guint i = 0; i < self->dimension; i++)
        sx_passage_times_clear(&self->variables[i].extinction);
    sx_passage_times_clear(&self->passage);
    g_clear_pointer(&self->passage_experiment, sx_experiment_unref);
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
tally(SxEnsemble *self, const SxPathOutcome *path)
{
    gboolean finished = path->end == SX_END_TIME;

    self->paths++;
    self->ends[path->end]++;
    for (guint i = 0; i < self->dimension; i++) {
        SxVariableTally *variable = &self->variables[i];
        double death = path->extinct_times[i];

        if (finished)
            sx_moments_add(&variable->final, path->state[i]);
        if (!isnan(death))
            variable->deaths[find_interval(self, death)]++;
        else if (!finished)
            variable->lost[find_interval(self, path->time)]++;
        sx_passage_times_add(&variable->extinction, death, !finished,
                             MOST_SAMPLED_TIMES / self->dimension);
    }
    if (self->has_passage)
        sx_passage_times_add(&self->passage, path->passage_time, !finished, MOST_SAMPLED_TIMES);
}

/* Path by path, so that not even the rounding depends on how they were shared out. */
static gboolean
collect(const SxBlock *block, gpointer data)
{
    const Collector *collector = data;
    const SxSimulator *simulator = block->simulator;
    SxEnsemble *self = collector->ensemble;

    self->effort += sx_simulator_get_effort(simulator);
    for (guint lane = 0; lane < block->paths.count; lane++) {
        SxPathOutcome path = {block->paths.first + lane,
                              sx_simulator_get_end(simulator, lane),
                              sx_simulator_get_time(simulator, lane),
                              collector->state,
                              collector->extinct_times,
                              NAN};

        sx_simulator_get_state(simulator, lane, collector->state);
        for (guint i = 0; i < self->dimension; i++)
            collector->extinct_times[i] = sx_simulator_get_extinct_time(simulator, lane, i);
        if (self->has_passage)
            path.passage_time = collector->passage_times[path.number - collector->first];
        tally(self, &path);
        if (collector->each && !collector->each(&path, collector->data))
            return FALSE;
    }
    return TRUE;
}

static gboolean
collect_passages(const SxBlock *block, gpointer data)
{
    const Collector *collector = data;
    double *times = collector->passage_times + (block->paths.first - collector->first);

    collector->ensemble->effort += sx_simulator_get_effort(block->simulator);
    for (guint lane = 0; lane < block->paths.count; lane++)
        times[lane] = sx_simulator_get_end(block->simulator, lane) == SX_END_REACHED
                          ? sx_simulator_get_time(block->simulator, lane)
                          : NAN;
    return TRUE;
}

/* The passage has a run of its own with the same noise, so that asking for it changes no path. */
gboolean
sx_ensemble_add(SxEnsemble *self, SxPaths paths, SxPathFunc each, gpointer data,
                GCancellable *cancellable, GError **error)
{
    static const SxBlockWork work = {.collect = collect}, passages = {.collect = collect_passages};
    g_autofree double *state = g_new(double, 2 * (gsize)self->dimension);
    g_autofree double *times = self->has_passage ? g_new0(double, PASSAGES_AT_ONCE) : NULL;
    Collector collector = {self, each, data, state, state + self->dimension, 0, times};

    while (paths.count > 0) {
        SxPaths some = {paths.first, times ? MIN(paths.count, PASSAGES_AT_ONCE) : paths.count};

        collector.first = some.first;
        paths.first += some.count;
        paths.count -= some.count;
        if ((self->passage_experiment &&
             !sx_experiment_run(self->passage_experiment, some, &passages, &collector, cancellable,
                                error)) ||
            !sx_experiment_run(self->experiment, some, &work, &collector, cancellable, error))
            return FALSE;
    }
    return TRUE;
}

SxPassageSummary
sx_ensemble_summarise(const SxEnsemble *self, const SxPassageTimes *times)
{
    return sx_passage_times_summarise(times, sx_system_get_model(self->experiment->system)->is_map);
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
