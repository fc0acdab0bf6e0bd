#include "integrate/noise/process.h"
#include "integrate/noise/random.h"
#include "model/tape/evaluator.h"

#define ROUNDING 1e-9
#define OCTAVES 12

/* Tests the Lie bracket at scattered times of the run, and at states scattered round the size of
 * the first start. */
gboolean
sx_noises_commute(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    guint n = model->n_variables;

    if (model->is_map || model->n_sources < 2)
        return TRUE;

    g_autoptr(SxSystem) path_system = sx_system_for_paths(system);
    g_autoptr(SxEvaluator) bracket =
        sx_evaluator_new(path_system, SX_FORMULA_NOISE_BRACKET, SX_LANES);

    for (guint lane = 0; lane < SX_LANES; lane++) {
        for (guint i = 0; i < n; i++) {
            double share = sx_random_uniform(sx_random_branch(lane, i));
            double start = study->n_starts > 0 ? study->starts->state[i] : 0;
            double sign = sx_random_branch(lane, n + i) % 4 == 0 ? -1 : 1;

            sx_evaluator_variable(bracket, i)[lane] =
                sign * (start != 0 ? start : 1) * exp2(OCTAVES * (share - 0.5));
        }
        sx_evaluator_variable(bracket, n)[lane] = lane % MAX(model->n_states, 1);
        sx_evaluator_time(bracket)[lane] = study->time * lane / SX_LANES;
    }
    sx_evaluator_run(bracket, SX_LANES);
    for (guint i = 0; i < n; i++) {
        const double *one_way = sx_evaluator_output(bracket, i);
        const double *other_way = sx_evaluator_output(bracket, n + i);

        for (guint lane = 0; lane < SX_LANES; lane++) {
            if (fabs(one_way[lane] - other_way[lane]) > ROUNDING * fabs(one_way[lane]))
                return FALSE;
        }
    }
    return TRUE;
}
