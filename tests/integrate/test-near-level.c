#include "follow.h"

#include "model/structure/invariant-levels.h"

/* Its integral rises to 1600 at t = 40, and is 0 again at t = 80. */
#define THERE_AND_BACK "g = 2(40 - t)\nparam K = 3e7\n"

static void
test_returns(void)
{
    const struct {
        const char *text;
        double final;
    } cases[] = {
        {"x' = x (1 - x) g\norbit x = 0.3", 0.3},
        {"x' = g x - g x^2\norbit x = 0.3", 0.3},
        {"x' = x (1 - x/K) g\norbit x = 0.3K", 9e6},
        {"x' = x (1 - x/K) g\norbit x = 2K", 6e7},
        {"x' = g (0.7x - 0.3x^2)\norbit x = 1", 1},
        {"x' = x (1 + x) g\norbit x = -0.3", -0.3},
        {"x' = (1 - x^2) g\norbit x = 0.3", 0.3},
        {"x' = (5 - x) g\norbit x = -2", -2},
        {"x' = g x ln(K/x)\norbit x = 100", 100},
        {"x' = g x (1 - (x/K)^2.5)\norbit x = 1e7", 1e7},
        {"x' = g x (x - 0.2)(1 - x)\norbit x = 0.5", 0.5},
        {"x' = -g x (x - 0.2)(1 - x)\norbit x = 0.5", 0.5},
        {"a = g + y\nx' = x (a - (x a + (1 - x) y))\ny' = cos(t)\norbit x = 0.3", 0.3},
        {"x' = if t < 40 then 9x (1 - x) else 9x (x - 1)\norbit x = 0.3", 0.3},
        {"x' = x (1 - x) g\nwhen t > 40: x = x + 0.5 (1 - x)\norbit x = 0.5", 2. / 3},
        {"x' = x (1 - x) y\ny' = 1e7 (g - y) - 2\norbit x = 0.3, y = 80", 0.3},
        {"x' = x (1 - x/K) g\norbit x = K", 3e7},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text = g_strconcat(THERE_AND_BACK, cases[k].text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 80);

        g_test_message("%s\n%u steps", text, sx_orbit_n_steps(orbit));
        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        sx_assert_close(sx_test_variable(orbit, 0)->final, cases[k].final, 1e-6);
    }
}

static void
test_between_the_steps(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow(THERE_AND_BACK "x' = x (1 - x) g\norbit x = 0.5", 80);

    for (guint k = 0; k <= 40000; k++) {
        double time = k * 0.002, x = 0;

        sx_orbit_state_at(orbit, time, &x, NULL);
        g_assert_cmpfloat_with_epsilon(x, 1 / (1 + exp(time * (time - 80))), 1e-8);
        g_assert_cmpfloat(x, <=, 1);
    }
    g_assert_cmpfloat(sx_test_variable(orbit, 0)->max, ==, 1);
}

/* Two shares go round the boundary of their square, ever closer to it, and keep their energy. */
static void
test_game(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow(
        "x' = x (1 - x)(1 - 2y)\ny' = y (1 - y)(2x - 1)\norbit x = 1e-100, y = 0.5", 5000);

    sx_assert_close(sx_test_variable(orbit, 1)->log10_min, -100, 1e-8);
    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -100, 1e-8);
}

static void
test_only_true_levels(void)
{
    static const char *const texts[] = {
        "x' = x (1 - x) cos(t) - 1e-20 x", "x' = x (1 - x) cos(t) - (t > 1e9)",
        "x' = x (1 - x) - x y\ny' = 0",    "x' = sqrt(1 - x) cos(t)",
        "x' = (1 - x)/(1 - x)^2",          "x' = x (1 - x)",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[k]);
        guint count = 0;

        sx_system_get_invariant_levels(system, &count);
        g_assert_cmpuint(count, ==, 0);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/near-level/returns", test_returns);
    g_test_add_func("/near-level/between-the-steps", test_between_the_steps);
    g_test_add_func("/near-level/game", test_game);
    g_test_add_func("/near-level/only-true-levels", test_only_true_levels);
    return g_test_run();
}
