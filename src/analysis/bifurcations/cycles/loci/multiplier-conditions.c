/* The curves on which a multiplier lies on the unit circle. Their functions are the tests that find
 * the points along one parameter. */
#include "analysis/bifurcations/cycles/collocation/multipliers.h"
#include "analysis/bifurcations/cycles/loci/cycle-condition.h"
#include "numerics/vector.h"

#define ON_THE_CIRCLE 1e-2
#define STANDING_STILL 1e-7 /* the product of the parameters' speeds on the two sides of a cusp */

static double
run_test(const SxPeriodicSolution *cycle, SxBifurcationType type)
{
    g_autofree SxMultiplier *multipliers = sx_multipliers_find(cycle);

    return sx_multipliers_test(multipliers, cycle->scaled->n_multipliers, type).value;
}

static double
evaluate_fold(const SxPeriodicSolution *cycle, int invader)
{
    return run_test(cycle, SX_BIFURCATION_CYCLE_FOLD);
}

static double
evaluate_doubling(const SxPeriodicSolution *cycle, int invader)
{
    return run_test(cycle, SX_BIFURCATION_PERIOD_DOUBLING);
}

static double
evaluate_torus(const SxPeriodicSolution *cycle, int invader)
{
    return run_test(cycle, SX_BIFURCATION_TORUS);
}

static double
evaluate_invasion(const SxPeriodicSolution *cycle, int invader)
{
    g_autofree SxMultiplier *multipliers = sx_multipliers_find(cycle);

    return multipliers[sx_scaled_system_find(cycle->scaled, (guint)invader) - 1].growth.value;
}

/* Whether all are inside the circle but for the @n_critical nearest to it. */
static gboolean
others_decay(const SxMultiplier *multipliers, guint count, guint n_critical)
{
    for (guint k = 0; k < count; k++) {
        guint n_nearer = 0;

        for (guint j = 0; j < count; j++)
            n_nearer += fabs(multipliers[j].growth.value) < fabs(multipliers[k].growth.value);
        if (multipliers[k].growth.value > 0 && n_nearer >= n_critical)
            return FALSE;
    }
    return TRUE;
}

static void
describe_real(SxLocusCycle *point, int invader)
{
    g_autofree SxMultiplier *multipliers = sx_multipliers_find(point->cycle);

    point->attracting = others_decay(multipliers, point->cycle->scaled->n_all_multipliers, 1);
}

/* The curve ends where the pair meets on the real axis. The test is the pair's real part. */
static void
describe_torus(SxLocusCycle *point, int invader)
{
    const SxScaledSystem *scaled = point->cycle->scaled;
    g_autofree SxMultiplier *multipliers = sx_multipliers_find(point->cycle);
    const SxMultiplier *pair = sx_multipliers_find_pair(multipliers, scaled->n_multipliers);

    point->is_beyond_end = !pair || fabs(pair->growth.value) > ON_THE_CIRCLE;
    point->attracting = others_decay(multipliers, scaled->n_all_multipliers, 2);
    point->test = pair ? cos(pair->angle) : NAN;
}

/* At a cusp the curve turns back in both parameters. */
static gboolean
find_cusp(const SxLocusCycle *a, const SxLocusCycle *b, SxCodim2Type *type)
{
    const double *p = a->along->scaled_values, *q = b->along->scaled_values;

    *type = SX_CODIM2_CYCLE_CUSP;
    return sx_vector_dot(2, p, p) > STANDING_STILL &&
           sx_vector_dot(2, p, q) < -sx_vector_norm(2, p) * sx_vector_norm(2, q) / 2;
}

static gboolean
find_resonance(const SxLocusCycle *a, const SxLocusCycle *b, SxCodim2Type *type)
{
    *type = a->test > 0 ? SX_CODIM2_RESONANCE_1 : SX_CODIM2_RESONANCE_2;
    return b->is_beyond_end;
}

const SxCycleCondition sx_cycle_fold_condition = {SX_BIFURCATION_CYCLE_FOLD, evaluate_fold,
                                                  .describe = describe_real, find_cusp};
const SxCycleCondition sx_doubling_condition = {SX_BIFURCATION_PERIOD_DOUBLING, evaluate_doubling,
                                                .describe = describe_real};
const SxCycleCondition sx_torus_condition = {SX_BIFURCATION_TORUS, evaluate_torus,
                                             .describe = describe_torus, find_resonance};
const SxCycleCondition sx_invasion_condition = {SX_BIFURCATION_BRANCH, evaluate_invasion,
                                                .describe = describe_real};
