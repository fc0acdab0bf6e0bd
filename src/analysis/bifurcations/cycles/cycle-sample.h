/* Turns cycles, however they were found, into samples of a branch. Free those with g_free(). */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"
#include "analysis/cycles/cycles.h"

/* Its stability is left for the caller to set. */
SxSolution *sx_cycle_sample_from_collocation(const SxPeriodicSolution *cycle);

/* @cycle belongs to the system at @value. */
SxSolution *sx_cycle_sample_from_cycle(SxFamily *family, const SxCycle *cycle, double value);

/* A cycle of no size, at a point of a branch of equilibria; and at a Hopf point. */
SxSolution *sx_cycle_sample_from_point(SxFamily *family, const SxBifurcation *point, double period);
SxSolution *sx_cycle_sample_from_hopf(SxFamily *family, const SxBifurcation *hopf);
