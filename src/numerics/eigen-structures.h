/* Eigenproblems whose structure makes them quadratic in their size, and not cubic: those of rings
 * and chains of cells. Each function returns FALSE if the matrix lacks its structure. Otherwise it
 * writes the values in any order and, unless NULL, their vectors at any length. */
#pragma once

#include <complex.h>

#include <glib.h>

/* A ring of equal cells, with the variables of each kind one after the other. */
gboolean sx_eigen_solve_circulant(guint n, const double *matrix, double complex *values,
                                  double complex *vectors);

/* A narrow band, in some order of the variables, that some choice of their units makes symmetric.
 * Such is one substance that diffuses along a chain or a ring of any cells. */
gboolean sx_eigen_solve_symmetric_band(guint n, const double *matrix, double complex *values,
                                       double complex *vectors);
