/* What a branch of cycles can run into. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The Hopf point that @cycle, a small one, has shrunk to; or NULL. */
const SxBifurcation *sx_cycle_ends_find_hopf(const SxFamily *family, const SxSolution *cycle);

/* The fold of equilibria at which @cycle ends in a saddle-node on the cycle (SNIC), or NULL. */
const SxBifurcation *sx_cycle_ends_find_fold(const SxFamily *family, const SxSolution *cycle);

/* Whether the frequency at the last end of @branch falls only in proportion to the parameter's
 * distance from its limit. A rate then tends to 0, and no loop is near, whatever saddles are. */
gboolean sx_cycle_ends_by_slowing(const SxFamily *family, const SxBranch *branch);

/* Whether a population has nearly vanished from the whole of @cycle. */
gboolean sx_cycle_ends_in_extinction(const SxPeriodicSolution *cycle);

/* Whether @cycle misses the range of a variable, or reaches very far beyond the box. */
gboolean sx_cycle_ends_outside(const SxFamily *family, const SxSolution *cycle, SxBranchEnd *end);

/* For a branch from natural continuation. Where it is lost, its cycle may have shrunk into a
 * boundary point, or grown out of the box in which cycles are sought. */
void sx_cycle_ends_explain_lost(SxFamily *family, SxBranch *branch);

/* The node of @cycle round which it moves least. */
guint sx_cycle_ends_slowest_node(const SxFamily *family, const SxSolution *cycle);

/* If the cycle at that end has all but shrunk into a boundary point, takes the branch there. */
void sx_cycle_ends_join_boundary(SxFamily *family, SxBranch *branch, guint side);
