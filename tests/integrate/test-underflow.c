#include "follow.h"

/* Their sum falls to e^-1600 at t = 40, and is back at t = 80. */
#define PAIR "g = 2(t - 40)\nx' = g x + y - x\ny' = g y + x - y\norbit x = 2\n"

/* The same fall, with no way back of its own. */
#define FALLEN "g = if t < 40 then -40 else 0\ny' = g y + x - y\norbit x = 2\nx' = g x + y - x"

static void
test_closed_forms(void)
{
    const struct {
        const char *text;
        guint variable;
        double final;
        double error;
    } cases[] = {
        {PAIR, 0, 1, 1e-6},
        {PAIR "extinct x below 0", 0, 1, 1e-6},
        {PAIR "when t > 40: x = x/10", 0, 0.55, 1e-6},
        {PAIR "when t > 40: x = x/2, y = y + x/2", 0, 1, 1e-6},
        {PAIR "when t > 40: x = 0", 0, 0.5, 1e-6},
        {FALLEN "\nwhen t > 40: x = x + 1e-6", 0, 5e-7, 1e-7},
        {FALLEN " + 1e-6 (40 < t < 41)", 0, 5e-7, 1e-7},
        {FALLEN " + exp(-(t - 70)^2)/sqrt(pi)", 0, 0.5, 1e-7},
        {"x' = y w - 40x\ny' = 1e-9 (t > 70) - 11y\nw' = 1e-9 (t > 70) - 5w\norbit x = 1, y = 1, w "
         "= 1",
         0, 1e-18 / 2200, 1e-6},
        {"x' = 1e-9 (t > 70) - 30x + 7z\ny' = 0.1 max(z - x, 0) - 10y\nz' = 1e-9 (t > 70) - 10z\n"
         "orbit x = 1, y = 1, z = 1",
         1, 1.3e-12 / 3, 1e-6},
        {"x' = 2(t - 40) x - x\ny' = 2(t - 40) y + x\norbit x = 1", 1, 1, 1e-6},
        {"x' = -5x\nw' = -6w\ny' = 5x - 10y\norbit x = 1, w = 1", 2, exp(-400), 1e-7},
        {"g = 2(t - 40)\nx' = g x + 1e5(y - x)\ny' = g y + 1e5(x - y)\norbit x = 2", 0, 1, 1e-5},
        {"g = 2(t - 40)\nb = if 25 < t < 45 then 0 else 20\n"
         "x' = g x + b y - 20x\ny' = g y + 20x - b y\norbit x = 2",
         0, 1, 1e-6},
        {"x' = 1e-249 - 10x\norbit x = 1", 0, 1e-250, 1e-7},
        {"x' = 14y - 7x\ny' = 14x - 7y\norbit x = 2e-270", 0, 1e-270 * exp(560), 1e-6},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(cases[k].text, 80);

        g_test_message("%s", cases[k].text);
        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        sx_assert_close(sx_test_variable(orbit, cases[k].variable)->final, cases[k].final,
                        cases[k].error);
        g_assert_cmpfloat(sx_test_variable(orbit, cases[k].variable)->min, >=, 0);
    }
}

/* Whether the steps collapse at the onset turns on rounding, so each supply has many onsets. The
 * population is then between 1e-44 and 1e-330. */
static void
test_supply_rises_from_zero(void)
{
    for (guint onset = 10; onset <= 76; onset += 3) {
        double age = 80 - onset;
        const struct {
            const char *supply;
            double final;
        } cases[] = {
            {"max(t - T, 0)", age / 10 - 0.01},
            {"1e-9 max(t - T, 0)", 1e-9 * (age / 10 - 0.01)},
            {"max(t - T, 0)^2", age * age / 10 - age / 50 + 0.002},
            {"x^6\nx' = 30 (t > T) - 30x", 0.1},
            {"max(z - x, 0)\nx' = 1e-9 (t > T) - 30x + 7z\nz' = 1e-9 (t > T) - 10z", 1.3e-11 / 3},
        };

        for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
            g_autofree char *text =
                g_strdup_printf("T = %u\ny' = -10y + %s\norbit y = 1", onset, cases[k].supply);
            g_autoptr(SxOrbit) orbit = sx_test_follow(text, 80);

            g_test_message("%s", text);
            g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
            sx_assert_close(sx_test_variable(orbit, 0)->final, cases[k].final, 1e-7);
        }
    }
}

