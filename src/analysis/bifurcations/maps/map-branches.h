/* Every branch of periodic orbits of a map, over the parameter's range. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Adds them, and their special points, to the family's diagram, which has the fixed points. */
void sx_map_branches_find(SxFamily *family);
