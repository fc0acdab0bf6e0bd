#include "analysis/plane/trials.h"

/* One path can hold a million events, whereas paths of Brownian noise alone come cheaply by the
 * block. */
#define FEW_PATHS 8
#define FIRST_BLOCK 64

/* No round is more than this share of the whole, so that the picture keeps improving. */
#define LARGEST_ROUND 0.25

/* Less than this share of the limit is not worth a round. */
#define LEAST_REMAINDER 0.03

/* Against the step of a scheme: an exact jump, and a step of the flow between two switches. */
#define JUMP_EFFORT 25
#define FLOW_EFFORT 100

/* Far below the sampling error of any of these layers. */
#define TOLERANCE 1e-4

gboolean
sx_trials_apply(const SxSystem *system)
{
    const SxDocument *document = sx_system_get_document(system);

    return sx_document_is_noisy(document) && document->n_starts > 0 && document->time > 0;
}

gboolean
sx_trials_same_input(const SxDocument *a, const SxDocument *b)
{
    if (a->time != b->time || a->n_starts == 0 || b->n_starts == 0)
        return FALSE;
    for (guint v = 0; v < a->n_variables; v++)
        if (a->starts[0].state[v] != b->starts[0].state[v])
            return FALSE;
    return TRUE;
}

SxExperiment *
sx_trials_experiment(const SxPartJob *job, GError **error)
{
    SxSystem *system = job->portrait->system;
    const SxDocument *document = sx_system_get_document(system);
    SxSearch search = {system, sx_system_get_box(system), TOLERANCE, job->cancellable};

    return sx_experiment_new(&search, document->starts[0].state, document->time, error);
}

SxQuota
sx_trials_done(const SxExperiment *experiment, guint64 paths, double steps)
{
    const SxDocument *document = sx_system_get_document(sx_experiment_get_system(experiment));
    double weight = sx_experiment_get_process(experiment)->method.step > 0 ? 1 : FLOW_EFFORT;

    return (SxQuota){paths, steps * document->n_variables *
                                (document->n_jumps > 0 ? JUMP_EFFORT : weight)};
}

double
sx_trials_progress(SxQuota done, SxQuota limit)
{
    double share = fmax((double)done.paths / (double)limit.paths, done.effort / limit.effort);

    return share > 1 - LEAST_REMAINDER ? 1 : share;
}

SxPaths
sx_trials_next(const SxExperiment *experiment, SxQuota done, SxQuota limit)
{
    const SxDocument *document = sx_system_get_document(sx_experiment_get_system(experiment));
    gboolean cheap =
        document->n_jumps + document->n_transitions == 0 && document->n_variables <= FEW_PATHS;
    double progress = sx_trials_progress(done, limit);

    if (done.paths == 0)
        return (SxPaths){0, MIN(cheap ? FIRST_BLOCK : FEW_PATHS, limit.paths)};

    double share = fmin(fmin(3 * progress, LARGEST_ROUND), 1 - progress);
    guint64 count = (guint64)ceil((double)done.paths * share / progress / FEW_PATHS) * FEW_PATHS;
    return (SxPaths){done.paths, MIN(count, limit.paths - done.paths)};
}
