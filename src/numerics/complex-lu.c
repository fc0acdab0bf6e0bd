#include "numerics/complex-lu.h"

#include <gsl/gsl_linalg.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_permutation, gsl_permutation_free)

gboolean
sx_complex_lu_solve(guint n, double complex *matrix, double complex *vector)
{
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc(n);
    gsl_matrix_complex_view a = gsl_matrix_complex_view_array((double *)matrix, n, n);
    gsl_vector_complex_view x = gsl_vector_complex_view_array((double *)vector, n);
    int sign = 0;

    gsl_linalg_complex_LU_decomp(&a.matrix, order, &sign);
    for (guint i = 0; i < n; i++) {
        if (!(cabs(matrix[i * (n + 1)]) > 0))
            return FALSE;
    }
    return gsl_linalg_complex_LU_svx(&a.matrix, order, &x.vector) == GSL_SUCCESS;
}

double complex
sx_complex_lu_log_determinant(guint n, double complex *matrix)
{
    g_autoptr(gsl_permutation) order = gsl_permutation_alloc(n);
    gsl_matrix_complex_view a = gsl_matrix_complex_view_array((double *)matrix, n, n);
    int sign = 0;

    gsl_linalg_complex_LU_decomp(&a.matrix, order, &sign);

    double complex sum = clog(sign);
    for (guint i = 0; i < n; i++)
        sum += clog(matrix[i * (n + 1)]);
    return sum;
}
