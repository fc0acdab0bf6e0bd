/* The branches of stable cycles of a delay equation. */
#pragma once

#include "analysis/bifurcations/family.h"

/* The diagram must have its equilibria. */
void sx_delay_branches_find(SxFamily *family);
