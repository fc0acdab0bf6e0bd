/* A step can leap from deep inside a region, so its boundary does not tell. Points are scattered
 * over the box, and those inside are mapped once. A leak that holds none of them is missed. */
#include "analysis/maps/smooth-map.h"
#include "analysis/theory/invariance.h"
#include "model/tape/evaluator.h"

#include <string.h>

#define N_POINTS 20000
#define ROUNDING 1e-12 /* of the margin */

static void
note_leak(SxInvariance *result, guint n, const double *state)
{
    if (result->n_leaking++ == 0) {
        result->worst = g_new(double, n);
        result->extent = g_new(SxRange, n);
        for (guint i = 0; i < n; i++)
            result->extent[i] = SX_RANGE_EMPTY;
    }
    for (guint i = 0; i < n; i++)
        result->extent[i] = sx_range_hull(result->extent[i], (SxRange){state[i], state[i]});
}

SxInvariance *
sx_invariance_test_by_steps(const SxSearch *search, guint region)
{
    SxInvariance *result = g_new0(SxInvariance, 1);
    guint n = sx_search_dimension(search), rhythm = sx_map_get_rhythm(search->system);
    g_autoptr(SxEvaluator) images = sx_evaluator_new(search->system, SX_FORMULA_MAP, 1);
    g_autoptr(SxEvaluator) regions = sx_evaluator_new(search->system, SX_FORMULA_REGIONS, 1);
    g_autofree double *state = g_new(double, 2 * n + sx_evaluator_n_outputs(regions));
    double *image = state + n, *margins = image + n, worst = INFINITY;
    double span = rhythm > 0 ? rhythm : fmax(sx_system_get_study(search->system)->time, 1);

    for (guint k = 0; k < N_POINTS && !sx_search_is_cancelled(search); k++) {
        double time = fmod(k, floor(span));

        sx_search_scatter(search, k, state);
        sx_evaluator_at(regions, time, state, margins);

        double before = margins[region];
        if (!(before >= 0))
            continue;
        sx_evaluator_at(images, time, state, image);
        sx_evaluator_at(regions, time + 1, image, margins);
        result->n_tested++;
        if (!(margins[region] < -ROUNDING * before))
            continue;
        note_leak(result, n, state);
        if (margins[region] < worst) {
            worst = margins[region];
            result->time = time;
            memcpy(result->worst, state, n * sizeof(double));
        }
    }
    result->verdict = result->n_leaking > 0  ? SX_INVARIANCE_LEAKS
                      : result->n_tested > 0 ? SX_INVARIANCE_HOLDS
                                             : SX_INVARIANCE_UNTESTED;
    return result;
}
