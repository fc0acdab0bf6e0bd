#include "portrait/parts/parts.h"

#include "lang/edit/edit.h"
#include "portrait/noise/path-rounds.h"

/* Ten thousand paths give a probability to ±1%. Fewer do for the moments alone. */
#define MAX_PATHS 10000
#define MAX_IMMORTAL_PATHS 1000
#define MAX_EFFORT 4e8

/* The effort for all invasion rates together, which triples each round. */
#define FIRST_INVASION_EFFORT 5e5
#define INVASION_ROUNDS 5

static SxPathBudget
limit_for(const SxEnsemble *ensemble)
{
    for (guint v = 0; v < ensemble->dimension; v++)
        if (ensemble->variables[v].mortal || ensemble->has_passage)
            return (SxPathBudget){MAX_PATHS, MAX_EFFORT};
    return (SxPathBudget){MAX_IMMORTAL_PATHS, MAX_EFFORT};
}

static SxPathBudget
done_by(const SxEnsemble *ensemble)
{
    return sx_path_rounds_done(ensemble->experiment, ensemble->paths, ensemble->effort);
}

static SxEnsemble *
run_round(const SxPartJob *job, GError **error)
{
    g_autoptr(SxEnsemble) ensemble = NULL;

    if (job->round > 0) {
        ensemble = sx_ensemble_copy(((const SxRisk *)job->earlier)->ensemble);
    } else {
        g_autoptr(SxExperiment) experiment = sx_path_rounds_experiment(job, error);
        if (!experiment)
            return NULL;
        ensemble = sx_ensemble_new(experiment);
    }

    SxPaths paths =
        sx_path_rounds_next(ensemble->experiment, done_by(ensemble), limit_for(ensemble));
    if (!sx_ensemble_add(ensemble, paths, NULL, NULL, job->cancellable, error))
        return NULL;
    return g_steal_pointer(&ensemble);
}

gpointer
sx_risk_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    SxRisk *self = g_new0(SxRisk, 1);

    self->lacks_levy_areas = sx_system_get_study(system)->method.scheme == SX_SCHEME_MILSTEIN &&
                             !sx_noises_commute(system);
    self->ensemble = run_round(job, &self->problem);
    self->progress =
        self->ensemble ? sx_path_rounds_progress(done_by(self->ensemble), limit_for(self->ensemble))
                       : 1;
    job->unfinished = self->progress < 1;
    return self;
}

gboolean
sx_risk_same_input(const SxDocument *a, const SxDocument *b)
{
    g_autofree char *in_a = sx_edit_get_passage(a), *in_b = sx_edit_get_passage(b);

    return sx_path_rounds_same_input(a, b) && g_str_equal(in_a, in_b);
}

void
sx_risk_free(SxRisk *self)
{
    g_clear_pointer(&self->ensemble, sx_ensemble_free);
    g_clear_error(&self->problem);
    g_free(self);
}

/* Without noise or time, the eigenvalues on the boundary say the same. */
gboolean
sx_risk_has_invasions(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    gboolean has_population = FALSE;

    for (guint v = 0; v < model->n_variables; v++)
        has_population |= sx_system_is_population(system, v);
    return study->n_starts > 0 && (sx_model_is_noisy(model) || !sx_system_is_autonomous(system)) &&
           !sx_model_has_delays(model) && has_population;
}

gpointer
sx_risk_invasions(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    SxSearch search = sx_part_job_search(job, NULL);

    /* Each round starts afresh. One path without noise is not worth those in between. */
    guint round = job->round > 0 && !sx_model_is_noisy(sx_system_get_model(system))
                      ? INVASION_ROUNDS - 1
                      : job->round;
    double effort = FIRST_INVASION_EFFORT * pow(3, round);
    GArray *invasions =
        sx_invasion_find(&search, sx_system_get_study(system)->starts[0].state, effort);

    for (guint i = 0; invasions && i < invasions->len && round + 1 < INVASION_ROUNDS; i++)
        job->unfinished |= !g_array_index(invasions, SxInvasion, i).refined;
    return invasions;
}
