#include "model/tape/evaluator.h"
#include "support/support.h"

static double
evaluate(const char *text, SxFormula formula, guint output, double x, double y)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, formula, 1);
    g_autofree double *outputs = g_new(double, sx_evaluator_n_outputs(evaluator));

    sx_evaluator_at(evaluator, 0, (double[]){x, y}, outputs);
    return outputs[output];
}

static void
test_derivatives_match_differences(void)
{
    static const char *const rates[] = {
        "x y - y/x + x^3 - x^-2",
        "x^y + y^2.5 + 2^x + e^(x y)",
        "exp(x y) + ln(x) + log10(x + y) + ln(1 + x) + (1 - exp(-y))",
        "sqrt(x + y) + abs(x - y) + erf(x y) + erfc(x - 2y)",
        "sin(x) cos(y) + tan(x y) + asin(x) + acos(x y) + atan(y)",
        "sinh(x) + cosh(y) + tanh(x y) + asinh(x) + acosh(1 + y) + atanh(x)",
        "atan2(y, x) + min(x, y)^2 + max(x, y)^3 + mod(7x, y)",
        "(if x < y then x^2 else y) + floor(x) + sign(x) y + heav(y) x",
    };
    const double h = 1e-6;

    for (guint k = 0; k < G_N_ELEMENTS(rates); k++) {
        g_autofree char *text = g_strdup_printf("x' = %s\ny' = x y^2", rates[k]);

        for (guint j = 0; j < 2; j++) {
            double dx = j == 0 ? h : 0;
            double rise = evaluate(text, SX_FORMULA_RATES, 0, 0.35 + dx, 0.8 + h - dx) -
                          evaluate(text, SX_FORMULA_RATES, 0, 0.35 - dx, 0.8 - h + dx);
            sx_assert_close(evaluate(text, SX_FORMULA_JACOBIAN, j, 0.35, 0.8), rise / (2 * h),
                            1e-7);
        }
        sx_assert_close(evaluate(text, SX_FORMULA_DIVERGENCE, 0, 0.35, 0.8),
                        evaluate(text, SX_FORMULA_JACOBIAN, 0, 0.35, 0.8) + 0.56, 1e-14);
    }
}

static void
test_flat_branch_under_a_root(void)
{
    g_assert_cmpfloat(evaluate("x' = sqrt(max(x, 0))\ny' = 0", SX_FORMULA_JACOBIAN, 0, -1, 0), ==,
                      0);
}

static void
test_clamped_root(void)
{
    const char *alone = "x' = sqrt(max(0, x)) + y\ny' = 0";
    const char *shared = "x' = sqrt(max(0, x))\ny' = max(0, x)";

    g_assert_cmpfloat(evaluate(alone, SX_FORMULA_RATES, 0, 9, 1), ==, 4);
    g_assert_cmpfloat(evaluate(alone, SX_FORMULA_RATES, 0, -9, 1), ==, 1);
    g_assert_true(isnan(evaluate(alone, SX_FORMULA_RATES, 0, NAN, 1)));
    g_assert_cmpfloat(evaluate(shared, SX_FORMULA_RATES, 0, 9, 0), ==, 3);
    g_assert_cmpfloat(evaluate(shared, SX_FORMULA_RATES, 1, 9, 0), ==, 9);
}

static void
test_per_capita_rates_hold_near_zero(void)
{
    static const struct {
        const char *rate;
        double value; /* of g at x = 0, y = 2 */
        double slope;
    } cases[] = {
        {"x (1 - x) - x y/(0.5 + x)", -3, 7}, {"x - x^2 + a", 1, -1},
        {"3x - y (1 - exp(-2x))", -1, 4},     {"ln(1 + y x)", 2, -2},
        {"1 - 2/(2 + x)", 0.5, -0.25},        {"sin(x) + x^p", 1, 0},
        {"x - y max(x - 0.1, 0)", 1, 0},      {"if y > 1 then 4x else -x", 4, 0},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text =
            g_strdup_printf("x' = %s\ny' = 1\nparam a = 0, p = 2.5", cases[k].rate);

        sx_assert_close(evaluate(text, SX_FORMULA_REDUCED_RATES, 0, 0, 2), cases[k].value, 1e-14);
        sx_assert_close(evaluate(text, SX_FORMULA_REDUCED_RATES, 0, 1e-200, 2), cases[k].value,
                        1e-14);
        sx_assert_close(evaluate(text, SX_FORMULA_REDUCED_RATES, 0, 0.7, 2) * 0.7,
                        evaluate(text, SX_FORMULA_RATES, 0, 0.7, 2), 1e-14);
        g_assert_cmpfloat_with_epsilon(evaluate(text, SX_FORMULA_REDUCED_JACOBIAN, 0, 0, 2),
                                       cases[k].slope, 1e-14);
    }
}

static void
test_quantities_read_the_logs(void)
{
    const char *text = "x' = x (1 - y)\ny' = 3\nxi = 2 ln(x)\nq = log10(x) + y^2";
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);

    *sx_evaluator_log(evaluator, 0) = -1000 * G_LN10;
    sx_evaluator_run(evaluator, 1);
    sx_assert_close(*sx_evaluator_output(evaluator, 0), -2000 * G_LN10, 1e-15);
    sx_assert_close(*sx_evaluator_output(evaluator, 1), -1000, 1e-15);
    g_assert_cmpfloat(evaluate(text, SX_FORMULA_QUANTITY_RATES, 0, 0, 4), ==, -6);
    sx_assert_close(evaluate(text, SX_FORMULA_QUANTITY_RATES, 1, 5, 4), 24 - 3 / G_LN10, 1e-15);
}

static void
test_region_margins(void)
{
    const char *text = "x' = 1\ny' = 1\nregion \"R\": 0 <= x <= 1 and not (y > 2 or y < 0)";

    g_assert_cmpfloat(evaluate(text, SX_FORMULA_REGIONS, 0, 0.25, 1), ==, 0.25);
    g_assert_cmpfloat(evaluate(text, SX_FORMULA_REGIONS, 0, 0.5, 2), ==, 0);
    g_assert_cmpfloat(evaluate(text, SX_FORMULA_REGIONS, 0, 0.5, 5), ==, -3);
    g_assert_cmpfloat(evaluate(text, SX_FORMULA_REGION_RATES, 0, 1, 1), ==, -1);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formula/derivatives", test_derivatives_match_differences);
    g_test_add_func("/formula/flat-branch", test_flat_branch_under_a_root);
    g_test_add_func("/formula/clamped-root", test_clamped_root);
    g_test_add_func("/formula/per-capita", test_per_capita_rates_hold_near_zero);
    g_test_add_func("/formula/logs", test_quantities_read_the_logs);
    g_test_add_func("/formula/regions", test_region_margins);
    return g_test_run();
}
