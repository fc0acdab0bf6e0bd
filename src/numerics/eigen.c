/* LAPACK's dgeev, which balances the matrix and runs the QR algorithm, unless a large matrix has
 * one of the structures of eigen-structures.h. A double eigenvalue is only accurate to the square
 * root of rounding, so a complex pair that close to the real axis is taken as real. */
#include "numerics/eigen.h"

#include "numerics/eigen-structures.h"
#include "numerics/vector.h"

#include <lapack.h>
#include <math.h>

#define SPLIT_BY_ROUNDING 2e-7
#define WORKSPACE_PER_ROW 40 /* enough for LAPACK's blocked algorithms */
#define MOST_WITHOUT_STRUCTURE 64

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
    const double complex *values = data;
    double complex p = values[*(const guint *)a], q = values[*(const guint *)b];

    if (creal(p) != creal(q))
        return creal(p) < creal(q) ? 1 : -1;
    return (cimag(p) < cimag(q)) - (cimag(p) > cimag(q));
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
    double size = 0, square = 0;

    for (guint i = 0; i < n; i++) {
        if (fabs(creal(vector[i])) + fabs(cimag(vector[i])) > size && cabs(vector[i]) > size) {
            largest = vector[i];
            size = cabs(largest);
        }
    }
    for (guint i = 0; i < n; i++) {
        vector[i] /= largest;
        square += creal(vector[i]) * creal(vector[i]) + cimag(vector[i]) * cimag(vector[i]);
    }
    for (guint i = 0; i < n; i++)
        vector[i] /= sqrt(square);
}

static gboolean
solve_dense(guint n, const double *matrix, const double *scales, double complex *values,
            double complex *vectors)
{
    g_autofree double *columns = g_new0(double, (gsize)(2 * n + 2 + WORKSPACE_PER_ROW) * n);
    double *outputs = columns + n * n, *workspace = outputs + (n + 2) * n;
    Spectrum spectrum = {n, outputs, outputs + n, outputs + 2 * n};
    lapack_int size = (lapack_int)n, n_workspace = WORKSPACE_PER_ROW * size, status = 0;

    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++)
            columns[j * n + i] = matrix[i * n + j] * (scales ? scales[j] / scales[i] : 1);
    }

    /* LAPACK stops the program if it is given a NaN. */
    if (isinf(sx_vector_max_norm(n * n, columns)))
        return FALSE;
    LAPACK_dgeev("N", vectors ? "V" : "N", &size, columns, &size, spectrum.real, spectrum.imaginary,
                 NULL, &size, spectrum.vectors, &size, workspace, &n_workspace, &status);
    for (guint k = 0; k < n && status == 0; k++) {
        values[k] = CMPLX(spectrum.real[k], spectrum.imaginary[k]);
        for (guint i = 0; vectors && i < n; i++)
            vectors[k * n + i] = read_component(&spectrum, k, i) * (scales ? scales[i] : 1);
    }
    return status == 0;
}

static gboolean
solve_unordered(guint n, const double *matrix, const double *scales, double complex *values,
                double complex *vectors)
{
    if (n > MOST_WITHOUT_STRUCTURE && isfinite(sx_vector_max_norm(n * n, matrix)) &&
        (sx_eigen_solve_circulant(n, matrix, values, vectors) ||
         sx_eigen_solve_symmetric_band(n, matrix, values, vectors)))
        return TRUE;
    return n == 0 || solve_dense(n, matrix, scales, values, vectors);
}

gboolean
sx_eigen_solve(guint n, const double *matrix, const double *scales, double complex *values,
               double complex *vectors)
{
    g_autofree double complex *found = g_new0(double complex, (gsize)(vectors ? n + 1 : 1) * n + 1);
    g_autofree guint *order = g_new(guint, n);
    gboolean solved = solve_unordered(n, matrix, scales, found, vectors ? found + n : NULL);

    for (guint i = 0; i < n; i++)
        order[i] = i;
    if (solved)
        g_qsort_with_data(order, (int)n, sizeof *order, compare_values, found);
    for (guint k = 0; k < n; k++) {
        double complex value = solved ? found[order[k]] : CMPLX(NAN, NAN);
        gboolean real = fabs(cimag(value)) <= SPLIT_BY_ROUNDING * cabs(value);

        values[k] = real ? creal(value) : value;
        if (!vectors)
            continue;
        for (guint i = 0; i < n; i++)
            vectors[k * n + i] = solved ? found[(order[k] + 1) * n + i] : NAN;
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
