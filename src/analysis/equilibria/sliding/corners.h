/* Equilibria at single points of a planar model's switches: where two cross, or where orbits wind
 * round a point of one, as a relay makes them. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

/* Returns SxEquilibrium, without eigenvalues and without a free function. */
GPtrArray *sx_corners_find(const SxSearch *search);
