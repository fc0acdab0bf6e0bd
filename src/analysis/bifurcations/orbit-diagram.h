/* An orbit diagram: the values that one coordinate keeps taking, once transients are over, at many
 * values of a parameter. Those of a flow are its peaks, or if it is forced, its values once in each
 * period. Once filled it is immutable, and threads may share it. */
#pragma once

#include "analysis/bifurcations/orbit-diagram-data.h"
#include "base/counted.h"

/* Whether the model has one. A flow does if it is not large, and can do more than cycle simply. */
gboolean sx_orbit_diagram_applies(const SxSystem *system);

/* A draft takes about a frame, and the other size some tenths of a second. A flow takes ten times
 * as long. */
SxOrbitDiagramSize sx_orbit_diagram_choose_size(SxSystem *system, gboolean draft);

/* Computes it on @threads, as in SxSearch. NULL if cancelled. */
SxOrbitDiagram *sx_orbit_diagram_new(SxSystem *system, SxOrbitDiagramView view,
                                     SxOrbitDiagramSize size, guint threads,
                                     GCancellable *cancellable);

SX_DECLARE_COUNTED(SxOrbitDiagram, sx_orbit_diagram)

gboolean sx_orbit_diagram_view_equal(const SxOrbitDiagramView *a, const SxOrbitDiagramView *b);
