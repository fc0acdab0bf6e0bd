/* Turns cycles, however they were found, into samples of a branch. Free those with g_free(). */
#pragma once

#include "analysis/bifurcation/cycles/loop.h"
#include "analysis/cycles.h"

/* Its stability is left for the caller to set. */
SxSolution *sx_cycle_sample_from_loop(const SxLoop *loop);

/* @cycle belongs to the family's member at @value. */
SxSolution *sx_cycle_sample_from_cycle(SxFamily *family, const SxCycle *cycle, double value);

/* A cycle of no size, at a Hopf point. */
SxSolution *sx_cycle_sample_from_hopf(SxFamily *family, const SxBifurcation *hopf);

/* Whether @cycle lies between two neighbouring samples of a branch, as far as its value, period
 * and extents tell. */
gboolean sx_cycle_sample_is_between(const SxFamily *family, const SxSolution *cycle,
                                    const SxSolution *a, const SxSolution *b);

/* Whether it lies on a branch of the diagram. */
gboolean sx_cycle_sample_is_known(const SxFamily *family, const SxSolution *cycle);

/* Joins two branches that start with the same sample, and empties them. */
SxBranch *sx_cycle_sample_join(SxBranch *behind, SxBranch *ahead);
