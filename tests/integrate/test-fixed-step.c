#include "follow.h"

static void
test_iterates(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = x\norbit x = 1\nmethod euler step 0.1", 1, SX_END_TIME, 1, pow(1.1, 10), 1e-14},
        {"x' = x\norbit x = 1\nmethod euler step 0.4", 1, SX_END_TIME, 1, 1.4 * 1.4 * 1.2, 1e-14},
        {"x' = x\norbit x = 1\nmethod euler step 0.5", -1, SX_END_TIME, -1, 0.25, 1e-14},
        {"x' = -3x\norbit x = 1\nmethod euler step 1", 3, SX_END_TIME, 3, -8, 1e-14},
        {"x' = -3x\norbit x = 1\nmethod euler step 1", 2000, SX_END_ESCAPED, 997, NAN, 1e-14},
        {"x' = exp(x)\norbit x = 0\nmethod euler step 1", 99, SX_END_ESCAPED, 4, NAN, 1e-14},
        {"x' = -sqrt(x)\norbit x = 1\nmethod euler step 2", 9, SX_END_UNDEFINED, 2, -1, 1e-14},
        {"x' = 4t^3\norbit x = 0\nmethod rk4 step 1", 2, SX_END_TIME, 2, 16, 1e-14},
        {"x' = 1\nwhen x > 1.2: x = 0\norbit x = 0\nmethod euler step 0.5", 2, SX_END_TIME, 2, 0.5,
         1e-14},
        {"x' = 1\nwhen x > 1.2: x = 0\norbit x = 0\nmethod euler step 0.5 interpolated", 2,
         SX_END_TIME, 2, 0.8, 1e-14},
        {"x' = 1\nwhen x > 0.3: x = 0\norbit x = 0\nmethod euler step 1 interpolated", 2,
         SX_END_TIME, 2, 0.2, 1e-13},
        /* The reset is at t = 0.75, and the rest of its step ends at 1. */
        {"x' = x\nwhen x > 1.875: x = 1\norbit x = 1\nmethod euler step 0.5 interpolated", 1.4,
         SX_END_TIME, 1.4, 1.25 * 1.4, 1e-14},
        {"x' = t - 1\nextinct x below 0.6\norbit x = 1\nmethod euler step 0.5", 9, SX_END_TIME, 9,
         0, 1e-14},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* Orbits that step together have their resets at different times, and end at different times. */
static void
test_interpolated_resets_in_a_batch(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = 1\nwhen x > 1: x = 0\nmethod euler step 0.375 interpolated");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.as_written = TRUE});
    const double starts[] = {0.1, 0.45, 0.8, 0.95};
    SxLaunch launches[G_N_ELEMENTS(starts)];

    for (guint i = 0; i < G_N_ELEMENTS(starts); i++)
        launches[i] = (SxLaunch){&starts[i], 0, 1.3 + 2 * i};

    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, launches, G_N_ELEMENTS(starts), NULL, NULL, NULL);
    for (guint i = 0; i < orbits->len; i++)
        sx_assert_close(sx_test_variable(orbits->pdata[i], 0)->final,
                        fmod(starts[i] + launches[i].duration, 1), 1e-12);
}

static double
error_of(const char *method, const char *step)
{
    g_autofree char *text =
        g_strdup_printf("x' = x cos(t)\norbit x = 1\nmethod %s step %s", method, step);
    g_autoptr(SxOrbit) orbit = sx_test_follow(text, 2);

    return sx_test_variable(orbit, 0)->final - exp(sin(2));
}

static void
test_orders(void)
{
    sx_assert_close(log2(error_of("euler", "0.02") / error_of("euler", "0.01")), 1, 0.02);
    sx_assert_close(log2(error_of("rk4", "0.02") / error_of("rk4", "0.01")), 4, 0.02);
}

/* The minima that J. Paz's thesis (2019) prints for Euler's scheme at step 0.001. */
static void
test_published_minima(void)
{
    static const struct {
        const char *settings;
        double duration;
        double min;
    } cases[] = {
        {"eps = 0.075, e = 0.1, d = 0.7, I = 0, A = 0\norbit x = 0.5, y = 0.9", 100, 5.18e-36},
        {"eps = 0.05, e = 0.1, d = 0.9, I = 0, A = 0\norbit x = 1.5, y = 0.8", 100, 1.029e-32},
        {"eps = 0.04, e = 0.2, d = 0.66446, I = 0, A = 0\norbit x = 1, y = 0.2", 100, 0.226694},
        {"eps = 0.04, e = 0.2, d = 0.66445, I = 0, A = 0\norbit x = 1, y = 0.2", 100, 6.87579e-5},
        {"eps = 0.04, e = 0.2, d = 0.66446, I = 0, A = 0.1\norbit x = 1, y = 0.2", 500, 0.268318},
        {"eps = 0.075, e = 0.1, d = 0.7, I = 1e-4, A = 0\norbit x = 0.5, y = 0.9", 100, 1.24781e-6},
        {"eps = 0.075, e = 0.1, d = 0.7, I = 1, A = 0\norbit x = 0.5, y = 0.9", 100, 0.0133665},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text = g_strconcat("x' = (2x (1 - x) - x y/(e + x))/eps + I\n"
                                            "y' = (x/(e + x) - d - A (1 + cos(0.1 t))) y\n"
                                            "method euler step 0.001\nparam ",
                                            cases[k].settings, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, cases[k].duration);

        sx_assert_close(sx_test_variable(orbit, 0)->min, cases[k].min, 2e-4);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/fixed-step/iterates", test_iterates);
    g_test_add_func("/fixed-step/interpolated-resets-in-a-batch",
                    test_interpolated_resets_in_a_batch);
    g_test_add_func("/fixed-step/orders", test_orders);
    g_test_add_func("/fixed-step/published-minima", test_published_minima);
    return g_test_run();
}
