#include "numerics/matrix-product.h"

#include <math.h>

#define N 4
#define COUNT 200

/* A reflection, and so its own inverse. The last is the first again. */
static void
write_basis(guint index, double *matrix)
{
    double v[N], square = 0;

    for (guint i = 0; i < N; i++) {
        v[i] = sin(1 + (index % COUNT + 1) * (i + 0.7));
        square += v[i] * v[i];
    }
    for (guint k = 0; k < N * N; k++)
        matrix[k] = (k % (N + 1) == 0) - 2 * v[k / N] * v[k % N] / square;
}

/* In its own bases, each factor stretches by e³, turns by 0.01 and shrinks by e⁵. */
static void
test_pair_between_extremes(void)
{
    const double c = cos(0.01), s = sin(0.01);
    const double core[N * N] = {exp(3), 1, 2, 3, 0, c, -s, 1, 0, s, c, 1, 0, 0, 0, exp(-5)};
    g_autofree double *factors = g_new(double, (gsize)COUNT *N *N);
    double complex logarithms[N];

    for (gsize k = 0; k < COUNT; k++) {
        double basis[N * N], half[N * N];

        write_basis((guint)k, basis);
        sx_matrix_multiply(N, N, N, core, basis, half);
        write_basis((guint)k + 1, basis);
        sx_matrix_multiply(N, N, N, basis, half, factors + k * N * N);
    }
    g_assert_true(sx_matrix_product_eigenvalues(N, factors, COUNT, logarithms));
    g_assert_cmpfloat(cabs(logarithms[0] - 600), <, 1e-9);
    g_assert_cmpfloat(cabs(logarithms[1] - CMPLX(0, 2)), <, 1e-9);
    g_assert_cmpfloat(cabs(logarithms[2] - CMPLX(0, -2)), <, 1e-9);
    g_assert_cmpfloat(cabs(logarithms[3] + 1000), <, 1e-9);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/numerics/matrix-product/pair-between-extremes", test_pair_between_extremes);
    return g_test_run();
}
