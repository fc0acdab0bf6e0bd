#include "numerics/newton.h"
#include "support/support.h"

#define MAX_ITERATIONS 50

/* One equation, with a record of the iterates. */
typedef struct {
    double (*step_at)(double x);
    double iterates[MAX_ITERATIONS + 1];
    guint last;
} Scalar;

static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    const Scalar *self = data;
    double x = self->iterates[self->last], step = self->step_at(x);
    double move = self->last > 0 ? x - self->iterates[self->last - 1] : 0;

    return (SxNewtonStep){fabs(step), fabs(step), .reversal = step * move < 0 ? fabs(move) : 0};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Scalar *self = data;
    double x = self->iterates[self->last++];

    self->iterates[self->last] = x + newton->damping * self->step_at(x);
}

static guint
solve(Scalar *self, double max_step, double noise)
{
    SxNewtonOptions options = {MAX_ITERATIONS, 1e-14, noise, max_step, 1, 3};

    return sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, self});
}

static double
root_of_two(double x)
{
    return (2 - x * x) / (2 * x);
}

static void
test_quadratic_convergence(void)
{
    Scalar scalar = {root_of_two, {1}};

    g_assert_cmpuint(solve(&scalar, 0, 0), ==, 6);
    sx_assert_close(scalar.iterates[6], G_SQRT2, 1e-15);
    sx_assert_close(scalar.iterates[4] - G_SQRT2,
                    pow(scalar.iterates[3] - G_SQRT2, 2) / (2 * G_SQRT2), 1e-3);
}

static double
root_of_arctangent(double x)
{
    return -atan(x) * (1 + x * x);
}

/* From beyond 1.39 the undamped steps overshoot ever further. */
static void
test_trust_radius(void)
{
    Scalar undamped = {root_of_arctangent, {3}}, damped = undamped;

    g_assert_cmpuint(solve(&undamped, 0, 0), ==, 0);
    g_assert_cmpuint(undamped.last, ==, 3);
    g_assert_cmpuint(solve(&damped, 6, 0), >, 0);
    sx_assert_close(damped.iterates[1], -3, 1e-15);
    g_assert_cmpfloat(fabs(damped.iterates[damped.last]), <, 1e-14);
}

static double
noisy_root_of_one(double x)
{
    return 1 - x + (x > 1 ? -1e-9 : 1e-9);
}

static void
test_noise(void)
{
    Scalar strict = {noisy_root_of_one, {0}}, tolerant = strict;

    g_assert_cmpuint(solve(&strict, 0, 0), ==, 0);
    g_assert_cmpuint(solve(&tolerant, 0, 1e-8), ==, 3);
}

static void
test_undefined(void)
{
    g_assert_cmpuint(solve(&(Scalar){log, {-1}}, 0, 0), ==, 0);
}

static const SxNewtonOptions dense_options = {20, 1e-12, .max_stalls = INFINITY};

/* The unit circle and a diagonal, with y in units of 1e-9. */
static gboolean
circle_and_line(const double *x, double *residuals, double *jacobian, gpointer data)
{
    residuals[0] = x[0] * x[0] + 1e18 * x[1] * x[1] - 1;
    residuals[1] = x[0] - 1e9 * x[1];
    memcpy(jacobian, (double[]){2 * x[0], 2e18 * x[1], 1, -1e9}, 4 * sizeof(double));
    return TRUE;
}

static void
test_dense(void)
{
    g_autoptr(SxLu) lu = sx_lu_new(2);
    double x[] = {2, 1e-9};

    g_assert_cmpuint(
        sx_newton_solve_dense(&dense_options, circle_and_line, NULL, 2, (double[]){1, 1e-9}, lu, x),
        >, 0);
    sx_assert_close(x[0], sqrt(0.5), 1e-15);
    sx_assert_close(x[1], 1e-9 * sqrt(0.5), 1e-15);
}

static gboolean
one_line_twice(const double *x, double *residuals, double *jacobian, gpointer data)
{
    residuals[0] = residuals[1] = 2 * x[0] + x[1] - 1;
    memcpy(jacobian, (double[]){2, 1, 2, 1}, 4 * sizeof(double));
    return TRUE;
}

static void
test_singular(void)
{
    g_autoptr(SxLu) lu = sx_lu_new(2);
    double x[] = {0, 5};

    g_assert_cmpuint(
        sx_newton_solve_dense(&dense_options, one_line_twice, NULL, 2, (double[]){1, 1}, lu, x), ==,
        2);
    g_assert_cmpuint(sx_lu_rank(lu), ==, 1);
    g_assert_cmpfloat(x[0], ==, -2);
    g_assert_cmpfloat(x[1], ==, 5);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/newton/quadratic-convergence", test_quadratic_convergence);
    g_test_add_func("/newton/trust-radius", test_trust_radius);
    g_test_add_func("/newton/noise", test_noise);
    g_test_add_func("/newton/undefined", test_undefined);
    g_test_add_func("/newton/dense", test_dense);
    g_test_add_func("/newton/singular", test_singular);
    return g_test_run();
}
