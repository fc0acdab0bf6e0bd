/* The stability of a cycle that collocation has found. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"
#include "numerics/continuation/arclength.h"

typedef struct {
    SxTestValue growth; /* the logarithm of the modulus, which may lie far beyond the doubles */
    double angle;       /* from −π to π */
} SxMultiplier;

/* The multipliers other than the trivial one: those of the present variables from the largest
 * down, then one for each absent variable. NaN where unknown. Free them with g_free(). */
SxMultiplier *sx_multipliers_find(const SxPeriodicSolution *cycle);

/* A function of @count multipliers that changes sign where one passes through +1 (a fold of
 * cycles), through −1 (a period doubling), or where the product of two passes through 1 (a torus
 * point). */
SxTestValue sx_multipliers_test(const SxMultiplier *multipliers, guint count,
                                SxBifurcationType type);

/* The upper one of the complex pair that is nearest to the unit circle; NULL if all are real. */
const SxMultiplier *sx_multipliers_find_pair(const SxMultiplier *multipliers, guint count);
