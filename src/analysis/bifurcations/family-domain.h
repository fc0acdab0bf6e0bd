/* Chooses the domain and the units in which the solutions of a family are continued. */
#pragma once

#include "analysis/bifurcations/sweep.h"
#include "analysis/domain.h"

/* Writes a @box that holds the solutions at a few values of each parameter, and returns the domain
 * of the continuation. There an open variable's least unit is the size of its small equilibria. */
SxDomain *sx_family_domain_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps,
                               SxRange *box, GCancellable *cancellable);
