/* How small deviations across a cycle change in one turn. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* Returns the factors of the monodromy matrix in the order of time, each an element of
 * (m − 1) × (m − 1) doubles. NULL if they cannot be told. */
GArray *sx_monodromy_find_factors(const SxPeriodicSolution *cycle);
