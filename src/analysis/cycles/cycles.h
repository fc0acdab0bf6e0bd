/* The search for isolated periodic orbits, stable and unstable. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibria.h"

/* Returns SxCycle, inner ones first, and for a map short ones first. For a model that depends on
 * time they are its periodic solutions, with a multiplier for each variable; constant ones too;
 * none unless it states its `period`.
 * @hints, an earlier result or NULL, adds starting guesses. */
GPtrArray *sx_cycles_find(const SxSearch *search, const GPtrArray *equilibria,
                          const GPtrArray *hints);
