/* A kind of curve that the program does not know, posed as residuals and a Jacobian: the folds of
 * cycles in the Bautin normal form, by shooting. The unknowns are the radius and two parameters. */
#include "analysis/cycles/return-map.h"
#include "base/setup.h"
#include "numerics/continuation/arclength.h"
#include "support/support.h"

#define N_UNKNOWNS 3
#define DIFFERENCE 3e-4

/* The return map's displacement at the radius, and its slope. Both are 0 at a fold of cycles. */
static void
evaluate(SxSystem *family, const double *unknowns, double residuals[2])
{
    g_autoptr(SxSystem) system = sx_system_bind(family, unknowns + 1);
    SxSearch search = {system, sx_system_get_box(system)};
    g_autoptr(SxReturnMap) map = sx_return_map_new(&search, NULL, 100);
    double starts[3][2] = {{unknowns[0] - DIFFERENCE}, {unknowns[0]}, {unknowns[0] + DIFFERENCE}};
    SxPassage passages[3];

    for (guint k = 0; k < 3; k++)
        passages[k] = (SxPassage){{.variable = 1}, starts[k], 1, .wanted = 1};
    sx_return_map_run(map, passages, 3, SX_ACCURACY_FINE);
    for (guint k = 0; k < 3; k++)
        g_assert_cmpuint(passages[k].count, ==, 1);
    residuals[0] = passages[1].states[0] - unknowns[0];
    residuals[1] = (passages[2].states[0] - passages[0].states[0]) / (2 * DIFFERENCE) - 1;
}

static gboolean
equations(const double *unknowns, double *residuals, double *jacobian, gpointer family)
{
    evaluate(family, unknowns, residuals);
    for (guint j = 0; j < N_UNKNOWNS; j++) {
        double moved[] = {unknowns[0], unknowns[1], unknowns[2]}, values[2];

        moved[j] += DIFFERENCE;
        evaluate(family, moved, values);
        for (guint i = 0; i < 2; i++)
            jacobian[i * N_UNKNOWNS + j] = (values[i] - residuals[i]) / DIFFERENCE;
    }
    return TRUE;
}

/* They lie at a = -b²/4, with the squared radius b/2. */
static void
test_folds_of_cycles(void)
{
    static const SxRange bounds[] = {{0, 2}, {-1, 0}, {0.4, 1}};
    g_autoptr(SxSystem) system =
        sx_test_system("R = x^2 + y^2\nG = a + b R - R^2\nx' = G x - y\ny' = G y + x\n"
                       "param a = -0.1\nparam b = 0.6\nvar x in [-2, 2]\nvar y in [-2, 2]\n");
    g_autoptr(SxArclength) arclength = sx_arclength_new(
        &(SxArclengthProblem){N_UNKNOWNS, bounds, 0.05, 100, equations, .data = system});
    g_autofree SxCurvePoint *start =
        sx_arclength_correct(arclength, (double[]){0.55, -0.091, 0.6}, NULL);
    g_autoptr(SxArclengthCurve) curve = sx_arclength_trace(arclength, start);

    g_assert_cmpint(curve->ends[0].reason, ==, SX_CURVE_END_BOUND);
    g_assert_cmpint(curve->ends[1].reason, ==, SX_CURVE_END_BOUND);
    for (guint k = 0; k < curve->points->len; k++) {
        const double *point = ((const SxCurvePoint *)curve->points->pdata[k])->unknowns;

        sx_assert_close(point[1], -point[2] * point[2] / 4, 1e-8);
        sx_assert_close(point[0] * point[0], point[2] / 2, 1e-5);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/analysis/custom-curve/folds-of-cycles", test_folds_of_cycles);
    return g_test_run();
}
