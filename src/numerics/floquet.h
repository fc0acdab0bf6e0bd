/* Floquet multipliers from a monodromy matrix. They may differ by hundreds of decades. */
#pragma once

#include "numerics/eigen.h"

/* @monodromy is n × n, row by row. The values come by falling modulus. Returns FALSE on failure. */
gboolean sx_floquet_multipliers(guint n, const double *monodromy, double complex *values);

/* Entry (i, j) of the result says whether variable j moves variable i, directly or not, as far as
 * the zeros of @matrix tell. */
gboolean *sx_floquet_find_influences(guint n, const double *matrix);

/* Writes the variables that move @first and are moved by it, and returns their number; or 0 if an
 * earlier variable is among them. */
guint sx_floquet_list_group(guint n, const gboolean *influences, guint first, guint *members);
