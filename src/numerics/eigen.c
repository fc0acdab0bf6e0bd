/* LAPACK's dgeev, which balances the matrix and runs the QR algorithm. A double eigenvalue is only
 * accurate to the square root of rounding, so a complex pair that close to the real axis is taken
 * as real. */
#include "numerics/eigen.h"

#include "numerics/vector.h"

#include <lapack.h>
#include <math.h>

#define SPLIT_BY_ROUNDING 2e-7
#define WORKSPACE_PER_ROW 40 /* enough for LAPACK's blocked algorithms */

/* LAPACK's output. A complex pair of vectors is stored as its real and its imaginary part. */
typedef struct {
    guint n;
    double *real;
    double *imaginary;
    double *vectors;
} Spectrum;

static int
compare_values(gconstpointer a, gconstpointer b, gpointer data)
{
    const Spectrum *self = data;
    guint p = *(const guint *)a, q = *(const guint *)b;
    const double *parts = self->real[p] != self->real[q] ? self->real : self->imaginary;

    return (parts[p] < parts[q]) - (parts[p] > parts[q]);
}

static double complex
read_component(const Spectrum *self, guint index, guint component)
{
    const double *entry = self->vectors + index * self->n + component;

    if (self->imaginary[index] == 0)
        return *entry;
    return self->imaginary[index] > 0 ? CMPLX(*entry, entry[self->n])
                                      : CMPLX(*(entry - self->n), -*entry);
}

void
sx_eigen_normalise(guint n, double complex *vector)
{
    double complex largest = 0;
    for (guint i = 0; i < n; i++) {
        if (cabs(vector[i]) > cabs(largest))
            largest = vector[i];
    }
    double length = 0;
    for (guint i = 0; i < n; i++) {
        vector[i] /= largest;
        length = hypot(length, cabs(vector[i]));
    }
    for (guint i = 0; i < n; i++)
        vector[i] /= length;
}

gboolean
sx_eigen_solve(guint n, const double *matrix, const double *scales, double complex *values,
               double complex *vectors)
{
    g_autofree double *columns = g_new0(double, (gsize)(2 * n + 2 + WORKSPACE_PER_ROW) * n);
    g_autofree guint *order = g_new(guint, n);
    double *outputs = columns + n * n, *workspace = outputs + (n + 2) * n;
    Spectrum spectrum = {n, outputs, outputs + n, outputs + 2 * n};
    lapack_int size = (lapack_int)n, n_workspace = WORKSPACE_PER_ROW * size, status = 0;
    gboolean finite = TRUE;

    for (guint i = 0; i < n; i++) {
        order[i] = i;
        for (guint j = 0; j < n; j++) {
            columns[j * n + i] = matrix[i * n + j] * (scales ? scales[j] / scales[i] : 1);
            finite &= isfinite(columns[j * n + i]) != 0;
        }
    }

    /* LAPACK stops the program if it is given an empty matrix or a NaN. */
    if (n > 0 && finite)
        LAPACK_dgeev("N", vectors ? "V" : "N", &size, columns, &size, spectrum.real,
                     spectrum.imaginary, NULL, &size, spectrum.vectors, &size, workspace,
                     &n_workspace, &status);

    gboolean solved = finite && status == 0;
    if (solved)
        g_qsort_with_data(order, (int)n, sizeof *order, compare_values, &spectrum);

    for (guint k = 0; k < n; k++) {
        double complex value =
            solved ? CMPLX(spectrum.real[order[k]], spectrum.imaginary[order[k]]) : CMPLX(NAN, NAN);
        gboolean real = fabs(cimag(value)) <= SPLIT_BY_ROUNDING * cabs(value);

        values[k] = real ? creal(value) : value;
        if (!vectors)
            continue;
        for (guint i = 0; i < n; i++)
            vectors[k * n + i] =
                solved ? read_component(&spectrum, order[k], i) * (scales ? scales[i] : 1) : NAN;
        sx_eigen_normalise(n, vectors + k * n);
        for (guint i = 0; real && i < n; i++)
            vectors[k * n + i] = creal(vectors[k * n + i]);
    }
    return solved;
}

gboolean
sx_eigen_find_vector(guint n, const double *matrix, double complex value, double complex *vector)
{
    g_autofree double complex *values = g_new0(double complex, (gsize)(n + 1) * n);
    double complex *vectors = values + n;
    guint nearest = 0;

    if (!sx_eigen_solve(n, matrix, NULL, values, vectors))
        return FALSE;
    for (guint k = 1; k < n; k++) {
        if (cabs(values[k] - value) < cabs(values[nearest] - value))
            nearest = k;
    }
    memcpy(vector, vectors + nearest * n, n * sizeof *vector);
    return TRUE;
}

static int
compare_moduli(gconstpointer a, gconstpointer b, gpointer data)
{
    double p = cabs(*(const double complex *)a), q = cabs(*(const double complex *)b);
    return (p < q) - (p > q);
}

void
sx_eigen_sort_by_modulus(guint n, double complex *values)
{
    g_qsort_with_data(values, (int)n, sizeof *values, compare_moduli, NULL);
}

void
sx_eigen_sort_by_distance(guint n, double centre, double complex *values, double complex *vectors)
{
    for (gsize next = 1; next < n; next++) {
        for (gsize k = next; k > 0 && cabs(values[k - 1] - centre) < cabs(values[k] - centre);
             k--) {
            sx_vector_swap(2, (double *)&values[k - 1], (double *)&values[k], 1);
            if (vectors)
                sx_vector_swap(2 * (gsize)n, (double *)&vectors[(k - 1) * n],
                               (double *)&vectors[k * n], 1);
        }
    }
}
