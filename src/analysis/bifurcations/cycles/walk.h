/* Follows a branch of cycles one way, by collocation. */
#pragma once

#include "analysis/bifurcations/cycles/loop.h"

/* What walks find on their way, until their branch is whole. */
typedef struct {
    GArray *points;       /* SxBifurcation, without a branch */
    GPtrArray *doublings; /* the SxLoop at each period doubling of a stable cycle */
} SxWalkFindings;

/* Goes from @start along its tangent, and adds the samples and the last end to @branch. A sample
 * that is there already takes the first stability that is found. */
void sx_walk(const SxLoop *start, SxBranch *branch, SxWalkFindings *findings);
