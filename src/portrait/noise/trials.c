#include "portrait/noise/trials.h"

/* One path can hold a million events, whereas paths by a fixed step come cheaply by the
 * block. */
#define FEW_PATHS 8
#define FIRST_BLOCK 64
#define CHEAP_SHARE 0.05

/* No round is more than this share of the whole, so that the picture keeps improving. */
#define LARGEST_ROUND 0.25

/* Less than this share of the limit is not worth a round. */
#define LEAST_REMAINDER 0.03

/* Against Euler's step: one of the default scheme, an exact jump, and a step of the flow between
 * two switches. */
#define DEFAULT_SCHEME_EFFORT 10
#define JUMP_EFFORT 25
#define FLOW_EFFORT 100

/* Far below the sampling error of any of these layers. */
#define TOLERANCE 1e-4

gboolean
sx_trials_apply(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);

    return sx_model_is_noisy(model) && study->n_starts > 0 && study->time > 0;
}

gboolean
sx_trials_same_input(const SxDocument *a, const SxDocument *b)
{
    if (a->study.time != b->study.time || a->study.n_starts == 0 || b->study.n_starts == 0)
        return FALSE;
    for (guint v = 0; v < a->model.n_variables; v++)
        if (a->study.starts[0].state[v] != b->study.starts[0].state[v])
            return FALSE;
    return TRUE;
}

SxExperiment *
sx_trials_experiment(const SxPartJob *job, GError **error)
{
    SxSystem *system = job->portrait->system;
    const SxStudy *study = sx_system_get_study(system);
    SxSearch search = {system, NULL, TOLERANCE, job->cancellable, job->threads};

    return sx_experiment_new(&search, study->starts[0].state, study->time, error);
}

SxQuota
sx_trials_done(const SxExperiment *experiment, guint64 paths, double steps)
{
    const SxModel *model = sx_system_get_model(sx_experiment_get_system(experiment));
    SxMethod method = sx_experiment_get_process(experiment)->method;
    double weight = 1;

    if (model->n_jumps > 0)
        weight = JUMP_EFFORT;
    else if (method.scheme == SX_SCHEME_ADAPTIVE)
        weight = method.step > 0 ? DEFAULT_SCHEME_EFFORT : FLOW_EFFORT;
    return (SxQuota){paths, steps * model->n_variables * weight};
}

double
sx_trials_progress(SxQuota done, SxQuota limit)
{
    double share = fmax((double)done.paths / (double)limit.paths, done.effort / limit.effort);

    return share > 1 - LEAST_REMAINDER ? 1 : share;
}

/* Whether the first block is known beforehand to be a small part of the work. */
static gboolean
is_cheap(const SxExperiment *experiment, SxQuota limit)
{
    const SxModel *model = sx_system_get_model(sx_experiment_get_system(experiment));
    SxMethod method = sx_experiment_get_process(experiment)->method;
    double steps = sx_experiment_get_duration(experiment) / method.step;

    return model->n_jumps == 0 && method.scheme != SX_SCHEME_ADAPTIVE &&
           sx_trials_done(experiment, FIRST_BLOCK, FIRST_BLOCK * steps).effort <
               CHEAP_SHARE * limit.effort;
}

SxPaths
sx_trials_next(const SxExperiment *experiment, SxQuota done, SxQuota limit)
{
    double progress = sx_trials_progress(done, limit);

    if (done.paths == 0)
        return (SxPaths){0,
                         MIN(is_cheap(experiment, limit) ? FIRST_BLOCK : FEW_PATHS, limit.paths)};

    double share = fmin(fmin(3 * progress, LARGEST_ROUND), 1 - progress);
    guint64 count = (guint64)ceil((double)done.paths * share / progress / FEW_PATHS) * FEW_PATHS;
    return (SxPaths){done.paths, MIN(count, limit.paths - done.paths)};
}
