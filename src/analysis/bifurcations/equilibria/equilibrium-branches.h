/* Every branch of equilibria in the box, over the parameter's range. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Adds them, and their special points, to the family's diagram. */
void sx_equilibrium_branches_find(SxFamily *family);
