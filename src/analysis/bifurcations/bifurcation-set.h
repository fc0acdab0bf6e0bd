/* The bifurcation set in the plane of two parameters: the curves of folds, Hopf points and branch
 * points of equilibria, and the special points on them. Immutable, so threads may share
 * it. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/diagram.h"

/* The sweeps must be of different parameters. NULL if cancelled. */
SxBifurcationSet *sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2],
                                         const SxMonitor *monitor);
SxBifurcationSet *sx_bifurcation_set_ref(SxBifurcationSet *self);
void sx_bifurcation_set_unref(SxBifurcationSet *self);

/* Its name in JSON; letters for a mark, "BT"; and its translated title. */
const char *sx_codim2_type_name(SxCodim2Type type);
const char *sx_codim2_type_label(SxCodim2Type type);
const char *sx_codim2_type_title(SxCodim2Type type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxBifurcationSet, sx_bifurcation_set_unref)
