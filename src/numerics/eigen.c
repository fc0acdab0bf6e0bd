/* GSL's QR algorithm on the balanced matrix. A double eigenvalue is only good to the square root
 * of rounding, so a complex pair that close to the real axis is taken as real. */
#include "numerics/eigen.h"

#include <gsl/gsl_eigen.h>
#include <math.h>

#define SPLIT_BY_ROUNDING 2e-7
#define SAFE_SIZE 1e100 /* of the largest entry; products of a few do not overflow */

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_eigen_nonsymmv_workspace, gsl_eigen_nonsymmv_free)

static gboolean
decompose(guint n, double *matrix, double complex *values, double complex *columns)
{
    double largest = 0;
    for (guint i = 0; i < n * n; i++) {
        if (!isfinite(matrix[i]))
            return FALSE;
        largest = MAX(largest, fabs(matrix[i]));
    }

    /* Balancing never ends once a row's sum overflows. A power of 2 changes no digit. */
    int exponent = 0;
    if (largest > SAFE_SIZE || largest < 1 / SAFE_SIZE)
        frexp(largest, &exponent);
    for (guint i = 0; exponent != 0 && i < n * n; i++)
        matrix[i] = ldexp(matrix[i], -exponent);

    gsl_matrix_view a = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_complex_view lambda = gsl_vector_complex_view_array((double *)values, n);
    gsl_matrix_complex_view v = gsl_matrix_complex_view_array((double *)columns, n, n);
    g_autoptr(gsl_eigen_nonsymmv_workspace) workspace = gsl_eigen_nonsymmv_alloc(n);
    gsl_eigen_nonsymmv_params(TRUE, workspace);
    if (gsl_eigen_nonsymmv(&a.matrix, &lambda.vector, &v.matrix, workspace) != GSL_SUCCESS)
        return FALSE;
    for (guint k = 0; k < n; k++)
        values[k] = CMPLX(ldexp(creal(values[k]), exponent), ldexp(cimag(values[k]), exponent));
    return TRUE;
}

static int
compare_places(gconstpointer a, gconstpointer b, gpointer data)
{
    const double complex *values = data;
    double complex p = values[*(const guint *)a], q = values[*(const guint *)b];
    if (creal(p) != creal(q))
        return creal(p) > creal(q) ? -1 : 1;
    return (cimag(p) < cimag(q)) - (cimag(p) > cimag(q));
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
    g_autofree double *scaled = g_new0(double, (gsize)n *n);
    g_autofree double complex *unsorted = g_new0(double complex, n);
    g_autofree double complex *columns = g_new0(double complex, (gsize)n *n);
    g_autofree guint *order = g_new(guint, n);
    for (guint i = 0; i < n; i++) {
        order[i] = i;
        for (guint j = 0; j < n; j++)
            scaled[i * n + j] = matrix[i * n + j] * (scales ? scales[j] / scales[i] : 1);
    }

    gboolean solved = decompose(n, scaled, unsorted, columns);
    if (solved)
        g_qsort_with_data(order, (int)n, sizeof *order, compare_places, unsorted);

    for (guint k = 0; k < n; k++) {
        double complex value = solved ? unsorted[order[k]] : CMPLX(NAN, NAN);
        gboolean real = fabs(cimag(value)) <= SPLIT_BY_ROUNDING * cabs(value);
        values[k] = real ? creal(value) : value;
        if (!vectors)
            continue;
        for (guint i = 0; i < n; i++)
            vectors[k * n + i] =
                solved ? columns[i * n + order[k]] * (scales ? scales[i] : 1) : NAN;
        sx_eigen_normalise(n, vectors + k * n);
        for (guint i = 0; real && i < n; i++)
            vectors[k * n + i] = creal(vectors[k * n + i]);
    }
    return solved;
}
