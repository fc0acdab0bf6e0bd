/* A bifurcation diagram as CSV, a row for each sample of each branch. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/bifurcations/orbit-diagram.h"

/* The columns are `branch`, which counts from 1, `kind`, `stability`, `point`, the parameter,
 * `period`, and NAME_min and NAME_max for each variable and named quantity. */
char *sx_diagram_table_format(const SxDiagram *diagram);

/* A row for each point, but for those that repeat one before: the parameter and the height. */
char *sx_orbit_diagram_table_format(const SxOrbitDiagram *diagram);

/* The parameter and the largest Lyapunov exponent, which @diagram must have. */
char *sx_exponent_table_format(const SxOrbitDiagram *diagram);
