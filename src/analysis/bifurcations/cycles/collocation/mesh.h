/* Adapts the mesh of a periodic solution: it moves with each change, and is fitted anew when it no
 * longer suits the shape.
 *
 * Much of a change only shifts the timing along the cycle. Added to the nodes, that part would
 * smear every sharp front and force steps as short as the front; moving the mesh points instead is
 * exact. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

typedef struct {
    double *values;    /* the change of the nodes that the shifts do not account for */
    double *stretches; /* the relative change of each duration */
    double phase;      /* the change of the first node's, if there is a forcing */
    double scaled_values[SX_MAX_SWEEPS]; /* the changes of the parameters */

    double length;  /* of the whole update, in the norm of the arclength */
    double shape;   /* the length of the values alone */
    double stretch; /* the largest of the stretches */

    /* Its product with another change is the scalar product of the two, without the shifts of
     * timing. */
    double *gradient;
} SxMeshUpdate;

/* Free it with g_free(). */
SxMeshUpdate *sx_mesh_update_new(const SxPeriodicSolution *cycle, const double *change);

void sx_mesh_update_apply(const SxMeshUpdate *self, double amount, SxPeriodicSolution *cycle);

/* @cycle and its tangents on a mesh that spreads the error evenly, or NULL if its own will do.
 * @coarseness gets how many times too long the worst of its own intervals is. */
SxPeriodicSolution *sx_mesh_fit(const SxPeriodicSolution *cycle, double *coarseness);
