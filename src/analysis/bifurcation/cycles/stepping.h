/* Follows a cycle that collocation cannot, such as one that slides or is reset. */
#pragma once

#include "analysis/bifurcation/family.h"
#include "analysis/cycles.h"

/* The SxCycle of the family's member at @value. @hints may be NULL. */
GPtrArray *sx_stepping_find_cycles(SxFamily *family, double value, const GPtrArray *hints);

/* The branch through @cycle, which belongs to the member at @value. */
SxBranch *sx_stepping_follow(SxFamily *family, const SxCycle *cycle, double value);
