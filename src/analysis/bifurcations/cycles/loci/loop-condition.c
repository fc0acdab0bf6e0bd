/* A loop is followed as a cycle of a long, fixed period. That one condition serves for a saddle, a
 * saddle-focus, a saddle-node and several saddles, and passes from each to the next. The period is
 * adjusted on the way: long enough that lengthening it no longer moves the curve, and no longer
 * than the mesh can resolve. A connection between saddles that no cycle approaches is missed. */
#include "analysis/bifurcations/cycles/loci/cycle-condition.h"
#include "analysis/bifurcations/cycles/loop.h"

#include <math.h>

/* How far the curve moves for each e-fold of the period, as a share of the ranges. */
#define GREATEST_DRIFT 3e-6
#define NOISY_DRIFT 3e-4 /* what the mesh can feign, very near the saddle */
#define LEAST_DRIFT 1e-7

/* From the saddle, as a share of the cycle's size. */
#define GREATEST_DISTANCE 5e-4
#define LEAST_DISTANCE 3e-5
#define NOISY_DISTANCE 3e-6

#define CONTRACTION_NOISE 1e-9

static double
evaluate(const SxPeriodicSolution *cycle, int invader)
{
    return log(sx_periodic_solution_period(cycle));
}

static void
describe(SxLocusCycle *point, int invader)
{
    SxNearLoop near = sx_loop_examine(point->cycle, point->across);
    double drift =
        sx_locus_cycle_measure_across(point, point->across->scaled_values) / point->slope;

    point->attracting = near.attracting;
    point->loop = near.loop;
    point->node = near.node;
    point->test = near.contraction;
    if (near.distance > GREATEST_DISTANCE ||
        drift > (near.distance > NOISY_DISTANCE ? GREATEST_DRIFT : NOISY_DRIFT))
        point->adjustment = 1;
    else if (near.distance < LEAST_DISTANCE && drift < LEAST_DRIFT)
        point->adjustment = -1;
}

static gboolean
find_point(const SxLocusCycle *a, const SxLocusCycle *b, SxCodim2Type *type)
{
    if ((a->loop == SX_LOOP_SADDLE_NODE) != (b->loop == SX_LOOP_SADDLE_NODE)) {
        *type = SX_CODIM2_SADDLE_NODE_LOOP;
        return TRUE;
    }
    *type = SX_CODIM2_NEUTRAL_SADDLE;
    return a->loop == b->loop && fabs(a->test) > CONTRACTION_NOISE && a->test * b->test < 0;
}

const SxCycleCondition sx_loop_condition = {SX_BIFURCATION_HOMOCLINIC, evaluate, TRUE, describe,
                                            find_point};
