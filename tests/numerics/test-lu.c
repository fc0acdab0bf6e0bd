#include "numerics/lu.h"
#include "support/support.h"

static void
test_solves_across_scales(void)
{
    const double matrix[] = {0, 2e-12, 1e12, 3, 1e-12, 0, 1e-20, 1e-32, 1e-8};
    const double scales[] = {1, 1e12, 1e-12};
    double vector[] = {7, 5, 6e-20};
    g_autoptr(SxLu) factors = sx_lu_new(3);
    g_assert_true(sx_lu_factor(factors, matrix, scales));
    g_assert_cmpuint(sx_lu_rank(factors), ==, 3);
    sx_lu_solve(factors, vector, vector);
    for (guint i = 0; i < 3; i++)
        sx_assert_close(vector[i], (i + 1) * scales[i], 1e-14);
}

static void
test_singular(void)
{
    const double matrix[] = {0.1, 0.7, 0.3, 2.1};
    double vector[] = {1.4, 4.2};
    g_autoptr(SxLu) factors = sx_lu_new(2);
    sx_lu_factor(factors, matrix, NULL);
    g_assert_cmpuint(sx_lu_rank(factors), ==, 1);
    g_assert_cmpuint(sx_lu_unknown(factors, 1), ==, 0);
    sx_lu_solve(factors, vector, vector);
    g_assert_cmpfloat(vector[0], ==, 0);
    sx_assert_close(vector[1], 2, 1e-15);
}

static void
test_inverse(void)
{
    const double matrix[] = {1, 2, 3, 4}, expected[] = {-2, 1.5, 1, -0.5};
    double columns[4];
    g_autoptr(SxLu) factors = sx_lu_new(2);
    sx_lu_factor(factors, matrix, NULL);
    sx_lu_invert(factors, columns);
    for (guint i = 0; i < 4; i++)
        sx_assert_close(columns[i], expected[i], 1e-14);
}

static void
test_refuses_nan(void)
{
    const double matrix[] = {1, 0, 0, NAN};
    g_autoptr(SxLu) factors = sx_lu_new(2);
    g_assert_false(sx_lu_factor(factors, matrix, NULL));
    g_assert_cmpuint(sx_lu_rank(factors), ==, 0);
}

#define CELLS 60

/* Diffusion round a ring. It is singular without decay, and where a cell is cut out. Each case must
 * give what the dense matrix gives. */
static void
test_sparse(void)
{
    const struct {
        double decay;
        int cut;
    } cases[] = {{0.1, -1}, {0, -1}, {0.1, 7}};
    int starts[CELLS + 1] = {0}, rows[3 * CELLS];
    double values[3 * CELLS], dense[CELLS * CELLS], scales[CELLS], solutions[2][CELLS];
    SxSparseMatrix matrix = {starts, rows, values};
    g_autoptr(SxLu) factors = sx_lu_new(CELLS);
    guint colours[CELLS];

    for (guint c = 0; c < G_N_ELEMENTS(cases); c++) {
        for (int k = 0; k < 3 * CELLS; k++) {
            int j = k / 3;

            starts[j + 1] = k + 1;
            rows[k] = (j + (k % 3 == 2 ? CELLS - 1 : k % 3)) % CELLS;
            values[k] = rows[k] == cases[c].cut || j == cases[c].cut ? 0
                        : rows[k] == j                               ? -2 - cases[c].decay
                                                                     : 1;
            scales[j] = 1 << j % 3;
            solutions[0][j] = solutions[1][j] = sin(2 * G_PI * j / CELLS);
        }
        g_assert_true(sx_lu_factor_sparse(factors, &matrix, scales));

        guint rank = sx_lu_rank(factors);
        g_assert_cmpuint(rank, ==, c == 0 ? CELLS : CELLS - 1);
        if (cases[c].cut >= 0)
            g_assert_cmpuint(sx_lu_unknown(factors, CELLS - 1), ==, cases[c].cut);
        sx_lu_solve(factors, solutions[0], solutions[0]);
        sx_sparse_matrix_expand(CELLS, &matrix, dense);
        sx_lu_factor(factors, dense, scales);
        g_assert_cmpuint(sx_lu_rank(factors), ==, rank);
        sx_lu_solve(factors, solutions[1], solutions[1]);
        for (guint i = 0; i < CELLS; i++)
            g_assert_cmpfloat_with_epsilon(solutions[0][i], solutions[1][i], 1e-11);
    }
    g_assert_cmpuint(sx_sparse_matrix_colour(CELLS, &matrix, colours), ==, 3);
    for (guint j = 0; j < CELLS; j++)
        g_assert_cmpuint(colours[j], ==, j % 3);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lu/solves-across-scales", test_solves_across_scales);
    g_test_add_func("/lu/singular", test_singular);
    g_test_add_func("/lu/inverse", test_inverse);
    g_test_add_func("/lu/sparse", test_sparse);
    g_test_add_func("/lu/refuses-nan", test_refuses_nan);
    return g_test_run();
}
