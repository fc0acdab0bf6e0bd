/* How equilibria and cycles depend on one parameter. Immutable, so threads may share it.
 * It comes in two stages: the equilibria, which are quick, and then the cycles. */
#pragma once

#include "analysis/bifurcations/diagram-data.h"
#include "base/counted.h"

/* The branches of equilibria, with their points. NULL if cancelled. */
SxDiagram *sx_diagram_new(SxSystem *system, SxSweep sweep, const SxMonitor *monitor);

/* A new diagram with all of @self, a first stage, and the cycles too. NULL if cancelled. */
SxDiagram *sx_diagram_with_cycles(const SxDiagram *self, const SxMonitor *monitor);

SX_DECLARE_COUNTED(SxDiagram, sx_diagram)

/* Whether @system differs from the diagram's at most in the value of the swept parameter. */
gboolean sx_diagram_holds_for(const SxDiagram *self, SxSystem *system);

/* For a branch that has left the box where @variable covers @range: whether the range that is
 * written for that variable is the cause. One that ends at 0 says that the model ends there. */
gboolean sx_diagram_is_cut_by(SxSystem *system, guint variable, SxRange range);

/* A translated sentence. */
const char *sx_diagram_note_describe(SxDiagramNote note);
