/* The rightmost roots of the characteristic equation of a linear delay equation. */
#pragma once

#include "numerics/eigen.h"

/* The first @n_own variables obey x' = J x. Each of the others is a delayed value: it equals what
 * its row of J gave one delay earlier. The variables should be of similar sizes. */
typedef struct {
    guint n;
    guint n_own;
    double *jacobian; /* J: n × n, row by row */
    double *delays;   /* one for each delayed value */
} SxLinearDelayEquation;

/* Writes up to @most roots by falling real part, the upper one of a pair first, and returns their
 * number. That is 0 if the equation is too large, or its delays too long, to tell. The @n_dropped
 * roots nearest to 0 are left out. @vectors, which may be NULL, gets an eigenvector for each.
 * @work, likewise, is raised by a rough count of multiplications. */
guint sx_characteristic_roots_find(const SxLinearDelayEquation *equation, guint n_dropped,
                                   guint most, double complex *roots, double complex *vectors,
                                   double *work);

/* Moves @root to a root nearby, and writes its eigenvector. Returns whether there is one. */
gboolean sx_characteristic_roots_refine(const SxLinearDelayEquation *equation, double complex *root,
                                        double complex *vector);
