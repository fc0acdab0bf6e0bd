/* Floquet multipliers from a monodromy matrix. They may differ by hundreds of decades. */
#pragma once

#include "numerics/eigen.h"

/* @monodromy is n × n, row by row. The values come by falling modulus. Returns FALSE on failure. */
gboolean sx_floquet_multipliers(guint n, const double *monodromy, double complex *values);
