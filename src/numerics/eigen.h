/* Eigenvalues and eigenvectors of a real matrix, n × n and row by row. */
#pragma once

#include <glib.h>

#include <complex.h>
#undef I /* a common name for a variable */

/* Values come by falling real part, the upper one of a pair first. @vectors, which may be NULL,
 * gets unit vectors one after another, each with its largest component real and positive.
 * @scales, the typical sizes of the components, may be NULL. On failure all is NaN. */
gboolean sx_eigen_solve(guint n, const double *matrix, const double *scales, double complex *values,
                        double complex *vectors);

/* Writes the eigenvector whose eigenvalue is nearest to @value. Returns FALSE on failure. */
gboolean sx_eigen_find_vector(guint n, const double *matrix, double complex value,
                              double complex *vector);

/* Gives @vector the length 1, with its largest component real and positive. */
void sx_eigen_normalise(guint n, double complex *vector);

/* The largest comes first. */
void sx_eigen_sort_by_modulus(guint n, double complex *values);

/* The farthest from @centre comes first, and ties keep their order. @vectors, which may be NULL,
 * are carried along. */
void sx_eigen_sort_by_distance(guint n, double centre, double complex *values,
                               double complex *vectors);
