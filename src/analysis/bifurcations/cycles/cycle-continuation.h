/* Follows a branch of cycles one way, by collocation. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The special points of a branch that is still being followed. */
typedef struct {
    GArray *points;       /* SxBifurcation, without a branch */
    GPtrArray *doublings; /* the SxPeriodicSolution at each period doubling of a stable cycle */
} SxCycleBifurcations;

/* Goes from @start along its tangent, and adds the samples and the last end to @branch. A sample
 * that is there already takes the first stability that is found. */
void sx_cycle_continuation_run(const SxPeriodicSolution *start, SxBranch *branch,
                               SxCycleBifurcations *special);
