/* A bifurcation diagram as CSV, a row for each sample of each branch. */
#pragma once

#include "analysis/bifurcations/diagram.h"

/* The columns are `branch`, which counts from 1, `kind`, `stability`, `point`, the parameter,
 * `period`, and NAME_min and NAME_max for each variable and named quantity. */
char *sx_diagram_table_format(const SxDiagram *diagram);
