#include "portrait/noise/path-rounds.h"

/* One path can hold a million events, so the first round has few. Paths with a fixed step are cheap
 * in blocks. */
#define FEW_PATHS 8
#define FIRST_BLOCK 64
#define CHEAP_SHARE 0.05

/* No round is more than this share of the whole, so that the picture keeps improving. */
#define LARGEST_ROUND 0.25

/* Less than this share of the limit is not worth a round. */
#define MIN_REMAINDER 0.03

/* Against Euler's step: one of the default scheme, an exact jump, and a step of the flow between
 * two switches. */
#define DEFAULT_SCHEME_EFFORT 10
#define JUMP_EFFORT 25
#define FLOW_EFFORT 100

/* Far below the sampling error of any of these layers. */
#define TOLERANCE 1e-4

gboolean
sx_path_rounds_applies(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);

    return sx_model_is_noisy(model) && study->n_starts > 0 && study->time > 0;
}

gboolean
sx_path_rounds_same_input(const SxDocument *a, const SxDocument *b)
{
    if (a->study.time != b->study.time || a->study.n_starts == 0 || b->study.n_starts == 0)
        return FALSE;
    for (guint v = 0; v < a->model.n_variables; v++)
        if (a->study.starts[0].state[v] != b->study.starts[0].state[v])
            return FALSE;
    return TRUE;
}

gboolean
sx_path_rounds_same_samples(const SxDocument *a, const SxDocument *b)
{
    return sx_path_rounds_same_input(a, b) && a->portrait->transient == b->portrait->transient;
}

SxExperiment *
sx_path_rounds_experiment(const SxPartJob *job, GError **error)
{
    SxSystem *system = job->portrait->system;
    const SxStudy *study = sx_system_get_study(system);
    SxSearch search = {system, NULL, TOLERANCE, job->cancellable, job->threads};

    return sx_experiment_new(&search, study->starts[0].state, study->time, error);
}

SxPathBudget
sx_path_rounds_done(const SxExperiment *experiment, guint64 paths, double steps)
{
    const SxModel *model = sx_system_get_model(experiment->system);
    SxMethod method = experiment->process->method;
    double weight = 1;

    if (model->n_jumps > 0)
        weight = JUMP_EFFORT;
    else if (method.scheme == SX_SCHEME_ADAPTIVE)
        weight = method.step > 0 ? DEFAULT_SCHEME_EFFORT : FLOW_EFFORT;
    return (SxPathBudget){paths, steps * model->n_variables * weight};
}

double
sx_path_rounds_progress(SxPathBudget done, SxPathBudget limit)
{
    double share = fmax((double)done.paths / (double)limit.paths, done.effort / limit.effort);

    return share > 1 - MIN_REMAINDER ? 1 : share;
}

/* Whether the first block is known beforehand to be a small part of the work. */
static gboolean
is_cheap(const SxExperiment *experiment, SxPathBudget limit)
{
    const SxModel *model = sx_system_get_model(experiment->system);
    SxMethod method = experiment->process->method;
    double steps = experiment->duration / method.step;

    return model->n_jumps == 0 && method.scheme != SX_SCHEME_ADAPTIVE &&
           sx_path_rounds_done(experiment, FIRST_BLOCK, FIRST_BLOCK * steps).effort <
               CHEAP_SHARE * limit.effort;
}

SxPaths
sx_path_rounds_next(const SxExperiment *experiment, SxPathBudget done, SxPathBudget limit)
{
    double progress = sx_path_rounds_progress(done, limit);

    if (done.paths == 0)
        return (SxPaths){0,
                         MIN(is_cheap(experiment, limit) ? FIRST_BLOCK : FEW_PATHS, limit.paths)};

    double share = fmin(fmin(3 * progress, LARGEST_ROUND), 1 - progress);
    guint64 count = (guint64)ceil((double)done.paths * share / progress / FEW_PATHS) * FEW_PATHS;
    return (SxPaths){done.paths, MIN(count, limit.paths - done.paths)};
}
