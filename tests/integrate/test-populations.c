/* Reference values for the predator–prey models are from SciPy, in ln x, at a tolerance of 1e-12.
 */
#include "follow.h"

#define FOX                                                                                        \
    "x' = (2x (1 - x) - x y/(0.1 + x))/eps\ny' = (x/(0.1 + x) - 0.7) y\n"                          \
    "var x in [0, 1.6]\nvar y in [0, 1]\norbit x = 0.5, y = 0.9\n"

static void
test_deep_troughs(void)
{
    static const struct {
        const char *text;
        double duration;
        double log10_min;
        double max;
    } cases[] = {
        {FOX "param eps = 0.075", 100, -34.316751876, 0.99476439442},
        {FOX "param eps = 0.005", 100, -496.62152156, 0.99515423052},
        {"x' = 0.1 x - 0.05 x y\ny' = 0.2 x y - 0.01 y\norbit x = 0.2, y = 0.1", 5000,
         -11.320650311, 1.3171100307},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(cases[k].text, cases[k].duration);

        sx_assert_close(sx_test_variable(orbit, 0)->log10_min, cases[k].log10_min, 1e-7);
        sx_assert_close(sx_test_variable(orbit, 0)->max, cases[k].max, 1e-7);
    }
}

/* Down to e^-1000, a reset there, and up again by as much. */
static void
test_resets_in_a_trough(void)
{
    static const struct {
        const char *reset;
        double final;
    } cases[] = {
        {"x = x/10", 0.1},
        {"x = 3x/(1 + x)", 3},
        {"x = x - 3x", -2},
        {"x = 0x", 0},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text =
            g_strdup_printf("x' = 20x (t - 10)\nwhen t > 10: %s\norbit x = 1", cases[k].reset);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 20);

        g_assert_cmpfloat_with_epsilon(sx_test_variable(orbit, 0)->final, cases[k].final, 1e-7);
    }
}

/* ln x decays or grows exponentially. */
static void
test_gompertz(void)
{
    g_autoptr(SxOrbit) rising = sx_test_follow("x' = x ln(2/x)\norbit x = 2e-280", 5);
    g_autoptr(SxOrbit) falling = sx_test_follow("x' = x ln(x)\norbit x = 1/e", 6);
    g_autoptr(SxOrbit) absent = sx_test_follow("x' = -x ln(x)\ny' = x - y\norbit y = 1", 1);

    sx_assert_close(sx_test_variable(rising, 0)->final, 2 * pow(1e-280, exp(-5)), 1e-7);
    sx_assert_close(sx_test_variable(falling, 0)->log10_min, -exp(6) / G_LN10, 1e-7);
    g_assert_cmpfloat(sx_test_variable(absent, 0)->final, ==, 0);
    sx_assert_close(sx_test_variable(absent, 1)->final, 1 / G_E, 1e-7);
}

static void
test_without_a_common_factor(void)
{
    g_autoptr(SxOrbit) immigrants = sx_test_follow("x' = 1e-40 - x\norbit x = 1", 95);
    g_autoptr(SxOrbit) patches = sx_test_follow("x' = y - 2x\ny' = x - 2y\norbit x = 2", 300);

    sx_assert_close(sx_test_variable(immigrants, 0)->final, 1e-40 + exp(-95), 1e-7);
    sx_assert_close(sx_test_variable(patches, 1)->final, exp(-300), 1e-7);
}

static void
test_zero_in_finite_time(void)
{
    g_autoptr(SxOrbit) tank = sx_test_follow("x' = -sqrt(x)\ny' = x\norbit x = 4", 10);
    g_autoptr(SxOrbit) fed = sx_test_follow("x' = y - sqrt(x)\ny' = -y\norbit x = 4", 10);

    g_assert_cmpint(sx_orbit_get_summary(tank)->end, ==, SX_END_TIME);
    g_assert_cmpfloat(sx_test_variable(tank, 0)->final, ==, 0);
    sx_assert_close(sx_test_variable(tank, 0)->extinct_time, 4, 1e-8);
    sx_assert_close(sx_test_variable(tank, 1)->final, 16. / 3, 1e-8);
    g_assert_cmpint(sx_orbit_get_summary(fed)->end, ==, SX_END_TIME);
    g_assert_cmpfloat(sx_test_variable(fed, 0)->min, ==, 0);
}

