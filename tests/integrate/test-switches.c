#include "follow.h"

#include "integrate/events/switching.h"
#include "model/tape/evaluator.h"

static void
test_switches_are_located(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = if x < 1 then 1 else 3\norbit x = 0", 2, SX_END_TIME, 2, 4, 1e-12},
        {"x' = if x < 1 then 1 else 3\norbit x = 4", -2, SX_END_TIME, -2, 0, 1e-12},
        {"x' = if x > 0 then 1 else 0\norbit x = 0", 2, SX_END_TIME, 2, 0, 1e-300},
        {"x' = (y > 0) + 2 (y < 0) + 4 (y >= 0) + 8 (y <= 0)\ny' = 0\nwhen t > 1: y = 0\n"
         "orbit y = 1",
         2, SX_END_TIME, 2, 17, 1e-12},
        {"x' = 1 - heav(x - 1)\norbit x = 0", 9, SX_END_TIME, 9, 1, 1e-12},
        {"x' = abs(t - 50) < 1e-4\norbit x = 0", 100, SX_END_TIME, 100, 2e-4, 1e-12},
        {"x' = heav(sin(t))\norbit x = 0", 2000 * G_PI, SX_END_TIME, 2000 * G_PI, 1000 * G_PI,
         1e-8},
        {"x' = sin(y) > 0.9999\ny' = 1\norbit x = 0", 60, SX_END_TIME, 60, 20 * acos(0.9999), 1e-9},
        {"x' = floor(t) + ceil(t) + mod(t, 2)\norbit x = 0", 10, SX_END_TIME, 10, 110, 1e-10},
        {"x' = mod(t, 1) < 0.25\norbit x = 0", 40, SX_END_TIME, 40, 10, 1e-10},
        {"x' = abs(cos(t)) + max(min(t, 1), 0.5)\norbit x = 0", G_PI, SX_END_TIME, G_PI,
         G_PI + 1.625, 1e-8},
        {"x' = sqrt(max(y, 0))\ny' = -1\norbit y = 1", 3, SX_END_TIME, 3, 2. / 3, 1e-8},
        {"x' = sqrt(abs(1 - t))\norbit x = 0", 2, SX_END_TIME, 2, 4. / 3, 1e-8},
        {"x' = if y > 0 then max(ln(y), 0) else 0\ny' = 1\norbit y = -1", 1 + G_E, SX_END_TIME,
         1 + G_E, 1, 1e-8},
        {"x' = 1e6 (heav(t - 5) - x)\norbit x = 1", 10, SX_END_TIME, 10, 1, 1e-8},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* The rates are constant between the crossings, so nothing but the guard holds the steps down. */
static void
test_guards_that_cross_and_return(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);

    for (guint k = 0; k < 60; k++) {
        guint turns = g_rand_int_range(random, 1, 60);
        double level = 1 - pow(10, -g_rand_int_range(random, 0, 9));
        double wait = k % 2 ? 0 : pow(10, g_rand_int_range(random, 0, 4));
        g_autofree char *text = g_strdup_printf(
            "x' = (sin(y) > %.9f) (t > %g)\ny' = t > %g\norbit y = -1", level, wait, wait);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, wait + 2 * G_PI * turns);

        g_test_message("%s\nfor %u turns", text, turns);
        sx_assert_close(sx_test_variable(orbit, 0)->final, 2 * turns * acos(level), 1e-5);
    }
}

static void
test_sliding(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = -sign(x)\norbit x = 1", 5, SX_END_TIME, 5, 0, 1e-12},
        {"x' = if x > y then -2 else 2\ny' = if y > x then -3 else 1.5\norbit x = 1.5, y = 1", 1,
         SX_END_TIME, 1, 31. / 34, 1e-12},
        /* It sticks until the push overcomes the friction. */
        {"x' = t - sign(x)\norbit x = 0", 3, SX_END_TIME, 3, 2, 1e-9},
        {"x' = -2 sign(x - sin(t))\norbit x = 1", 20, SX_END_TIME, 20, sin(20), 1e-8},
        {"s = sign(1 - x^2 - y^2)\nx' = s x - y\ny' = s y + x\norbit x = 2", 50, SX_END_TIME, 50,
         cos(50), 1e-7},
        /* Dry friction takes 2 off each swing. */
        {"x' = v\nv' = -x - sign(v)\norbit x = 6.5", 30, SX_END_TIME, 30, -0.5, 1e-7},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_refuge_without_chatter(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("u = if x > 0.2 then x/(0.1 + x) else 0\nx' = 0.5 x - u y\n"
                       "y' = (u - 0.2) y\norbit x = 1, y = 0.2",
                       200);

    sx_assert_close(sx_test_variable(orbit, 0)->min, 0.2, 1e-12);
    sx_assert_close(sx_test_variable(orbit, 1)->final, 0.5, 1e-8);
    g_assert_true(sx_orbit_get_step(orbit, sx_orbit_n_steps(orbit) - 1).sliding);
    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 500);
}

