#include "model/structure/scales.h"
#include "model/structure/totals.h"
#include "support/support.h"

#define SIR "S' = -b S I\nI' = b S I - g I\nR' = g I\nparam b = 0.3, g = 0.1\n"
#define SHARES "m = x (y - z) + 2 y z\nx' = x (y - z - m)\ny' = y (z - m)\nz' = z (y - m)\n"

/* Such as "1 1 1 = 100", with a semicolon after each total. */
static char *
describe(const SxTotals *totals, guint n)
{
    GString *text = g_string_new(NULL);

    for (guint k = 0; totals && k < sx_totals_count(totals); k++) {
        for (guint i = 0; i < n; i++)
            g_string_append_printf(text, "%g ", sx_totals_get(totals, k)->coefficients[i]);
        g_string_append_printf(text, "= %g;", sx_totals_get(totals, k)->value);
    }
    return g_string_free(text, FALSE);
}

static void
test_found(void)
{
    static const char *const cases[][2] = {
        {SIR "orbit S = 99, I = 1", "1 1 1 = 100;"},
        {SIR, "1 1 1 = nan;"},
        {SIR "orbit S = 1\nwhen I > 1: S = 0", ""},
        {"S' = -S I\nI' = S I - I\nR' = I - 1e-9 R\norbit S = 1", ""},
        {"M' = -2 M^2 + 2 D\nD' = M^2 - D\norbit M = 4, D = 3", "1 2 = 10;"},
        {"S' = -E S + C\nE' = -E S + 3 C\nC' = E S - 3 C\nP' = 2 C\norbit S = 5, E = 2",
         "0 1 1 0 = 2;1 0 1 1 = 5;"},
        {"S' = -S X/(0.5 (2 + S))\nX' = 0.5 S X/(1 + S/2)\norbit S = 8, X = 1", "1 2 = 10;"},
        {"a' = if a > 1 then -a else b\nb' = if a > 1 then a else -b\norbit a = 2", "1 1 = 2;"},
        {"a' = -cos(t) a\nb' = a cos(t)\norbit a = 2", "1 1 = 2;"},
        {SHARES "orbit x = 0.2, y = 0.3, z = 0.5", "1 1 1 = 1;"},
        {SHARES "orbit x = 0.2, y = 0.3, z = 0.6", ""},
        {"z = 1 - x - y\nm = x (y - z) + 2 y z\nx' = x (y - z - m)\ny' = y (z - m)", ""},
        /* These keep a sum of 1 too, but not as shares do. */
        {"x' = x (1 - x - y/2)\ny' = y (1 - 1.5 x - y)\norbit x = 0.5, y = 0.5", ""},
        {"S' = 0.1 - S I - 0.1 S\nI' = S I - 0.1 I\norbit S = 0.5, I = 0.5", ""},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_system(cases[k][0]);
        g_autofree char *found =
            describe(sx_system_get_totals(system), sx_system_get_dimension(system));

        g_assert_cmpstr(found, ==, cases[k][1]);
    }
}

static void
test_long_chain(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "index i in 1..100 ring\nx[i]' = 0.1 (x[i - 1] - 2 x[i] + x[i + 1])\norbit x[i] = i");

    g_assert_cmpuint(sx_totals_count(sx_system_get_totals(system)), ==, 1);
    sx_assert_close(sx_totals_get(sx_system_get_totals(system), 0)->value, 5050, 1e-11);
}

/* Without deaths the total is conserved, but not along their slider. */
static void
test_only_at_one_value(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("a' = b - a - d a\nb' = a - b\nparam d = 0\norbit a = 1");
    g_autoptr(SxTotals) along = sx_totals_find(system, &(SxFreeParameter){0, {0, 1}}, 1);

    g_assert_nonnull(sx_system_get_totals(system));
    g_assert_null(along);
}

static void
test_signs(void)
{
    static const char *const cases[][2] = {
        {SIR, "+++"},
        {"N = S + I\nS' = N - 3 S I/N - S\nI' = 3 S I/N - I", "++"},
        {"S' = -S I + w (9 - S - E - I)\nE' = S I - E\nI' = E - I\nparam w = 1", "+++"},
        {"x' = x (3 - x - 2 y)\ny' = y (2 - x - y)", "++"},
        {"x' = r x (1 - x/K) + m\nparam r = 1, K = 5, m = 0.1", "+"},
        {"u' = 9/(1 + v^3) - u\nv' = 9/(1 + u^3) - v", "++"},
        {"x' = r x - x^3\nparam r = 1", "-"},
        {"x' = r x - x^2\nparam r = -1", "-"},
        {"x' = r - x^2\nparam r = 1", "-"},
        {"x' = 0.5 - x y - y^2\ny' = x y - 0.3 x^2", "--"},
        {"x' = 1 - x y\ny' = x - y", "--"},
        {"x' = y - x^2 + 2\ny' = 2 y^2 - 2 x y", "--"},
        {"x' = x (1 - y)\ny' = y (x - 1)\norbit x = -1, y = 1", "-+"},
        {"x' = y\ny' = -x\nvar x in [0, 1]", "+-"},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_system(cases[k][0]);
        g_autoptr(GString) signs = g_string_new(NULL);

        for (guint i = 0; i < sx_system_get_dimension(system); i++)
            g_string_append_c(signs, sx_system_is_nonnegative(system, i) ? '+' : '-');
        g_assert_cmpstr(signs->str, ==, cases[k][1]);
    }
}

static void
test_magnitudes(void)
{
    g_autoptr(SxSystem) cubic = sx_test_system("x' = -x (x - 1e-3) (x - 1e9)");
    g_autoptr(SxSystem) pendulum = sx_test_system("x' = y\ny' = -100 sin(x)");
    g_autoptr(SxSystem) spring = sx_test_system("x' = y\ny' = -sin(x) - x/50");

    sx_assert_close(sx_system_get_magnitudes(cubic)->least, 1e-3, 1e-6);
    sx_assert_close(sx_system_get_magnitudes(cubic)->greatest, 1e9, 1e-6);
    sx_assert_close(sx_system_get_magnitudes(pendulum)[1].typical, 10, 0.01);
    g_assert_true(sx_system_get_magnitudes(pendulum)->periodic);
    g_assert_false(sx_system_get_magnitudes(spring)->periodic);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/totals/found", test_found);
    g_test_add_func("/totals/long-chain", test_long_chain);
    g_test_add_func("/totals/only-at-one-value", test_only_at_one_value);
    g_test_add_func("/signs", test_signs);
    g_test_add_func("/magnitudes", test_magnitudes);
    return g_test_run();
}
