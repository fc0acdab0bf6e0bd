/* The stability of a cycle that collocation has found. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"
#include "numerics/continuation/arclength.h"

typedef struct {
    SxTestValue growth; /* the logarithm of the modulus, which may lie far beyond the doubles */
    double angle;       /* from 0 to π */
} SxMultiplier;

/* The n - 1 multipliers other than the trivial one: those of the present variables from the largest
 * down, then one for each absent variable. NaN where unknown. Free them with g_free(). */
SxMultiplier *sx_multipliers_find(const SxPeriodicSolution *cycle);
