#include "numerics/continuation/test-functions.h"
#include "support/support.h"

/* A method for the continuer that moves along a line, which ends at 1. */
typedef struct {
    double error_per_length;
    double position;
    double step;
} Line;

static double
try_step(double step, gpointer data)
{
    Line *self = data;

    self->step = step;
    return self->position + step > 1 ? INFINITY : self->error_per_length * step;
}

static SxCurveEnd
accept_step(gpointer data)
{
    Line *self = data;

    self->position += self->step;
    return SX_CURVE_END_NONE;
}

static SxCurveEnd
follow_line(Line *line, guint max_steps)
{
    return sx_continuer_run(
        &(SxContinuer){1e-3, 1e-9, 0.02, max_steps, try_step, accept_step, .data = line});
}

static void
test_step_size(void)
{
    Line hard = {100}, easy = {0};

    g_assert_cmpint(follow_line(&hard, 20), ==, SX_CURVE_END_TOO_LONG);
    sx_assert_close(hard.step, SX_CONTINUER_AIMED_ERROR / 100, 1e-12);
    follow_line(&easy, 20);
    g_assert_cmpfloat(easy.step, ==, 0.02);
}

static void
test_stall(void)
{
    Line line = {0};

    g_assert_cmpint(follow_line(&line, 1000), ==, SX_CURVE_END_STALLED);
    sx_assert_close(line.position, 1, 2e-9);
}

/* The only test function is 0 where the curve turns back in its last unknown. */
static void
find_turn(const double *unknowns, const double *tangent, SxTestValue *values, gpointer n)
{
    values[0] = (SxTestValue){tangent[GPOINTER_TO_UINT(n) - 1], 1e-10};
}

static SxArclengthCurve *
trace(guint n, SxResidualFunction equations, const double *guess)
{
    static const SxRange bounds[] = {{-2, 2}, {-2, 2}, {-2, 2}};
    g_autoptr(SxArclength) arclength = sx_arclength_new(&(SxArclengthProblem){
        n, bounds, 0.05, 1000, equations, 1, find_turn, .data = GUINT_TO_POINTER(n)});
    g_autofree SxCurvePoint *start = sx_arclength_correct(arclength, guess, NULL);
    SxArclengthCurve *curve = sx_arclength_trace(arclength, start);

    sx_test_functions_locate_zeros(arclength, curve);
    return curve;
}

static GPtrArray *
list_zeros(const SxArclengthCurve *curve)
{
    GPtrArray *zeros = g_ptr_array_new();

    for (guint k = 0; k < curve->points->len; k++) {
        const SxCurvePoint *point = curve->points->pdata[k];

        if (point->zero_of == 0)
            g_ptr_array_add(zeros, point->unknowns);
    }
    return zeros;
}

static gboolean
circle(const double *x, double *residuals, double *jacobian, gpointer data)
{
    residuals[0] = x[0] * x[0] + x[1] * x[1] - 1;
    jacobian[0] = 2 * x[0];
    jacobian[1] = 2 * x[1];
    return TRUE;
}

static void
test_closed_curve(void)
{
    g_autoptr(SxArclengthCurve) curve = trace(2, circle, (double[]){0.9, 0.3});
    g_autoptr(GPtrArray) zeros = list_zeros(curve);

    g_assert_cmpint(curve->ends[1].reason, ==, SX_CURVE_END_CLOSED);
    g_assert_cmpuint(zeros->len, ==, 2);
    for (guint k = 0; k < zeros->len; k++)
        g_assert_cmpfloat(fabs(((double *)zeros->pdata[k])[0]), <, 1e-10);
}

/* The folds of a + b x - x³, in the unknowns x, a and b: a = -2x³ and b = 3x². */
static gboolean
folds(const double *u, double *residuals, double *jacobian, gpointer data)
{
    double x = u[0];

    residuals[0] = u[1] + u[2] * x - x * x * x;
    residuals[1] = u[2] - 3 * x * x;
    memcpy(jacobian, (double[]){residuals[1], 1, x, -6 * x, 0, 1}, 6 * sizeof(double));
    return TRUE;
}

static void
test_two_parameters(void)
{
    g_autoptr(SxArclengthCurve) curve = trace(3, folds, (double[]){0.5, -0.2, 0.7});
    g_autoptr(GPtrArray) cusps = list_zeros(curve);

    for (guint side = 0; side < 2; side++) {
        const SxCurvePoint *end = curve->points->pdata[side * (curve->points->len - 1)];

        g_assert_cmpint(curve->ends[side].reason, ==, SX_CURVE_END_BOUND);
        g_assert_cmpuint(curve->ends[side].unknown, ==, 2);
        sx_assert_close(fabs(end->unknowns[1]), 2 * pow(2.0 / 3, 1.5), 1e-12);
    }
    g_assert_cmpuint(cusps->len, ==, 1);
    g_assert_cmpfloat(fabs(((double *)cusps->pdata[0])[0]), <, 1e-10);
}

static gboolean
wedge(const double *x, double *residuals, double *jacobian, gpointer data)
{
    residuals[0] = x[1] - 3 * fabs(x[0]);
    jacobian[0] = -copysign(3, x[0]);
    jacobian[1] = 1;
    return TRUE;
}

static void
test_corner(void)
{
    g_autoptr(SxArclengthCurve) curve = trace(2, wedge, (double[]){0.3, 1});
    const SxCurvePoint *first = curve->points->pdata[0];
    const SxCurvePoint *last = curve->points->pdata[curve->points->len - 1];

    sx_assert_close(fabs(first->unknowns[0] - last->unknowns[0]), 4.0 / 3, 1e-12);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/continuation/step-size", test_step_size);
    g_test_add_func("/continuation/stall", test_stall);
    g_test_add_func("/continuation/closed-curve", test_closed_curve);
    g_test_add_func("/continuation/two-parameters", test_two_parameters);
    g_test_add_func("/continuation/corner", test_corner);
    return g_test_run();
}
