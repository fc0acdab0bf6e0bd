/* Cycles in any number of variables, found from orbits that nearly repeat themselves. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/cycles/return-map.h"

/* Appends SxCycle to @cycles, some maybe twice. @hints, earlier cycles, may be NULL. */
void sx_autonomous_cycles_find(SxReturnMap *map, const GPtrArray *equilibria,
                               const GPtrArray *hints, GPtrArray *cycles);
