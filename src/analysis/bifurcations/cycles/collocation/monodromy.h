/* How small deviations from a cycle change in one turn. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* Coordinates that all move each other. */
typedef struct {
    guint count;
    const guint *members;
    gboolean oscillates; /* by itself, so that one of its multipliers is the trivial one */
} SxCoordinateGroup;

/* Returns the factors of the group's monodromy matrix in the order of time, each an element of the
 * array. They have a row for each multiplier but the trivial one. NULL if they cannot be told. */
GArray *sx_monodromy_find_factors(const SxPeriodicSolution *cycle, const double *fields,
                                  SxCoordinateGroup group);
