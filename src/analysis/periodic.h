/* The periodic solutions of a model that depends on time with a known period. */
#pragma once

#include "analysis/cycles.h"
#include "analysis/return-map.h"

/* Appends SxCycle to @cycles, some maybe twice. @hints, earlier cycles, may be NULL. */
void sx_periodic_find_cycles(SxReturnMap *map, const GPtrArray *hints, GPtrArray *cycles);
