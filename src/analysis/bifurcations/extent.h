/* How far the solutions of a family reach, and how finely its small ones must be told apart. */
#pragma once

#include "analysis/bifurcations/sweep.h"
#include "analysis/domain.h"

/* Writes a @box that holds the members at a few values of each parameter, and returns the domain of
 * the continuation. There an open variable's least unit is the size of its small equilibria. */
SxDomain *sx_extent_survey(SxSystem *system, const SxSweep *sweeps, guint n_sweeps, SxRange *box,
                           GCancellable *cancellable);
