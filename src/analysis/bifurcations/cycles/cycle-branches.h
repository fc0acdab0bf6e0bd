/* The branches of cycles over the parameter's range. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Adds them, and their special points, to the family's diagram, which has its equilibria. */
void sx_cycle_branches_find(SxFamily *family);
