/* The table of equilibria and cycles that a paper prints. */
#pragma once

#include "model/system.h"

/* A row for each of @equilibria and then of @cycles, either of which may be NULL. */
char *sx_findings_table_format_csv(SxSystem *system, const GPtrArray *equilibria,
                                   const GPtrArray *cycles);

/* A `tabular` that needs no package. */
char *sx_findings_table_format_latex(SxSystem *system, const GPtrArray *equilibria,
                                     const GPtrArray *cycles);
