/* Orbits that a table drives, against sums that are worked out here. */
#include "follow.h"
#include "model/evaluate.h"
#include "model/tape/evaluator.h"
#include "model/tape/interval-evaluator.h"

static double
final(const char *text, double duration)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow(text, duration);

    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
    return sx_test_variable(orbit, 0)->final;
}

static void
test_integrals(void)
{
    static const struct {
        const char *table;
        double integral; /* from 0 to 10 */
    } cases[] = {
        {": 1, 2; 3, 4; 4, 0", 2 + 6 + 2},
        {" steps: 1, 2; 3, 4; 4, -1", 6 + 4 - 6},
        {" extended: 1, 2; 3, 4; 4, 3", 1.5 + 6 + 3.5 + 0},
        {" period 4: 0, 0; 1, 2", 4 + 4 + 1 + 5. / 3},
        {" steps period 2: -1, 1; 0, 5; 1, 9", 30},
        {" smooth: 0, 0; 1, 1; 4, 4; 10, 10", 50},
        {" smooth period 5: 0, 0; 2.5, 2", 10},
        {": 3 points in [0, 2] of t^2", 0.5 + 2.5 + 32},
        {" extended: 3 points in [0, 2] of t^2", 0.5 + 2.5 + 32 + 96},
        {": 1900, 0; 1910, 1\nstart t = 1900", 5},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strconcat("x' = f(t)\norbit x = 0\ntable f(t)", cases[i].table, NULL);

        g_assert_cmpfloat_with_epsilon(final(text, 10), cases[i].integral, 1e-10);
    }
}

/* Without its knots, a step would pass over most of these showers. */
static void
test_no_knot_is_missed(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new("x' = rain(t)\norbit x = 0\ntable rain(t): 0, 0");
    double total = 0, before = 0;
    int day = 0;

    for (guint k = 0; k < 1000; k++) {
        int gap = g_rand_boolean(random) ? 1 : g_rand_int_range(random, 1, 5000);
        int rain = g_rand_int_range(random, 0, 20) == 0 ? g_rand_int_range(random, 1, 50) : 0;

        g_string_append_printf(text, "; %d, %d", day += gap, rain);
        total += gap * (before + rain) / 2;
        before = rain;
    }
    sx_assert_close(final(text->str, day), total, 1e-10);
}

static void
test_state_as_argument(void)
{
    /* x = eᵗ up to x = 2, and grows by 2 in a unit of time from there. */
    sx_assert_close(final("x' = g(x)\ntable g(u): 0, 0; 2, 2\norbit x = 1", 3), 2 + 2 * (3 - G_LN2),
                    1e-7);
}

/* x = e⁻ᵗ nears the knot at 0 for ever, which must not keep the steps short once it underflows. */
static void
test_decay_to_a_knot(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("x' = g(x) - 2 x\ntable g(u): 0, 0; 2, 2; 3, 0\norbit x = 1", 1e5);

    sx_assert_close(sx_test_variable(orbit, 0)->log10_min * G_LN10 / -1e5, 1, 1e-6);
    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 2000);
}

static void
test_structure(void)
{
    g_autoptr(SxSystem) wet = sx_test_system("x' = f(t) - x\ntable f(t) smooth: 0, 0; 1, 9; 2, 0");
    g_autoptr(SxSystem) other =
        sx_test_system("x' = f(t) - x\ntable f(t) smooth: 0, 0; 1, 8; 2, 0");
    g_autoptr(SxSystem) dry = sx_test_system("x' = f(t) - x\ntable f(t): 0, 1; 1, -1; 2, 1");

    g_assert_true(sx_system_is_population(wet, 0));
    g_assert_false(sx_system_is_population(dry, 0));
    g_assert_false(sx_system_same_flow(wet, other));
}

static void
test_evaluators_agree(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = g(x)\ntable g(u) smooth period 7: 0, 1; 1, 3; 1.5, 3.1; 4, -2");
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    g_autoptr(SxEvaluator) jacobian = sx_evaluator_new(system, SX_FORMULA_JACOBIAN, 1);
    g_autoptr(SxIntervalEvaluator) bounds = sx_interval_evaluator_new(system, SX_FORMULA_RATES);
    const SxModel *model = sx_system_get_model(system);

    for (int k = -100; k < 100; k++) {
        double x = 0.137 * k + 0.01, value, ahead, slope;
        SxInterval box = sx_interval(x - 0.01 * ABS(k), x + 0.1);

        sx_evaluator_at(rates, 0, &x, &value);
        sx_evaluator_at(rates, 0, &(double){x + 1e-7}, &ahead);
        sx_evaluator_at(jacobian, 0, &x, &slope);
        sx_interval_evaluator_run(bounds, sx_interval(0, 0), &box);

        SxInterval range = sx_interval_evaluator_output(bounds, 0);
        g_assert_cmpfloat(value, ==, sx_expr_evaluate(model->variables->rate, model, &x));
        g_assert_cmpfloat_with_epsilon(slope, (ahead - value) / 1e-7, 1e-5);
        g_assert_true(-2 <= range.lo && range.lo <= value && value <= range.hi && range.hi <= 3.1);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/tables/integrals", test_integrals);
    g_test_add_func("/tables/no-knot-is-missed", test_no_knot_is_missed);
    g_test_add_func("/tables/state-as-argument", test_state_as_argument);
    g_test_add_func("/tables/decay-to-a-knot", test_decay_to_a_knot);
    g_test_add_func("/tables/structure", test_structure);
    g_test_add_func("/tables/evaluators-agree", test_evaluators_agree);
    return g_test_run();
}
