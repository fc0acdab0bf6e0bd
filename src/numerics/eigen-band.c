/* A search by breadth orders the variables, as Cuthill and McKee do, and finds their units on the
 * way. LAPACK's dsbev then gives the values, and inverse iteration the vectors. */
#include "numerics/eigen-structures.h"
#include "numerics/vector.h"

#include <float.h>
#include <lapack.h>

#define SAME 1e-11       /* of two entries that face each other */
#define WIDEST_UNITS 1e6 /* their ratio to the first, by which it magnifies a vector's error */
#define CLUSTER 1e-9     /* of the largest eigenvalue */
#define INVERSE_ITERATIONS 2

typedef struct {
    guint n;
    const double *matrix;
    guint *order;
    double *units;
    guint width; /* on either side of the diagonal */
} Band;

/* In the new order and units. */
static double
get_entry(const Band *self, guint row, guint column)
{
    gsize i = self->order[row], j = self->order[column];

    return self->matrix[i * self->n + j] * self->units[j] / self->units[i];
}

/* FALSE also if the variables fall into groups that do not touch. */
static gboolean
find_band(Band *self)
{
    gsize n = self->n;
    g_autofree guint *places = g_new0(guint, n);
    guint found = 1;

    self->units[0] = 1;
    for (guint next = 0; next < found; next++) {
        gsize i = self->order[next];

        for (guint j = 0; j < n; j++) {
            double out = self->matrix[i * n + j];

            if (out == 0 || j == i)
                continue;

            double unit = self->units[i] * sqrt(self->matrix[j * n + i] / out);
            if (self->units[j] == 0) {
                self->units[j] = unit;
                places[j] = found;
                self->order[found++] = j;
            }
            if (!(fabs(unit - self->units[j]) <= SAME * unit && unit < WIDEST_UNITS &&
                  unit > 1 / WIDEST_UNITS))
                return FALSE;
            self->width = MAX(self->width, MAX(places[j], next) - next);
        }
    }
    return found == n && 4 * self->width * self->width <= n;
}

/* In LAPACK's layout for a band LU, which has room above the band for what pivoting fills in. */
static double *
store_band(const Band *self)
{
    gsize width = self->width, rows = 3 * width + 1;
    double *entries = g_new0(double, rows * self->n);

    for (guint j = 0; j < self->n; j++) {
        for (guint i = j - MIN(j, self->width); i < self->n && i <= j + width; i++)
            entries[j * rows + 2 * width + i - j] = get_entry(self, i, j);
    }
    return entries;
}

/* The @n_twins vectors before it have the same value, and it is kept at right angles to them. */
static void
find_vector(const Band *self, const double *entries, double value, double size, guint n_twins,
            double *vector)
{
    lapack_int n = (lapack_int)self->n, width = (lapack_int)self->width, rows = 3 * width + 1;
    lapack_int one = 1, status = 0;
    g_autofree double *factors = g_memdup2(entries, sizeof(double) * rows * n);
    g_autofree lapack_int *pivots = g_new(lapack_int, n);
    double *diagonal = factors + 2 * (gsize)width;

    for (gsize j = 0; j < self->n; j++) {
        double position = (double)(j * j + 1) * (n_twins + 1) * G_SQRT2;

        diagonal[j * rows] -= value;
        vector[j] = position - floor(position) - 0.5;
    }
    LAPACK_dgbtrf(&n, &n, &width, &width, factors, &rows, pivots, &status);
    for (gsize j = 0; j < self->n; j++)
        diagonal[j * rows] = diagonal[j * rows] == 0 ? DBL_EPSILON * size : diagonal[j * rows];
    for (guint k = 0; k < INVERSE_ITERATIONS; k++) {
        LAPACK_dgbtrs("N", &n, &width, &width, &one, factors, &rows, pivots, vector, &n, &status);
        for (const double *twin = vector - (gsize)n_twins * n; twin < vector; twin += n)
            sx_vector_add_scaled(self->n, vector, -sx_vector_dot(self->n, twin, vector), twin);
        sx_vector_scale(self->n, vector, 1 / sx_vector_norm(self->n, vector));
    }
}

static void
find_vectors(const Band *self, const double *entries, const double *values, double complex *vectors)
{
    gsize n = self->n;
    g_autofree double *real = g_new0(double, n *n);
    double size = sx_vector_max_norm(self->n, values);

    for (guint k = 0, n_twins = 0; k < n; k++) {
        n_twins = k > 0 && values[k] - values[k - 1] < CLUSTER * size ? n_twins + 1 : 0;
        find_vector(self, entries, values[k], size, n_twins, real + k * n);
        for (guint i = 0; i < n; i++)
            vectors[k * n + self->order[i]] = real[k * n + i] * self->units[self->order[i]];
    }
}

gboolean
sx_eigen_solve_symmetric_band(guint n, const double *matrix, double complex *values,
                              double complex *vectors)
{
    g_autofree guint *order = g_new0(guint, n);
    g_autofree double *units = g_new0(double, 5 * (gsize)n);
    double *real = units + n, *workspace = real + n;
    Band band = {n, matrix, order, units};

    if (!find_band(&band))
        return FALSE;

    lapack_int size = (lapack_int)n, width = (lapack_int)band.width, rows = 3 * width + 1;
    lapack_int status = 0;
    g_autofree double *entries = store_band(&band);
    g_autofree double *copy = store_band(&band);

    LAPACK_dsbev("N", "U", &size, &width, copy + width, &rows, real, NULL, &size, workspace,
                 &status);
    for (guint k = 0; k < n; k++)
        values[k] = real[k];
    if (vectors && status == 0)
        find_vectors(&band, entries, real, vectors);
    return status == 0;
}
