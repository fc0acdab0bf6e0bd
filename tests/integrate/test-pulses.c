#include "follow.h"

#include "base/number.h"

/* Each has the area 1 within t = 0 to 100, and the width w around the time c. */
static const char *const shapes[] = {
    "exp(-((t - c)/w)^2)/(w sqrt(pi))",
    "(tanh((t - c)/w + 3) - tanh((t - c)/w - 3))/(12w)",
    "(1/(1 + exp((t - c)/w - 5)) - 1/(1 + exp((t - c)/w + 5)))/(10w)",
    "(erf((t - c)/w + 1) - erf((t - c)/w - 1))/(4w)",
    "1/(2w cosh((t - c)/w)^2)",
    "(8/(3pi w))/(1 + ((t - c)/w)^2)^3",
    "(1 + ((t - c)/w)^2)^-2.5 * 0.75/w",
    "exp(-((mod(t + 20 - c, 10) - 5)/w)^2)/(10w sqrt(pi))",
    "exp(-(sin(pi (t - c + 5)/10)/w)^2) sqrt(pi) abs(cos(pi (t - c + 5)/10))/(100w)",
};

/* In p. */
static const struct {
    const char *text;
    double final;
} models[] = {
    {"x' = p\norbit x = 1", 2},
    {"x' = p\norbit x = 0", 1},
    {"x' = -p x\norbit x = 1", 1 / G_E},
    {"x' = p + cos(pi t/10)\norbit x = -3", -2},
    {"x' = y - 1\ny' = 1e7 (1 + p - y)\norbit x = 1, y = 1", 2},
};

static void
test_shapes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(16);

    for (guint i = 0; i < G_N_ELEMENTS(shapes); i++) {
        for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
            double center = g_rand_double_range(random, 1, 4) + 10 * g_rand_int_range(random, 0, 9);
            double width = pow(10, g_rand_double_range(random, -5, -2));
            g_autofree char *text =
                g_strdup_printf("param c = %s, w = %s\np = %s\n%s", sx_number_format(center).text,
                                sx_number_format(width).text, shapes[i], models[k].text);
            g_autoptr(SxOrbit) orbit = sx_test_follow(text, 100);

            g_test_message("%s\n%u steps", text, sx_orbit_n_steps(orbit));
            g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
            sx_assert_close(sx_test_variable(orbit, 0)->final, models[k].final, 1e-6);
        }
    }
}

static void
test_other_terms(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = exp(-((t + 50.3)/1e-3)^2)\norbit x = 1", -100, SX_END_TIME, -100,
         1 - 1e-3 * sqrt(G_PI), 1e-8},
        {"x' = sin(t)^1000000\norbit x = 1", 100 * G_PI, SX_END_TIME, 100 * G_PI,
         1 + 100 * sqrt(2e-6 * G_PI) * (1 - 2.5e-7), 1e-7},
        {"x' = exp(-((t - 50.3)/1e-3)^2) > 1/e\norbit x = 0", 100, SX_END_TIME, 100, 2e-3, 1e-12},
        {"x' = 0\nwhen exp(-((t - 50.3)/1e-3)^2) > 0.5: x = 1\norbit x = 0", 100, SX_END_TIME, 100,
         1, 1e-300},
        {"x' = if t > 1 then exp(-1/(t - 1))/(t - 1)^2 else 0\norbit x = 1", 2, SX_END_TIME, 2,
         1 + 1 / G_E, 1e-8},
        {"x' = exp(-1e9 t)\norbit x = 0", 1e9, SX_END_TIME, 1e9, 1e-9, 1e-17},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* The time as a variable, and a particle that meets a thin wall. */
static void
test_pulses_in_the_state(void)
{
    const SxTestOutcome outcomes[] = {
        {"x' = exp(-((s - 50.3)/1e-3)^2)\ns' = 1\norbit x = 1", 100, SX_END_TIME, 100,
         1 + 1e-3 * sqrt(G_PI), 1e-8},
        {"x' = tanh(1e4 (s - 50.3)) - tanh(1e4 (s - 50.4))\ns' = 1\norbit x = 1", 100, SX_END_TIME,
         100, 1.2, 1e-8},
        {"x' = exp(-((t - s)/1e-3)^2)\ns' = -1\norbit x = 1, s = 77", 100, SX_END_TIME, 100,
         1 + 5e-4 * sqrt(G_PI), 1e-8},
        {"v' = 2e6 x exp(-(1e3 x)^2)\nx' = v\norbit x = -37, v = 1", 100, SX_END_TIME, 100, -1,
         1e-6},
        {"x' = y - 1\ny' = 1e7 (1 + exp(-((s - 50.3)/1e-3)^2) - y)\ns' = 1\norbit x = 1, y = 1",
         100, SX_END_TIME, 100, 1 + 1e-3 * sqrt(G_PI), 1e-8},
        {"x' = exp(-((s - 50.3)/1e-3)^2) > 1/e\ns' = 1\norbit x = 0", 100, SX_END_TIME, 100, 2e-3,
         1e-10},
        {"x' = tanh(1e20 (s - 5))\ns' = 1\norbit x = 1", 7, SX_END_TIME, 7, -2, 1e-6},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/pulses/shapes", test_shapes);
    g_test_add_func("/pulses/other-terms", test_other_terms);
    g_test_add_func("/pulses/in-the-state", test_pulses_in_the_state);
    return g_test_run();
}
