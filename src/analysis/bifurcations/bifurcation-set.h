/* The bifurcation set in the plane of two parameters: the curves of folds, Hopf points and branch
 * points of equilibria, and the special points on them. Immutable, so threads may share
 * it. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/diagram.h"
#include "base/counted.h"

/* The sweeps must be of different parameters. NULL if cancelled. */
SxBifurcationSet *sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2],
                                         const SxMonitor *monitor);
SX_DECLARE_COUNTED(SxBifurcationSet, sx_bifurcation_set)

/* Its name in JSON; letters for a mark, "BT"; and its translated title. */
const char *sx_codim2_type_name(SxCodim2Type type);
const char *sx_codim2_type_label(SxCodim2Type type);
const char *sx_codim2_type_title(SxCodim2Type type);
