/* The eigenvalues of a return map's derivative, which may differ by hundreds of decades. */
#pragma once

#include "numerics/eigen.h"

/* @derivative is n × n, row by row. The values come in no order. Returns FALSE on failure. */
gboolean sx_floquet_multipliers(guint n, const double *derivative, double complex *values);
