/* Canard explosions: where a cycle grows by over a tenth of the box within 1e-4 of the range. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Adds a point for each explosion on @branch, where it is steepest. */
void sx_canards_mark(SxFamily *family, const SxBranch *branch);
