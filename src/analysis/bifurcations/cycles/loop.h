/* What a cycle of long period lingers at, and so which loop it is near. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/mesh.h"

typedef struct {
    SxLoop loop;
    double
        distance; /* from the saddle, as a share of the cycle's size; infinite if there is none */
    guint node;   /* that is nearest to it */
    double reshaping; /* for each e-fold of the period, as a share of the size; large on a canard */

    /* The logarithm of the weakest contraction over the weakest expansion, added up over the
     * saddles. The loop attracts if it is positive and there is one direction of expansion. */
    double contraction;
    gboolean attracting;
} SxNearLoop;

/* @tangent is a change along which the period grows or falls. */
SxNearLoop sx_loop_examine(const SxPeriodicSolution *cycle, const SxMeshUpdate *tangent);