static void
test_sides(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("u = if x > 2 and y > 1 then 1 else 0\nx' = x - u y\ny' = (u - 0.25) y");
    g_autoptr(SxSwitching) switching = sx_switching_new(system);
    g_autoptr(SxEvaluator) guards = sx_evaluator_new(system, SX_FORMULA_GUARDS, 1);
    double values[2];

    g_assert_true(sx_sides_attract(sx_switching_at(switching, 0, 0, (double[]){2, 4}, values)));
    g_assert_cmpfloat_with_epsilon(values[0], 0, 1e-15);
    sx_assert_close(values[1], 1, 1e-14);
    g_assert_true(sx_switching_at(switching, 0, 0, (double[]){2, 1.5}, NULL).differ);
    g_assert_false(sx_switching_at(switching, 0, 0, (double[]){2, 0.5}, NULL).differ);
    sx_evaluator_at(guards, 0, (double[]){5, 0}, values);
    g_assert_cmpmem(values, sizeof values, ((double[]){3, -1}), sizeof values);
}

static void
test_resets(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = x\nwhen x > 2: x = 1\norbit x = 1", 10, SX_END_TIME, 10, exp(10) / 16384, 1e-10},
        {"n' = 0\nx' = x\nwhen x == 2: x = 1, n = n + 1\norbit x = 1", 10, SX_END_TIME, 10, 14,
         1e-300},
        {"x' = 0\ny' = 0\nwhen t > 1: x = y, y = x\norbit x = 1, y = 2", 2, SX_END_TIME, 2, 2,
         1e-300},
        {"x' = 0\nwhen t > 1: x = x + 1\nwhen t > 1: x = 3x\norbit x = 1", 2, SX_END_TIME, 2, 6,
         1e-300},
        {"x' = 0\nwhen t > -1: x = 5\norbit x = 1", 2, SX_END_TIME, 2, 1, 1e-300},
        {"x' = 0\nwhen mod(t, 2) < 1: x = x + 1\norbit x = 0", 9, SX_END_TIME, 9, 4, 1e-300},
        {"x' = 0\ny' = 0\nwhen t > 1: y = 1\nwhen y > 0.5: x = 3\norbit x = 0", 2, SX_END_TIME, 2,
         3, 1e-300},
        {"x' = -x\nwhen t > 1: x = 1\norbit x = 0", 2, SX_END_TIME, 2, 1 / G_E, 1e-12},
        {"n' = 0\nv' = exp(v)\nwhen v > 60: v = 0, n = n + 1\norbit v = 0", 9.5, SX_END_TIME, 9.5,
         9, 1e-300},
        {"x' = 1\nwhen x > 1: x = ln(-x)\norbit x = 0", 2, SX_END_UNDEFINED, 1, 1, 1e-12},
        {"x' = 1\nwhen x > 1: x = 0\norbit x = 2", -5, SX_END_IRREVERSIBLE, -1, 1, 1e-12},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_endless_switching(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = v\nv' = -2\nwhen x < 0: v = -0.9 v\norbit x = 1", 50, SX_END_CHATTERING, 19, 0,
         1e-7},
        {"x' = v\nv' = -2\nwhen x < 0: v = -0.1 v\norbit x = 1", 50, SX_END_CHATTERING, 11. / 9, 0,
         1e-7},
        {"x' = -sign(x)\ny' = -sign(y)\norbit x = 1, y = 2", 5, SX_END_CHATTERING, 2, 0, 1e-12},
        {"x' = -sign(x) + 2 sign(y)\ny' = -2 sign(x) - sign(y)\norbit x = 1, y = 1", 5,
         SX_END_CHATTERING, 1, 0, 1e-8},
        {"x' = 1\nwhen x > 1: x = -2\nwhen x < -1: x = 2\norbit x = 0", 5, SX_END_CHATTERING, 1,
         NAN, 1e-12},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* The bounces add up to a geometric series. It is cut off where a bounce loses no more height than
 * the floor rounds away. */
static void
test_floor_at_any_height(void)
{
    static const double floors[] = {0, -1, 0.3, 1e3, -6.4e6};
    static const double restitutions[] = {1e-6, 0.01, 0.5, 0.9, 0.99};

    for (guint i = 0; i < G_N_ELEMENTS(floors); i++) {
        for (guint k = 0; k < G_N_ELEMENTS(restitutions); k++) {
            double r = restitutions[k];
            g_autofree char *text = g_strdup_printf(
                "param F = %g\nx' = v\nv' = -2\nwhen x < F: v = -%g v\norbit x = F + 1", floors[i],
                r);
            g_autoptr(SxOrbit) orbit = sx_test_follow(text, 1000);

            g_test_message("%s", text);
            g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_CHATTERING);
            sx_assert_close(sx_orbit_get_summary(orbit)->time, (1 + r) / (1 - r),
                            1e-7 + 3 * sqrt(DBL_EPSILON * fabs(floors[i]) / (1 - r)));
            g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->min, floors[i],
                                           1e-13 * (1 + fabs(floors[i])));
        }
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/switches/located", test_switches_are_located);
    g_test_add_func("/switches/cross-and-return", test_guards_that_cross_and_return);
    g_test_add_func("/switches/sliding", test_sliding);
    g_test_add_func("/switches/refuge", test_refuge_without_chatter);
    g_test_add_func("/switches/sides", test_sides);
    g_test_add_func("/switches/resets", test_resets);
    g_test_add_func("/switches/endless", test_endless_switching);
    g_test_add_func("/switches/floor", test_floor_at_any_height);
    return g_test_run();
}
