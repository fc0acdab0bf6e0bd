/* An orbit does not depend on the units of its variables or of time. */
#include "follow.h"

#include "base/number.h"

#define MOST_VARIABLES 3
#define N_CHANGES 8
#define DECADES 30

/* In x, y, z and the time s. */
typedef struct {
    const char *rates[MOST_VARIABLES];
    double start[MOST_VARIABLES];
    double duration;
    const char *reset; /* of y, when x falls below -1 */
} Model;

static const Model models[] = {
    {{"y", "-x"}, {1, 0}, 30},
    {{"y", "-sin(x) - 0.5 y"}, {0, 3}, 20},
    {{"y", "-x - 0.5 y"}, {1, 0}, 200},
    {{"y", "z", "cos(s) - x - 3y - 3z"}, {0, 0, 0}, 20},
    {{"s^6", "x^2", "sqrt(s) y"}, {0, 0, 0}, 2},
    {{"x (1 - y)", "y (x - 1)"}, {3, 0.1}, 20},
    {{"-2x y", "2x y - y", "y"}, {1, 1e-8, 0}, 40},
    {{"1 - 2/(2 + x) - x y", "y (x - 0.4)"}, {1e-9, 0.1}, 60},
    {{"y", "-x - 0.4 sign(y)", "x > 1 or x > 2"}, {3, 0, 0}, 7},
    {{"if x > y then -2 else 2", "if y > x then -3 else 1.5"}, {1.5, 1}, 1},
    {{"y", "-9.8"}, {0, 1}, 1.3, "-0.5 y"},
    {{"y", "1000 (1 - x^2) y - x"}, {2, 0}, 1000},
    {{"1e4 y z - 0.04 x", "0.04 x - 1e4 y z - 3e7 y^2", "3e7 y^2"}, {1, 0, 0}, 1e5},
    {{"x", "x - y"}, {1, 0}, 100},
};

/* The variables X, Y and Z are x, y and z times their @units. The last unit is that of time. */
static SxOrbit *
follow_in_units(const Model *model, const double *units)
{
    double second = units[MOST_VARIABLES];
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) start = g_string_new("orbit ");

    g_string_append_printf(text, "s = t/%s\n", sx_number_format(second).text);
    for (guint i = 0; i < MOST_VARIABLES && model->rates[i]; i++) {
        g_string_append_printf(text, "%c = %c/%s\n%c' = %s * (%s)\n", "xyz"[i], "XYZ"[i],
                               sx_number_format(units[i]).text, "XYZ"[i],
                               sx_number_format(units[i] / second).text, model->rates[i]);
        g_string_append_printf(start, "%s%c = %s", i > 0 ? ", " : "", "XYZ"[i],
                               sx_number_format(model->start[i] * units[i]).text);
    }
    if (model->reset)
        g_string_append_printf(text, "when x < -1: Y = %s * (%s)\n",
                               sx_number_format(units[1]).text, model->reset);
    g_string_append(text, start->str);
    g_test_message("%s", text->str);
    return sx_test_follow(text->str, model->duration * second);
}

static void
test_change_of_units(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);

    for (const Model *model = models; model < models + G_N_ELEMENTS(models); model++) {
        g_autoptr(SxOrbit) plain = follow_in_units(model, (double[]){1, 1, 1, 1});

        for (guint change = 0; change < N_CHANGES; change++) {
            double units[MOST_VARIABLES + 1];

            for (guint i = 0; i < G_N_ELEMENTS(units); i++)
                units[i] = pow(10, g_rand_double_range(random, -DECADES, DECADES));

            g_autoptr(SxOrbit) changed = follow_in_units(model, units);
            g_assert_cmpint(sx_orbit_get_summary(changed)->end, ==, SX_END_TIME);
            g_assert_cmpuint(sx_orbit_n_steps(changed), <, sx_orbit_n_steps(plain) * 4 / 3 + 20);
            for (guint i = 0; i < MOST_VARIABLES && model->rates[i]; i++) {
                sx_assert_close(sx_test_variable(changed, i)->final / units[i],
                                sx_test_variable(plain, i)->final, 1e-6);
            }
        }
    }
}

static void
test_own_sizes(void)
{
    const struct {
        const char *text;
        double duration;
        double final;
        double error;
    } cases[] = {
        {"x' = y\ny' = -x\norbit x = 1e-15", 100, 1e-15 * cos(100), 1e-7},
        {"x' = x\norbit x = 1", 600, exp(600), 1e-10},
        {"x' = sin(t) - x\norbit x = -1e12", 60, (sin(60) - cos(60)) / 2, 1e-7},
        /* A spiral shrinks to e^-200, and grows back. */
        {"g = (t - 20)\nx' = g x - y\ny' = g y + x\norbit x = 1", 40, cos(40), 1e-3},
        {"x' = -sqrt(t)\norbit x = 0", 1, -2. / 3, 1e-8},
        {"x' = -sqrt(max(t - 5, 0))\norbit x = 0", 6, -2. / 3, 1e-8},
        {"x' = -max(t - 5, 0)^9\norbit x = 0", 6, -0.1, 1e-8},
        {"x' = 1 - 2/(2 + x)\norbit x = 1e-30", 10, 1e-30 * exp(5), 1e-9},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(cases[k].text, cases[k].duration);

        g_test_message("%s", cases[k].text);
        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        sx_assert_close(sx_test_variable(orbit, 0)->final, cases[k].final, cases[k].error);
    }
}

/* No step size gives relative accuracy to what is only rounding error. */
static void
test_rounding_does_not_stall(void)
{
    static const char *const texts[] = {
        "x' = sin(t)^2 + cos(t)^2 - 1\norbit x = 0",
        "x' = (y + z) - y - z\ny' = z\nz' = -y\norbit y = 1",
        "x' = 1 - y\ny' = x\norbit y = 1 + 1e-14",
        "x' = -sin(y) - x\ny' = x\norbit y = 2pi",
        "x' = abs(0.1 y + 0.2 y - 0.3 y) - x\ny' = cos(t)\norbit y = 2",
        "x' = 0.1 y + 0.2 y - 0.3 y\ny' = 1e7 (2 + cos(t) - y)\norbit y = 3",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(texts[k], 100);

        g_test_message("%s", texts[k]);
        g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
        g_assert_cmpfloat(fabs(sx_test_variable(orbit, 0)->final), <, 1e-12);
        g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 20000);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/units/change", test_change_of_units);
    g_test_add_func("/units/own-sizes", test_own_sizes);
    g_test_add_func("/units/rounding", test_rounding_does_not_stall);
    return g_test_run();
}
