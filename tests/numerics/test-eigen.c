#include "numerics/eigen-structures.h"
#include "numerics/eigen.h"
#include "support/support.h"

static void
test_order_and_vectors(void)
{
    const double matrix[] = {-1, -2e6, 0, 2e-6, -1, 0, 1, 1e6, 3}, scales[] = {1, 1e-6, 1};
    const double complex expected[] = {3, CMPLX(-1, 2), CMPLX(-1, -2)};
    double complex values[3], vectors[9];
    g_assert_true(sx_eigen_solve(3, matrix, scales, values, vectors));
    for (guint k = 0; k < 3; k++) {
        g_assert_cmpfloat(cabs(values[k] - expected[k]), <, 1e-13);
        double length = 0;
        for (guint i = 0; i < 3; i++) {
            double complex image = 0;
            for (guint j = 0; j < 3; j++)
                image += matrix[i * 3 + j] * vectors[k * 3 + j];
            g_assert_cmpfloat(cabs(image - values[k] * vectors[k * 3 + i]), <, 1e-13 * scales[i]);
            length = hypot(length, cabs(vectors[k * 3 + i]));
        }
        sx_assert_close(length, 1, 1e-14);
    }
}

static void
test_double_value_is_real(void)
{
    for (guint k = 1; k < 50; k++) {
        double rate = 0.1 * k;
        const double matrix[] = {0, 1, -rate * rate, -2 * rate};
        double complex values[2];
        sx_eigen_solve(2, matrix, NULL, values, NULL);
        g_assert_cmpfloat(cimag(values[0]), ==, 0);
        sx_assert_close(creal(values[0]), -rate, 1e-7);
    }
}

static void
test_huge_entries(void)
{
    const double matrix[] = {-1e308, 1e308, 1e308, 1e308, -1, 1e308, 1, 1, -1};
    double complex values[3];
    g_assert_true(sx_eigen_solve(3, matrix, NULL, values, NULL));
    sx_assert_close(creal(values[0]), 1e308 * ((sqrt(5) - 1) / 2), 1e-12);
    sx_assert_close(creal(values[2]), -1e308 * ((sqrt(5) + 1) / 2), 1e-12);
}

static void
test_infinite_entry(void)
{
    const double matrix[] = {INFINITY, 0, 0, 1};
    double complex values[2], vectors[4];
    g_assert_false(sx_eigen_solve(2, matrix, NULL, values, vectors));
    g_assert_true(isnan(creal(values[1])) && isnan(creal(vectors[3])));
}

static void
test_nearest_vector(void)
{
    const double matrix[] = {5, 0, 0, 0, 0, -1, 0, 4, 0};
    double complex vector[3];
    g_assert_true(sx_eigen_find_vector(3, matrix, CMPLX(0, -1.9), vector));
    g_assert_cmpfloat(cabs(vector[0]), ==, 0);
    g_assert_cmpfloat(cabs(vector[2] / vector[1] - CMPLX(0, 2)), <, 1e-14);
}

static void
test_empty_matrix(void)
{
    g_assert_true(sx_eigen_solve(0, NULL, NULL, NULL, NULL));
}

#define LARGE 72

/* Each pair must solve the problem, and the powers of the values must add up to the traces. The two
 * vectors of a double value must differ. */
static void
check_large(const double *matrix)
{
    g_autofree double complex *values = g_new0(double complex, (LARGE + 1) * LARGE);
    double complex *vectors = values + LARGE, traces[2] = {0, 0};

    g_assert_true(sx_eigen_solve(LARGE, matrix, NULL, values, vectors));
    for (gsize k = 0; k < LARGE; k++) {
        const double complex *vector = vectors + k * LARGE;
        double complex overlap = 0;

        traces[0] += values[k] - matrix[k * LARGE + k];
        traces[1] += values[k] * values[k];
        for (gsize i = 0; i < LARGE; i++) {
            double complex image = 0;

            for (gsize j = 0; j < LARGE; j++)
                image += matrix[i * LARGE + j] * vector[j];
            g_assert_cmpfloat(cabs(image - values[k] * vector[i]), <, 1e-11);
            traces[1] -= matrix[k * LARGE + i] * matrix[i * LARGE + k];
            if (k > 0 && cabs(values[k] - values[k - 1]) < 1e-9)
                overlap += conj(vector[i]) * vectors[(k - 1) * LARGE + i];
        }
        g_assert_cmpfloat(cabs(overlap), <, 0.9);
    }
    g_assert_cmpfloat(cabs(traces[0]) + cabs(traces[1]), <, 1e-9);
}

/* Two species that react in each cell, and move to the cells on either side at these rates. */
static double *
make_ring(double forward, double backward)
{
    double *matrix = g_new0(double, LARGE *LARGE);

    for (gsize cells = LARGE / 2, k = 0; k < LARGE; k++) {
        gsize first = k / cells * cells;

        matrix[k * LARGE + k] = (first ? -1 : 2) - forward - backward;
        matrix[k * LARGE + (k + cells) % LARGE] = first ? -3 : 1;
        matrix[k * LARGE + first + (k + 1) % cells] = first ? 2 * forward : forward;
        matrix[k * LARGE + first + (k + cells - 1) % cells] = first ? 2 * backward : backward;
    }
    return matrix;
}

static void
test_ring(void)
{
    double complex values[LARGE];

    for (guint k = 0; k < 2; k++) {
        g_autofree double *matrix = make_ring(5, k ? 5 : 1);

        g_assert_true(sx_eigen_solve_circulant(LARGE, matrix, values, NULL));
        check_large(matrix);
        matrix[5 * LARGE + 5] += 1e-6;
        g_assert_false(sx_eigen_solve_circulant(LARGE, matrix, values, NULL));
        g_assert_false(sx_eigen_solve_symmetric_band(LARGE, matrix, values, NULL));
        check_large(matrix);
    }
}

/* A ring of cells of unequal volumes. With equal growth in all, its values are double. */
static void
test_band(void)
{
    double complex values[LARGE];

    for (guint spread = 0; spread < 2; spread++) {
        g_autofree double *matrix = g_new0(double, LARGE *LARGE);

        for (gsize i = 0; i < LARGE; i++) {
            gsize j = (i + 1) % LARGE;
            double ratio = (2 + sin((double)j)) / (2 + sin((double)i));

            matrix[i * LARGE + i] = spread * cos((double)i) - 6;
            matrix[i * LARGE + j] = 3 * ratio;
            matrix[j * LARGE + i] = 3 / ratio;
        }
        g_assert_true(sx_eigen_solve_symmetric_band(LARGE, matrix, values, NULL));
        check_large(matrix);

        /* No units undo a net flow round the ring, nor a link that goes one way. */
        matrix[1] *= spread ? 1.5 : 0;
        g_assert_false(sx_eigen_solve_symmetric_band(LARGE, matrix, values, NULL));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/eigen/order-and-vectors", test_order_and_vectors);
    g_test_add_func("/eigen/double-value-is-real", test_double_value_is_real);
    g_test_add_func("/eigen/infinite-entry", test_infinite_entry);
    g_test_add_func("/eigen/huge-entries", test_huge_entries);
    g_test_add_func("/eigen/nearest-vector", test_nearest_vector);
    g_test_add_func("/eigen/ring", test_ring);
    g_test_add_func("/eigen/band", test_band);
    g_test_add_func("/eigen/empty-matrix", test_empty_matrix);
    return g_test_run();
}
