/* Which formulas of a system read which variables. */
#pragma once

#include "model/system.h"
#include "numerics/sparse-lu.h"

/* The entries of the Jacobian that may differ from 0, and its whole diagonal. It has no values, and
 * serves for the reduced rates too. */
const SxSparseMatrix *sx_system_get_pattern(SxSystem *self);

/* Of a delay equation: a row for each delayed value, which says whether its source or its delay
 * reads each of the others. Free it with g_free(). */
guint8 *sx_system_find_nested_delays(SxSystem *self);
