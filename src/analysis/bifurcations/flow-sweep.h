/* The parts of an orbit diagram that take integration: the points of a flow, and the exponents. */
#pragma once

#include "analysis/bifurcations/orbit-diagram-data.h"

/* These fill in @diagram from its starts, which stand in a row in @starts. */
void sx_flow_sweep_find_points(SxOrbitDiagram *diagram, const double *starts, guint threads,
                               GCancellable *cancellable);
void sx_flow_sweep_find_exponents(SxOrbitDiagram *diagram, const double *starts, guint threads,
                                  GCancellable *cancellable);
