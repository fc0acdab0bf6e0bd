/* Algebraic variables, convolutions and special functions, against closed forms. */
#include "follow.h"
#include "model/evaluate.h"
#include "model/tape/evaluator.h"

/* The only rate, and its derivative. */
static void
check_rate(const char *text, double x, double expected, double expected_slope)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    g_autoptr(SxEvaluator) jacobian = sx_evaluator_new(system, SX_FORMULA_JACOBIAN, 1);
    const SxModel *model = sx_system_get_model(system);
    double value, slope;

    g_test_message("%s", text);
    sx_evaluator_at(rates, 0, &x, &value);
    sx_evaluator_at(jacobian, 0, &x, &slope);
    sx_assert_close(value, expected, 1e-9);
    sx_assert_close(slope, expected_slope, 1e-9);
    sx_assert_close(sx_expr_evaluate(model->variables->rate, model, &x), expected, 1e-9);
}

static void
test_roots(void)
{
    check_rate("x' = z\nsolve z: z + z^3 = x", 10, 2, 1. / 13);
    check_rate("x' = z\nsolve z near -1: z^2 = x", 4e20, -2e10, -0.25e-10);
    check_rate("x' = z\nsolve z near 0: z^3 = x", 8e-300, 2e-100, 1 / 12e-200);
    check_rate("x' = z\nsolve z: exp(z) = x", 1e100, 100 * G_LN10, 1e-100);
    check_rate("x' = z\nsolve z: ln(z) = x", -50, exp(-50), exp(-50));
    check_rate("x' = z\nsolve z: atan(z) = x", -1.5, tan(-1.5), 1 + pow(tan(1.5), 2));
    check_rate("x' = z\nsolve z near x: sin(z) = 0.5 + x - 7", 7, 13 * G_PI / 6, 2 / sqrt(3));

    /* The other root, near −x, lies behind the pole at 0. */
    check_rate("x' = H\nsolve H: H + x = Kw/H\nparam Kw = 1e-14", 0.1, 1e-13, -1e-12);
}

static void
test_several_unknowns(void)
{
    check_rate("x' = a b^2\nsolve a, b: b = x, a + b = 5", 2, 12, 8);
    check_rate("x' = max(a, b)\nsolve a near 2, b: a + b = x, a b = 6", 5, 3, 3);
    check_rate("x' = w\nsolve w: w^3 = z\nsolve z: q = x\nq = z + z/4", 10, 2, 0.8 / 12);
    check_rate("x' = z\nsolve z: g(z) = x\ntable g(u) extended: 0, 0; 1, 1; 2, 5", 3, 1.5, 0.25);
}

/* The values are SciPy's. */
static void
test_special_functions(void)
{
    check_rate("x' = Gamma(x)", 0.5, sqrt(G_PI), -3.480230906913262);
    check_rate("x' = lgamma(x)", 10, log(362880), 2.251752589066721);
    check_rate("x' = polygamma(0, x)", 1, -0.5772156649015329, G_PI * G_PI / 6);
    check_rate("x' = besselj(0, x)", 2, 0.22389077914123562, -0.5767248077568734);
    check_rate("x' = bessely(0, x)", 2, 0.5103756726497451, 0.10703243154093754);
    check_rate("x' = besseli(0, x)", 2, 2.279585302336067, 1.590636854637329);
    check_rate("x' = besselk(0, x)", 2, 0.11389387274953341, -0.13986588181652246);
}

static void
test_orbits(void)
{
    const SxTestOutcome outcomes[] = {
        /* z' = −z/(1 + 3z²), so ln z + 3z²/2 falls at the rate 1. */
        {"x' = -z\nsolve z: z + z^3 = x\norbit x = 10", G_LN2 + 4.5, SX_END_TIME, G_LN2 + 4.5, 2,
         1e-6},
        /* The root meets another at v² = 1/3, and there is no going on. */
        {"w' = v\nsolve v: v - v^3 = w\norbit w = 0", 1, SX_END_UNDEFINED, 1 - log(3) / 2,
         2 / sqrt(27), 1e-5},
        {"x' = -M\nM = convolve(1, x)\norbit x = 1", 2, SX_END_TIME, 2, cos(2), 1e-6},
        {"x' = M\nM = convolve(e^(1 - t/2) - 3 t exp(-t), 1)\norbit x = 0", 1, SX_END_TIME, 1,
         4 * sqrt(G_E) - 2 * G_E + 3 - 9 / G_E, 1e-6},
        {"x' = M\nM = convolve((a t)^n/4, t)\nn = 2\nparam a = 2\norbit x = 0", 1, SX_END_TIME, 1,
         1. / 60, 1e-8},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_deep_troughs(void)
{
    static const char *const texts[] = {
        "x' = -2 z\nsolve z: 2 z + z^3 = x\norbit x = 1e-20",
        "x' = -z^2\nsolve z: z^2 = x\norbit x = 1e-20",
        "x' = -g(x)\ntable g(u): 0, 0; 1, 1; 2, 5\norbit x = 1e-20",
    };

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(texts[i], 5000);

        sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -20 - 5000 / G_LN10, 1e-6);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/implicit/roots", test_roots);
    g_test_add_func("/implicit/several-unknowns", test_several_unknowns);
    g_test_add_func("/implicit/special-functions", test_special_functions);
    g_test_add_func("/implicit/orbits", test_orbits);
    g_test_add_func("/implicit/deep-troughs", test_deep_troughs);
    return g_test_run();
}
