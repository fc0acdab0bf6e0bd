/* A loop is followed as a cycle of a long, fixed period. That one condition serves for a saddle, a
 * saddle-focus, a saddle-node and several saddles, and passes from each to the next. The period is
 * adjusted on the way: long enough that lengthening it no longer moves the curve, and no longer
 * than the mesh can resolve. A connection between saddles that no cycle approaches is missed. */
#include "analysis/bifurcations/cycles/loci/cycle-condition.h"
#include "analysis/bifurcations/cycles/loop.h"
#include "numerics/vector.h"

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

/* The change on the surface of cycles that lengthens the period, and moves all else least. */
static SxMeshUpdate *
find_lengthening(const SxLocusCycle *point)
{
    const SxPeriodicSolution *cycle = point->cycle;
    const SxMeshUpdate *along = point->along, *across = point->across;
    g_autofree double *change =
        g_memdup2(sx_periodic_solution_tangent(cycle, 1), cycle->n_unknowns * sizeof(double));
    double overlap = sx_vector_dot(cycle->n_values, along->gradient, across->values) +
                     sx_vector_dot(2, along->scaled_values, across->scaled_values);
    double square =
        along->shape * along->shape + sx_vector_dot(2, along->scaled_values, along->scaled_values);

    sx_vector_add_scaled(cycle->n_unknowns, change, -overlap / square, cycle->tangent);
    return sx_mesh_update_new(cycle, change);
}

static void
describe(SxLocusCycle *point, int invader)
{
    g_autofree SxMeshUpdate *lengthening = find_lengthening(point);
    SxNearLoop near = sx_loop_examine(point->cycle, lengthening);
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
