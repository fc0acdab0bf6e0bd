/* Says more of a diagram's points: the first Lyapunov coefficient, and on which side new cycles are
 * born. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Fills in what is still unknown of each point of the family's diagram. */
void sx_naming_run(SxFamily *family);
