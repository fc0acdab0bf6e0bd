/* What a branch of cycles can run into. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The Hopf point that @cycle, a small one, has shrunk to; or NULL. */
const SxBifurcation *sx_cycle_ends_find_hopf(const SxFamily *family, const SxSolution *cycle);

/* The fold of equilibria at which @cycle ends in a saddle-node on the cycle (SNIC), or NULL. */
const SxBifurcation *sx_cycle_ends_find_fold(const SxFamily *family, const SxSolution *cycle);

/* Whether @cycle nearly runs into a saddle, as it does near a homoclinic orbit. */
gboolean sx_cycle_ends_at_saddle(const SxPeriodicSolution *cycle);

/* Whether a population has nearly vanished from the whole of @cycle. */
gboolean sx_cycle_ends_in_extinction(const SxPeriodicSolution *cycle);

/* Whether @cycle misses the box, or reaches very far beyond it. */
gboolean sx_cycle_ends_outside(const SxFamily *family, const SxSolution *cycle);

/* The node of @cycle round which it moves least. */
guint sx_cycle_ends_slowest_node(const SxFamily *family, const SxSolution *cycle);
