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
