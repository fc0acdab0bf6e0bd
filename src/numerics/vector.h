/* Sums, products and norms of vectors of doubles. */
#pragma once

#include <glib.h>
#include <math.h>

static inline double
sx_vector_dot(guint n, const double *a, const double *b)
{
    double sum = 0;

    for (guint i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double
sx_vector_norm(guint n, const double *vector)
{
    return sqrt(sx_vector_dot(n, vector, vector));
}

/* The largest entry in absolute value; infinite if one is NaN. */
static inline double
sx_vector_max_norm(guint n, const double *vector)
{
    double largest = 0;

    for (guint i = 0; i < n; i++)
        largest = isnan(vector[i]) ? INFINITY : MAX(largest, fabs(vector[i]));
    return largest;
}

static inline void
sx_vector_scale(guint n, double *vector, double factor)
{
    for (guint i = 0; i < n; i++)
        vector[i] *= factor;
}

/* Adds @factor times @other to @vector, as BLAS's axpy does. The two must not overlap. */
static inline void
sx_vector_add_scaled(gsize n, double *restrict vector, double factor, const double *restrict other)
{
    for (gsize i = 0; i < n; i++)
        vector[i] += factor * other[i];
}

/* The entries lie @stride apart. */
static inline void
sx_vector_swap(gsize n, double *a, double *b, gsize stride)
{
    for (gsize i = 0; i < n * stride; i += stride) {
        double kept = a[i];

        a[i] = b[i];
        b[i] = kept;
    }
}
