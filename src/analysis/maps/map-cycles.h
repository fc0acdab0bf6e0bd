/* The search for the periodic orbits of a map. */
#pragma once

#include "analysis/search.h"

/* Unstable orbits are sought up to this period. A chaotic map has ever more of the longer ones. */
#define SX_MAX_UNSTABLE_PERIOD 4

/* Appends SxCycle to @cycles, each once. A quick search leaves out the unstable ones. @hints,
 * earlier cycles, may be NULL. */
void sx_map_cycles_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                        GPtrArray *cycles);
