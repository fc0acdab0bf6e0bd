/* Turns a nearly closed orbit into a cycle, in any number of variables. */
#pragma once

#include "analysis/cycles.h"
#include "analysis/return-map.h"

/* @guess lies on @section and comes back near itself after @returns returns, as time runs in
 * @direction. Gives NULL if no isolated cycle is found from there. */
SxCycle *sx_shooting_find_cycle(SxReturnMap *map, SxSection section, const double *guess,
                                guint returns, int direction);
