/* Turns a nearly closed orbit into a cycle, in any number of variables. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/cycles/return-map.h"

/* Beyond this many variables shooting is expensive, and is used more sparingly. */
#define SX_SHOOTING_MANY_VARIABLES 8

/* Whether @variable is treated as a population, which may be absent from a cycle. */
gboolean sx_shooting_is_population(const SxSearch *search, guint variable);

/* @guess lies on @section and comes back near itself after @returns returns, as time runs in
 * @direction. Gives NULL if no isolated cycle is found from there. */
SxCycle *sx_shooting_find_cycle(SxReturnMap *map, SxSection section, const double *guess,
                                guint returns, int direction);

/* Moves @state near a point that repeats after so many @returns, if it can, at a fraction of the
 * cost of finding the cycle. */
gboolean sx_shooting_approach(SxReturnMap *map, SxSection section, double *state, guint returns);