/* With g, both fall to e^-1600 and are back at t = 80. */
static void
test_products_of_tiny_populations(void)
{
    const struct {
        const char *text;
        double final;
    } cases[] = {
        {"x' = g x + 2y w/(y + w) - x\ny' = g y + x - y\nw' = g w + x - w\norbit x = 1, y = 1, w = "
         "1",
         1},
        {"x' = g x + sqrt(x y) - x\ny' = g y + x - y\norbit x = 1, y = 1", 1},
        {"x' = g x + 2y^3/(x^2 + y^2) - x\ny' = g y + x - y\norbit x = 1, y = 1", 1},
        {"z' = 2g z + x y (t > 30)\nx' = g x\ny' = g y\norbit x = 1, y = 1", 50},
        {"z' = 3g z + w x\nw' = 2g w + x^2 (t > 30)\nx' = g x\norbit x = 1", 1250},
        {"z' = ln(x)\nx' = g x\norbit x = 1", -256000. / 3},
        {"z' = x/(x + y)\nx' = g x\ny' = g y\nw' = w (2 - w)\norbit x = 1, y = 3, w = 1", 20},
        {"z' = x > y\nx' = (g + 0.1) x\ny' = g y\norbit x = 1, y = exp(4)", 40},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text = g_strconcat("g = 2(t - 40)\n", cases[k].text, NULL);
        g_autoptr(SxOrbit) orbit = sx_test_follow(text, 80);

        g_test_message("%s", text);
        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        sx_assert_close(sx_test_variable(orbit, 0)->final, cases[k].final, 1e-6);
    }
}

static void
test_supplies_and_thresholds_of_any_size(void)
{
    g_autoptr(SxOrbit) supplied = sx_test_follow("x' = 1e-300 - x\norbit x = 1", 2000);
    g_autoptr(SxOrbit) dying =
        sx_test_follow("x' = y - 2x\ny' = x - 2y\nextinct x below 1e-280\norbit x = 2", 2000);

    sx_assert_close(sx_test_variable(supplied, 0)->log10_min, -300, 1e-9);
    sx_assert_close(sx_test_variable(dying, 0)->extinct_time, 280 * G_LN10, 1e-8);
}

static void
test_groups_keep_apart(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("g = 2(t - 40)\nx' = g x + y - x\ny' = g y + x - y\n"
                       "u' = 3g u + 2v - u\nv' = 3g v + u - 2v\norbit x = 2, u = 2, v = 1",
                       80);

    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -1600 / G_LN10, 1e-9);
    sx_assert_close(sx_test_variable(orbit, 3)->log10_min, -4800 / G_LN10, 1e-9);
    sx_assert_close(sx_test_variable(orbit, 2)->final, 2, 1e-6);
    sx_assert_close(sx_test_variable(orbit, 3)->final, 1, 1e-6);
}

/* Against the same model with the logarithms for its variables. */
static void
test_epidemic_returns(void)
{
    g_autoptr(SxOrbit) plain =
        sx_test_follow("S' = 1e-3(1 - S) - 30 S I\nE' = 30 S I - 10 E\nI' = 10 E - 10 I\n"
                       "orbit S = 1, E = 1e-6, I = 1e-6",
                       1000);
    g_autoptr(SxOrbit) by_logs =
        sx_test_follow("S' = 1e-3(1 - S) - 30 S exp(v)\nu' = 30 S exp(v - u) - 10\n"
                       "v' = 10 exp(u - v) - 10\norbit S = 1, u = ln(1e-6), v = ln(1e-6)",
                       1000);

    g_assert_cmpfloat(sx_test_variable(plain, 2)->log10_min, <, -324);
    sx_assert_close(sx_test_variable(plain, 2)->log10_min,
                    sx_test_variable(by_logs, 2)->min / G_LN10, 1e-7);
    sx_assert_close(sx_test_variable(plain, 0)->final, sx_test_variable(by_logs, 0)->final, 1e-6);
}

static void
test_endless_fall_takes_few_steps(void)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow("x' = y - 2x\ny' = x - 2y\norbit x = 2", 1e9);

    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -1e9 / G_LN10, 1e-8);
    g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 30000);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/underflow/closed-forms", test_closed_forms);
    g_test_add_func("/underflow/rising-supply", test_supply_rises_from_zero);
    g_test_add_func("/underflow/products", test_products_of_tiny_populations);
    g_test_add_func("/underflow/any-size", test_supplies_and_thresholds_of_any_size);
    g_test_add_func("/underflow/groups", test_groups_keep_apart);
    g_test_add_func("/underflow/epidemic", test_epidemic_returns);
    g_test_add_func("/underflow/endless-fall", test_endless_fall_takes_few_steps);
    return g_test_run();
}
