/* Follows a branch of cycles one way, by collocation. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* A special point of a branch that is still being followed. */
typedef struct {
    SxBifurcation point; /* without a branch */
    SxPeriodicSolution
        *cycle;           /* with the tangent of the branch; for a loop, one on the way to it */
    gboolean is_junction; /* the branch ends there, and the point belongs to its parent */
} SxSpecialCycle;

typedef struct {
    GArray *special;  /* gets SxSpecialCycle, whose cycles are the caller's to free */
    guint max_points; /* after so many the branch is given up… */
    gboolean goes_on; /* …or else followed to its end, with no more sought on the way */
} SxCycleContinuation;

/* Goes from @start along its tangent, and adds the samples and the last end to @branch. A sample
 * that is there already takes the first stability that is found. */
void sx_cycle_continuation_run(const SxCycleContinuation *options, const SxPeriodicSolution *start,
                               SxBranch *branch);
