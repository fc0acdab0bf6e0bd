/* The last digits of a fit, by GSL's trust-region solver. */
#pragma once

#include "analysis/fit/objective.h"

/* Moves @unknowns to the minimum that they are near, and gives its cost; infinite if there is none.
 * An unknown may change its sign on the way. */
double sx_trust_region_solve(SxObjective *objective, double *unknowns);
