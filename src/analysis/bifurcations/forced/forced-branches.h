/* The periodic solutions of a forced flow, subharmonics included, along one parameter. */
#pragma once

#include "analysis/bifurcations/cycles/cycle-branches.h"

/* Adds the branches, and their special points, to the family's diagram. */
void sx_forced_branches_find(SxFamily *family);

/* The same, limited by @survey unless that is NULL. */
void sx_forced_branches_survey(SxFamily *family, const SxCycleSurvey *survey);
