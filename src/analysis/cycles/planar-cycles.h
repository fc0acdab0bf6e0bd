/* The cycles of a planar flow, each of which surrounds an equilibrium that is not a saddle. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/cycles/return-map.h"

/* Appends SxCycle to @cycles, some maybe twice. Returns FALSE if none of @equilibria, which must
 * be those of @map, can have a cycle round it. Of those outside the box, only the first few
 * are tried. */
gboolean sx_planar_cycles_find(SxReturnMap *map, const GPtrArray *equilibria, GPtrArray *cycles);
