/* First loops of a branch: corrected, resolved, and with the tangent that leads on.
 * Each gives NULL if there is none. Free them with g_free(). */
#pragma once

#include "analysis/bifurcations/cycles/loop.h"
#include "analysis/cycles/cycles.h"

/* A small cycle beside a Hopf point. */
SxLoop *sx_cycle_starts_at_hopf(SxChart *chart, const SxBifurcation *hopf);

/* @cycle belongs to the family's member at @value. The tangent leads to greater values. */
SxLoop *sx_cycle_starts_at_cycle(SxChart *chart, const SxCycle *cycle, double value);

/* A cycle of twice the period beside @loop, which has a multiplier of -1. */
SxLoop *sx_cycle_starts_at_doubling(const SxLoop *loop);
