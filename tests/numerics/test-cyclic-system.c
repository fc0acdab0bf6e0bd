#include "numerics/cyclic-system.h"

#include <math.h>

#define N_BORDERS 2

/* Random equations, whose right side is made from a known solution. */
typedef struct {
    SxCyclicShape shape;
    GRand *random;
    double *solution;
} Problem;

static double
get_unknown(const Problem *self, guint interval, guint column)
{
    guint m = self->shape.m, n_inner = self->shape.n_inner, stride = m + n_inner;
    guint count = self->shape.n_intervals;

    if (column < stride)
        return self->solution[interval * stride + (column + m) % stride];
    if (column < stride + m)
        return self->solution[(interval + 1) % count * stride + column - stride];
    return self->solution[count * stride + column - stride - m];
}

static void
fill(const SxLaneMatrix *matrix, guint first, gpointer data)
{
    const Problem *self = data;

    for (guint lane = 0; lane < SX_LANE_BLOCK; lane++) {
        guint interval = MIN(first + lane, self->shape.n_intervals - 1);

        for (guint i = 0; i < matrix->rows; i++) {
            double sum = 0;

            for (guint j = 0; j + 1 < matrix->columns; j++) {
                double entry = g_rand_double_range(self->random, -1, 1);

                sx_lane_matrix_column(matrix, j)[i][lane] = entry;
                sum += entry * get_unknown(self, interval, j);
            }
            sx_lane_matrix_column(matrix, matrix->columns - 1)[i][lane] = sum;
        }
    }
}

static void
check_shape(SxCyclicShape shape)
{
    static const double corner[N_BORDERS * (N_BORDERS + 1)] = {0};
    guint size = shape.n_intervals * (shape.m + shape.n_inner) + N_BORDERS;
    g_autoptr(GRand) random = g_rand_new_with_seed(size);
    g_autofree double *truth = g_new0(double, size);
    g_autofree double *found = g_new0(double, size);

    for (guint k = 0; k < size; k++)
        truth[k] = sin(k + 1);

    g_autoptr(SxCyclicSystem) system =
        sx_cyclic_system_new(shape, fill, &(Problem){shape, random, truth}, corner);
    sx_cyclic_system_solve(system, 0, found);
    for (guint k = 0; k < size; k++)
        g_assert_cmpfloat_with_epsilon(found[k], truth[k], 1e-8);
}

/* Odd counts leave an interval without a partner, on one level or on several. */
static void
test_shapes(void)
{
    static const guint counts[] = {1, 2, 3, 7, 8, 9, 16, 17, 37};

    for (SxVectors vectors = 0; vectors <= sx_vectors_choose(); vectors++) {
        for (guint k = 0; k < G_N_ELEMENTS(counts); k++) {
            for (guint m = 1; m <= 3; m++)
                check_shape((SxCyclicShape){counts[k], m, 3 * m, N_BORDERS, 1, vectors});
        }
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cyclic-system/shapes", test_shapes);
    return g_test_run();
}