/* A tank drains through a hole, and holds the square of its supply once that is small. */
static void
test_root_at_zero(void)
{
    static const char tank[] = "x' = y - sqrt(x)\ny' = -y\norbit x = 1, y = 1";
    g_autoptr(SxOrbit) fed = sx_test_follow(tank, 60);
    g_autoptr(SxOrbit) fed_for_long = sx_test_follow(tank, 2000);
    const SxTestOutcome outcomes[] = {
        /* Each has x = (sin t)^n while its supply is on. */
        {"x' = sin(t)^2 (4 sin(t) cos(t) + 5) - 5 sqrt(x)\norbit x = 0", 20, SX_END_TIME, 20,
         pow(sin(20), 4), 1e-7},
        {"x' = max(sin(t), 0) (3 + 2cos(t)) - 3 sqrt(x)\norbit x = 0", 20, SX_END_TIME, 20,
         pow(sin(20), 2), 1e-7},
        {"x' = max(sin(t), 0) (4 + 3sin(t) cos(t)) - 4x^(1/3)\norbit x = 0", 20, SX_END_TIME, 20,
         pow(sin(20), 3), 1e-7},
        {"x' = (t > 10) (t - 9) - sqrt(x)\norbit x = 1", 10, SX_END_TIME, 10, 0, 1e-12},
        {"x' = 4 sin(t)^3 cos(t) + 5 sin(t)^2 - 5 sqrt(x)\norbit x = 0", 20, SX_END_TIME, 20,
         pow(sin(20), 4), 1e-7},
        {"x' = -1 - sqrt(x)\norbit x = 1", 5, SX_END_UNDEFINED, 2 - 2 * G_LN2, 0, 1e-8},
        {"x' = 1 - sqrt(x)\norbit x = -1", 5, SX_END_UNDEFINED, 0, -1, 1e-300},
        {"x' = -1 - (if x > 0 then sqrt(x) else 0)\norbit x = 1", 5, SX_END_TIME, 5, -3 - 2 * G_LN2,
         1e-8},
    };

    sx_assert_close(sx_test_variable(fed, 0)->final, exp(-120), 1e-7);
    g_assert_cmpint(sx_orbit_get_summary(fed_for_long)->end, ==, SX_END_TIME);
    g_assert_cmpfloat(sx_test_variable(fed_for_long, 0)->final, ==, 0);
    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* x = y² leaves the doubles first, and then y does. Which way the solver takes there depends on the
 * rounding, so many starts are tried. */
static void
test_root_with_vanishing_supply(gconstpointer unused)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = y - sqrt(x)\ny' = -y");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.max_steps = 1000000});

    for (guint k = 5; k <= 20; k++) {
        SxLaunch launch = {(double[]){1, k / 10.}, 0, 2000};
        g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);

        g_assert_cmpstr(sx_end_name(sx_orbit_get_summary(orbits->pdata[0])->end), ==, "time");
        g_assert_cmpfloat(sx_test_variable(orbits->pdata[0], 0)->final, ==, 0);
    }
}

static void
test_thresholds(void)
{
    g_autoptr(SxOrbit) fox = sx_test_follow(FOX "param eps = 0.075\nextinct x below 1e-27", 100);
    g_autoptr(SxOrbit) for_good =
        sx_test_follow("x' = t - 1\nextinct x below 0.5\nwhen t > 3: x = 2\norbit x = 0.875", 5);
    g_autoptr(SxOrbit) at_once = sx_test_follow("x' = x\nextinct x below 1\norbit x = 0.5", 5);

    sx_assert_close(sx_test_variable(fox, 0)->extinct_time, 1.1239395272, 1e-8);
    g_assert_cmpfloat(sx_test_variable(fox, 0)->final, ==, 0);
    g_assert_true(isnan(sx_test_variable(fox, 1)->extinct_time));
    sx_assert_close(sx_test_variable(for_good, 0)->extinct_time, 0.5, 1e-12);
    g_assert_cmpfloat(sx_test_variable(for_good, 0)->final, ==, 0);
    g_assert_cmpfloat(sx_test_variable(at_once, 0)->extinct_time, ==, 0);
    g_assert_cmpfloat(sx_test_variable(at_once, 0)->max, ==, 0.5);
}

