/* Small dense complex linear systems. Matrices are n × n, row by row, and are overwritten. */
#pragma once

#include "numerics/eigen.h"

/* Replaces the right side in @vector by the solution. Returns FALSE if @matrix is singular. */
gboolean sx_complex_lu_solve(guint n, double complex *matrix, double complex *vector);

/* The logarithm of the determinant, which may itself lie beyond the doubles. */
double complex sx_complex_lu_log_determinant(guint n, double complex *matrix);
