/* The bifurcation set in the plane of two parameters: the curves of bifurcations of equilibria and
 * of cycles, and the special points on them. Immutable, so threads may share it. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/diagram.h"
#include "base/counted.h"

/* The sweeps must be of different parameters. NULL if cancelled. */
SxBifurcationSet *sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2],
                                         const SxMonitor *monitor);
SX_DECLARE_COUNTED(SxBifurcationSet, sx_bifurcation_set)

/* Finds the same set in rounds: the curves of equilibria in the first, and then at most one curve
 * of cycles in each. One thread at a time may use it. */
typedef struct SxSetFinder SxSetFinder;

SxSetFinder *sx_set_finder_new(SxSystem *system, const SxSweep sweeps[2]);
void sx_set_finder_free(SxSetFinder *self);

/* The set after one more round; call it until the progress is 1. NULL if cancelled, and @self is
 * then of no more use. */
SxBifurcationSet *sx_set_finder_advance(SxSetFinder *self, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSetFinder, sx_set_finder_free)

/* Its name in JSON; letters for a mark, "BT"; and its translated title. */
const char *sx_codim2_type_name(SxCodim2Type type);
const char *sx_codim2_type_label(SxCodim2Type type);
const char *sx_codim2_type_title(SxCodim2Type type);
