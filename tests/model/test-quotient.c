#include "model/tape/evaluator.h"
#include "support/support.h"

/* The rate is c[0] + c[1] z + c[2] z² + O(z³), where z is x − at. */
static const struct {
    const char *rate;
    double at;
    double c[3];
} removable[] = {
    {"x/(1 - exp(-x))", 0, {1, 0.5, 1. / 12}},
    {"0.1 (x + 40)/(1 - exp(-(x + 40)/10))", -40, {1, 0.05, 1. / 1200}},
    {"0.01 (10 - x)/(exp((10 - x)/10) - 1)", 10, {0.1, 0.005, 1. / 12000}},
    {"(2.5 - 0.1x)/(exp(2.5 - 0.1x) - 1)", 25, {1, 0.05, 1. / 1200}},
    {"(0.1x + 4)/(1 - exp(-(x + 40)/10))", -40, {1, 0.05, 1. / 1200}},
    {"(x - h)/(1 - exp((h - x)/k))\nparam h = 3, k = 2", 3, {2, 0.5, 1. / 24}},
    {"x (3 - 2exp(-x))/(1 - exp(-x))", 0, {1, 2.5, 1. / 12}},
    {"x/(exp(x/2) - exp(-x/2))", 0, {1, 0, -1. / 24}},
    {"2/(1 - exp(-x)) * x", 0, {2, 1, 1. / 6}},
    {"sin(x)/x", 0, {1, 0, -1. / 6}},
    {"x/tanh(x)", 0, {1, 0, 1. / 3}},
    {"atan(2x)/sinh(x)", 0, {2, 0, -3}},
    {"asin(x)/erf(x) * 2/sqrt(pi)", 0, {1, 0, 0.5}},
    {"(1 - cos(x))/x^2", 0, {0.5, 0, -1. / 24}},
    {"(exp(x) - 1 - x)/x^2", 0, {0.5, 1. / 6, 1. / 24}},
    {"(x - sin(x))/x^3", 0, {1. / 6, 0, -1. / 120}},
    {"(sin(x) - sin(1))/(x - 1)",
     1,
     {0.5403023058681398, -0.42073549240394825, -0.0900503843113566}},
    {"ln(1 + x)/x", 0, {1, -0.5, 1. / 3}},
    {"ln(x)/(x - 1)", 1, {1, -0.5, 1. / 3}},
    {"(x^3 - 1)/(x - 1)", 1, {3, 3, 1}},
    {"(x^2.5 - 1)/(x - 1)", 1, {2.5, 1.875, 0.3125}},
    {"(sqrt(1 + x) - 1)/x", 0, {0.5, -0.125, 0.0625}},
};

static double
evaluate(SxSystem *system, SxFormula formula, double x)
{
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, formula, 1);
    double value = NAN;

    sx_evaluator_at(evaluator, 0, &x, &value);
    return value;
}

static void
test_beside_the_point(void)
{
    static const double offsets[] = {0, 1e-300, -1e-14, 1e-10, -1e-7, 1e-6};

    for (guint k = 0; k < G_N_ELEMENTS(removable); k++) {
        g_autofree char *text = g_strdup_printf("x' = %s", removable[k].rate);
        g_autoptr(SxSystem) system = sx_test_system(text);
        const double *c = removable[k].c;
        guint n_switches = 0;

        g_test_message("%s", text);
        sx_system_get_switches(system, &n_switches);
        g_assert_cmpuint(n_switches, ==, 0);
        for (guint j = 0; j < G_N_ELEMENTS(offsets); j++) {
            double x = removable[k].at + offsets[j], z = x - removable[k].at;

            sx_assert_close(evaluate(system, SX_FORMULA_RATES, x), c[0] + z * (c[1] + z * c[2]),
                            4e-15);
            g_assert_cmpfloat_with_epsilon(evaluate(system, SX_FORMULA_JACOBIAN, x),
                                           c[1] + 2 * z * c[2], 1e-11);
        }
    }
}

/* On both sides of each seam and far away, against wider arithmetic. */
static void
test_away_from_the_point(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "a' = x/(1 - exp(-x))\nb' = (1 - cos(x))/x^2\nc' = ln(1 + x)/x\nd' = tan(x)/asinh(x)\n"
        "f' = ((1 + x)^-2.5 - 1)/x\nx' = 0");
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_RATES, 1);

    for (guint k = 0; k < 100; k++) {
        long double x = k < 70 ? 0.01 * pow(1.2, k) : -0.01 * pow(1.15, k - 70);
        const long double exact[] = {x / -expm1l(-x), 2 * powl(sinl(x / 2) / x, 2), log1pl(x) / x,
                                     tanl(x) / asinhl(x), expm1l(-2.5L * log1pl(x)) / x};
        double found[6];

        sx_evaluator_at(rates, 0, (double[]){0, 0, 0, 0, 0, (double)x}, found);
        for (guint i = 0; i < G_N_ELEMENTS(exact); i++)
            sx_assert_close(found[i], (double)exact[i], i == 1 ? 1e-11 : 2e-14);
    }
}

static void
test_poles_and_jumps_stay(void)
{
    static const char *const texts[] = {"x' = sin(x)/x^2", "x' = abs(x)/x", "x' = cos(x)/x",
                                        "x' = x/sqrt(x^2)", "x' = (x + 1e-20)/sin(x)"};

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[k]);

        g_assert_false(isfinite(evaluate(system, SX_FORMULA_RATES, 0)));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quotient/beside-the-point", test_beside_the_point);
    g_test_add_func("/quotient/away-from-the-point", test_away_from_the_point);
    g_test_add_func("/quotient/poles-and-jumps", test_poles_and_jumps_stay);
    return g_test_run();
}
