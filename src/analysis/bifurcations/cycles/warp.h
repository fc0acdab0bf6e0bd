/* Applies a change to a loop by moving the mesh along with it.
 *
 * Much of a change only retimes the curve. Added to the nodes, that part would smear every sharp
 * front and force steps as short as the front; moving the mesh points instead is exact. */
#pragma once

#include "analysis/bifurcations/cycles/loop.h"

typedef struct {
    guint n_values;
    double *values;    /* what is left for the nodes */
    double *stretches; /* of the logarithm of each duration */
    double level;

    double length;  /* of all that, as steps along a branch are measured */
    double shape;   /* the length of the values alone */
    double stretch; /* the largest of the stretches */

    /* Its product with another change is the scalar product of the two, retiming apart. */
    double *gradient;
} SxWarp;

/* Free it with g_free(). */
SxWarp *sx_warp_new(const SxLoop *loop, const double *change);

void sx_warp_apply(const SxWarp *self, double amount, SxLoop *loop);
