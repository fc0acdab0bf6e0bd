/* The first cycle of a branch: corrected, resolved, and with the tangent that leads on.
 * Each gives NULL if there is none. Free them with g_free(). */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"
#include "analysis/cycles/cycles.h"

/* A small cycle beside a Hopf point. */
SxPeriodicSolution *sx_cycle_starts_at_hopf(SxScaledSystem *scaled, const SxBifurcation *hopf);

/* @found belongs to the system at @value. The tangent leads to greater values. */
SxPeriodicSolution *sx_cycle_starts_at_cycle(SxScaledSystem *scaled, const SxCycle *found,
                                             double value);

/* A cycle of twice the period beside @cycle, which has a multiplier of -1. */
SxPeriodicSolution *sx_cycle_starts_at_doubling(const SxPeriodicSolution *cycle);

/* A cycle on the branch that crosses that of @cycle there, on the one @side (±1) or the other. */
SxPeriodicSolution *sx_cycle_starts_at_branch_point(const SxPeriodicSolution *cycle, int side);

/* A cycle on the branch from which that of @cycle splits off there, towards @side of the parameter:
 * at a pitchfork, or at a period doubling if it is @doubled. */
SxPeriodicSolution *sx_cycle_starts_at_parent(const SxPeriodicSolution *cycle, gboolean doubled,
                                              int side);

/* A cycle with a little of @invader, which is absent from @cycle and neither grows nor decays on
 * it. @scaled has a coordinate for it. */
SxPeriodicSolution *sx_cycle_starts_at_invasion(const SxPeriodicSolution *cycle,
                                                SxScaledSystem *scaled, guint invader);

/* Only a guess: @cycle and its tangent in other coordinates, with the parameters' parts of the
 * tangent left 0. */
SxPeriodicSolution *sx_cycle_starts_convert(const SxPeriodicSolution *cycle,
                                            SxScaledSystem *scaled);
