#include "numerics/sparse-lu.h"

#include <math.h>

#define CHAIN 500

/* Factors a 2 × 2 matrix, given by its rows, and checks that it recovers the solution (1, 2). */
static gboolean
solve_pair(SxSparseLu *lu, const double entries[2][2])
{
    int starts[3] = {0}, rows[4], count = 0;
    double values[4], vector[2] = {0};

    for (int j = 0; j < 2; j++) {
        for (int i = 0; i < 2; i++) {
            vector[i] += entries[i][j] * (j + 1);
            rows[count] = i;
            values[count] = entries[i][j];
            count += entries[i][j] != 0;
        }
        starts[j + 1] = count;
    }
    if (!sx_sparse_lu_factor(lu, &(SxSparseMatrix){starts, rows, values}))
        return FALSE;
    sx_sparse_lu_solve(lu, vector);
    g_assert_cmpfloat_with_epsilon(vector[0], 1, 1e-13);
    g_assert_cmpfloat_with_epsilon(vector[1], 2, 1e-13);
    return TRUE;
}

static void
test_series(void)
{
    g_autoptr(SxSparseLu) lu = sx_sparse_lu_new(2);

    g_assert_true(solve_pair(lu, (const double[2][2]){{4, 1}, {1, 3}}));
    g_assert_true(solve_pair(lu, (const double[2][2]){{5, 2}, {1, 3}}));

    /* The old pivots would lose all digits here. */
    g_assert_true(solve_pair(lu, (const double[2][2]){{1e-17, 1}, {1, 1e-17}}));

    /* The pattern changes. */
    g_assert_true(solve_pair(lu, (const double[2][2]){{2, 0}, {1, 3}}));
    g_assert_true(solve_pair(lu, (const double[2][2]){{0, 2}, {1, 3}}));
}

static void
test_singular(void)
{
    g_autoptr(SxSparseLu) lu = sx_sparse_lu_new(2);

    g_assert_false(solve_pair(lu, (const double[2][2]){{1, 2}, {2, 4}}));
    g_assert_true(solve_pair(lu, (const double[2][2]){{1, 2}, {2, 5}}));
    g_assert_false(solve_pair(lu, (const double[2][2]){{1, 2}, {2, 4}}));
    g_assert_false(solve_pair(lu, (const double[2][2]){{1, 0}, {2, 0}}));
}

/* Second differences of −1 between fixed ends give a parabola. */
static void
test_chain(void)
{
    g_autoptr(SxSparseLu) lu = sx_sparse_lu_new(CHAIN);
    int starts[CHAIN + 1] = {0}, rows[3 * CHAIN], count = 0;
    double values[3 * CHAIN], vector[CHAIN];

    for (int j = 0; j < CHAIN; j++) {
        for (int i = MAX(j - 1, 0); i <= MIN(j + 1, CHAIN - 1); i++) {
            rows[count] = i;
            values[count++] = i == j ? 2 : -1;
        }
        starts[j + 1] = count;
        vector[j] = 1;
    }
    g_assert_true(sx_sparse_lu_factor(lu, &(SxSparseMatrix){starts, rows, values}));
    sx_sparse_lu_solve(lu, vector);
    for (int j = 0; j < CHAIN; j++)
        g_assert_cmpfloat_with_epsilon(vector[j], (j + 1) * (CHAIN - j) / 2., 1e-6);
}

static void
test_sign_of_determinant(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(SxSparseLu) factors = sx_sparse_lu_new(3);
    double a[9];
    SxSparseMatrix matrix = {(int[]){0, 3, 6, 9}, (int[]){0, 1, 2, 0, 1, 2, 0, 1, 2}, a};

    for (guint trial = 0; trial < 200; trial++) {
        for (guint k = 0; k < 9; k++)
            a[k] = pow(g_rand_double_range(random, -1, 1), 5);

        double determinant = a[0] * (a[4] * a[8] - a[5] * a[7]) -
                             a[1] * (a[3] * a[8] - a[5] * a[6]) +
                             a[2] * (a[3] * a[7] - a[4] * a[6]);
        g_assert_true(sx_sparse_lu_factor(factors, &matrix));
        g_assert_cmpint(sx_sparse_lu_has_negative_determinant(factors), ==, determinant < 0);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sparse-lu/series", test_series);
    g_test_add_func("/sparse-lu/singular", test_singular);
    g_test_add_func("/sparse-lu/chain", test_chain);
    g_test_add_func("/sparse-lu/sign-of-determinant", test_sign_of_determinant);
    return g_test_run();
}