static void
test_threshold_at_zero(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("x' = x*(1 - x) - 0.239\nextinct x below 0\norbit x = 0.3", 12);

    g_assert_cmpfloat(sx_test_variable(orbit, 0)->min, ==, 0);
}

/* The predator dies of its own ratio to the prey, long after both have underflowed. */
static void
test_ratios_survive_underflow(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow("x' = x*(1 - x) - 1.7x y/(x + y)\n"
                                              "y' = y*(-0.4 + 0.8x/(x + y))\norbit x = 0.1, y = 1",
                                              2e4);

    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -0.7 * 2e4 / G_LN10, 1e-3);
    sx_assert_close(sx_test_variable(orbit, 1)->log10_min, -0.4 * 2e4 / G_LN10, 1e-3);
}

#define CHAIN                                                                                      \
    "a' = -a\nb' = a - b\nc' = b - c\nd' = c - d\nu' = d - u\nv' = u - v\n"                        \
    "w' = v - w\nx' = w - x\n"
#define EMPTY_LINKS "b = 0, c = 0, d = 0, u = 0, v = 0, w = 0, x = 0\n"

/* The first step's polynomial dips below 0 for a variable that rises from 0 as a high power. */
static void
test_minimum_of_zero(void)
{
    static const char *const texts[] = {
        CHAIN "orbit a = 1, " EMPTY_LINKS,
        "a' = -0.04 a + 1e4 b c\nb' = 0.04 a - 1e4 b c - 3e7 b^2\nc' = 3e7 b^2\n"
        "orbit a = 1, b = 0, c = 0",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(texts[k], 100);

        for (guint i = 1; i < sx_orbit_get_summary(orbit)->dimension; i++) {
            g_assert_cmpfloat(sx_test_variable(orbit, i)->min, ==, 0);
            g_assert_cmpfloat(sx_test_variable(orbit, i)->time_of_min, ==, 0);
        }
    }
}

static void
test_negative_minimum(void)
{
    static const struct {
        const char *text;
        double duration;
        double min; /* of the second variable */
    } cases[] = {
        {CHAIN "orbit a = -1, " EMPTY_LINKS, 10, -1 / G_E},
        {CHAIN "orbit a = 1, " EMPTY_LINKS, -1, -G_E},
        {"a' = -a\nb' = -a - b\norbit a = 1e-30, b = 0", 10, -1e-30 / G_E},
        {"a' = 0\nb' = a\nwhen t > 1: b = b - 3\norbit a = 1, b = 0", 2, -2},
        {"a' = -a\nb' = a - 3 b\nmethod euler step 1\norbit a = 0, b = 1", 1, -2},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(cases[k].text, cases[k].duration);

        sx_assert_close(sx_test_variable(orbit, 1)->min / cases[k].min, 1, 1e-6);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/populations/deep-troughs", test_deep_troughs);
    g_test_add_func("/populations/resets-in-a-trough", test_resets_in_a_trough);
    g_test_add_func("/populations/gompertz", test_gompertz);
    g_test_add_func("/populations/no-common-factor", test_without_a_common_factor);
    g_test_add_func("/populations/finite-time", test_zero_in_finite_time);
    g_test_add_func("/populations/root-at-zero", test_root_at_zero);
    g_test_add_func("/populations/thresholds", test_thresholds);
    g_test_add_func("/populations/threshold-at-zero", test_threshold_at_zero);
    g_test_add_func("/populations/minimum-of-zero", test_minimum_of_zero);
    g_test_add_func("/populations/negative-minimum", test_negative_minimum);
    g_test_add_func("/populations/ratios", test_ratios_survive_underflow);
    sx_test_add_for_vectors("/populations/root-with-vanishing-supply", NULL,
                            test_root_with_vanishing_supply);
    return g_test_run();
}
