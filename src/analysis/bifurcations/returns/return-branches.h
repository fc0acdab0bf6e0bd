/* Branches of the cycles that collocation cannot hold: those that reset, slide, cross a jump in the
 * rates or go round an angle. They are followed as periodic points of a return map. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "analysis/cycles/cycle.h"

/* Adds the branch through @cycle, of the system at @value, to the family's diagram. FALSE if it
 * cannot be started. */
gboolean sx_return_branches_follow(SxFamily *family, const SxCycle *cycle, double value);

/* Marks a grazing wherever a branch of cycles has met a switch, and follows what goes on from it.
 */
void sx_return_branches_pass_grazings(SxFamily *family);
