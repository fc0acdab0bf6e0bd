/* The periodic solutions of a forced flow, subharmonics included, along one parameter. */
#pragma once

#include "analysis/bifurcations/family.h"

/* Whether the family depends on time, has a period and has no delays. The forcing
 * may vanish at the parameters' present values. */
gboolean sx_family_is_forced(const SxFamily *family);

/* Adds the branches, and their special points, to the family's diagram. */
void sx_forced_branches_find(SxFamily *family);
