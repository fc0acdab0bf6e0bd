/* The eigenvalues of a long product of matrices, which may differ by thousands of decades. */
#pragma once

#include "numerics/eigen.h"

/* @factors holds @count matrices, n × n and row by row; the first acts first. @logarithms gets the
 * complex logarithms of the eigenvalues, by falling real part. Returns FALSE on failure. */
gboolean sx_matrix_product_eigenvalues(guint n, const double *factors, guint count,
                                       double complex *logarithms);

/* Writes @a times @b, which are @rows × @inner and @inner × @columns. */
void sx_matrix_multiply(guint rows, guint inner, guint columns, const double *a, const double *b,
                        double *product);
