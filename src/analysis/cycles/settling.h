/* Finds the cycle that an orbit is settling on, for when no search has found it before. */
#pragma once

#include "analysis/cycles/cycle.h"

/* @late sums up the last stretch of an orbit that started at time 0. Returns a stable cycle, or
 * NULL. */
SxCycle *sx_settling_find_cycle(const SxSearch *search, const SxSummary *late, double patience);
