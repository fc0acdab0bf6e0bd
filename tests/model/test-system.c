#include "lang/document.h"
#include "model/tape/evaluator.h"
#include "support/support.h"

static SxSystem *
system_with_rate(const char *rate)
{
    g_autofree char *text = g_strdup_printf("x' = %s\ny' = y (x - 1)\nparam m = 0.1, z = 0", rate);

    return sx_test_system(text);
}

static void
test_kinds_of_variable(void)
{
    static const struct {
        const char *rate;
        gboolean proportional;
        gboolean population;
    } cases[] = {
        {"x - x y", TRUE, TRUE},
        {"x - x y + z", TRUE, TRUE},
        {"x - y max(x - m, 0)/(1 + max(x - m, 0))", TRUE, TRUE},
        {"if x > z then -x y else 0", TRUE, TRUE},
        {"-sqrt(x)", TRUE, TRUE},
        {"-x ln(x)", TRUE, TRUE},
        {"m x ln(2/x) - x y", TRUE, TRUE},
        {"(1 - m log10(x/2)) x/(1 + y)", TRUE, TRUE},
        {"x ln(1 + y/x)^2", TRUE, TRUE},
        {"x ln(exp(1/x))", FALSE, FALSE},
        {"x ln(x)/x", FALSE, FALSE},
        {"x exp(-ln(x))", FALSE, FALSE},
        {"x - ln(x)", FALSE, FALSE},
        {"x - x y + m", FALSE, TRUE},
        {"y/(1 + y) - x", FALSE, TRUE},
        {"x - m", FALSE, FALSE},
        {"x (y/x - 1)", FALSE, FALSE},
        {"-sign(x)", FALSE, FALSE},
        {"sin(t) - x", FALSE, FALSE},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = system_with_rate(cases[k].rate);

        g_test_message("%s", cases[k].rate);
        g_assert_cmpint(sx_system_is_proportional(system, 0), ==, cases[k].proportional);
        g_assert_cmpint(sx_system_is_population(system, 0), ==, cases[k].population);
    }
}

static void
test_one_surface_is_one_switch(void)
{
    static const struct {
        const char *rate;
        guint count;
        gboolean jumps;
    } cases[] = {
        {"max(x - m, 0) + abs(m - x)", 1, FALSE},
        {"(if x > y then 1 else 0) + heav(2y - 2x)", 1, TRUE},
        {"sign(x + y - 1) + min(1 - x - y, 0) + (m > z)", 1, TRUE},
        {"if m < x < 1 then 1 else floor(y)", 3, TRUE},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = system_with_rate(cases[k].rate);
        guint count = 0;
        const SxSwitch *switches = sx_system_get_switches(system, &count);

        g_assert_cmpuint(count, ==, cases[k].count);
        g_assert_cmpint(switches[0].jumps, ==, cases[k].jumps);
    }
}

static void
test_default_box(void)
{
    g_autoptr(SxSystem) oscillator = sx_test_system("x' = y\ny' = -x\norbit y = 15");
    g_autoptr(SxSystem) populations = sx_test_system("x' = x - x y\ny' = x y - y");

    g_assert_cmpfloat(sx_system_get_box(oscillator)[0].lo, ==, -60);
    g_assert_cmpfloat(sx_system_get_box(oscillator)[1].hi, ==, 60);
    g_assert_cmpfloat(sx_system_get_box(populations)[0].lo, ==, 0);
}

static void
test_same_flow(void)
{
    static const struct {
        const char *text;
        gboolean same;
    } cases[] = {
        {"x' = a x # growth\nparam a = 2 in [0, 5]\norbit x = 1\ntime 3\ncontour x^2", TRUE},
        {"x' = a x\nparam a = 3", FALSE},
        {"x' = a/x\nparam a = 2", FALSE},
        {"x' = a x\nparam a = 2\nvar x in [0, 1]", FALSE},
        {"x' = a x\nparam a = 2\nwhen x > 1: x = 0", FALSE},
        {"x' = a x\nparam a = 2\nmethod euler step 0.1", FALSE},
    };
    g_autoptr(SxSystem) plain = sx_test_system("x' = a x\nparam a = 2");

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) other = sx_test_system(cases[k].text);
        g_assert_cmpint(sx_system_same_flow(plain, other), ==, cases[k].same);
    }
}

static void
test_time_dependence(void)
{
    g_autoptr(SxSystem) forced = sx_test_system("x' = q\nq = sin(t)");
    g_autoptr(SxSystem) kicked = sx_test_system("x' = -x\nwhen t > 1: x = 1");
    g_autoptr(SxSystem) watched = sx_test_system("x' = -x\nq = x t");
    g_autoptr(SxSystem) calm = sx_test_system("x' = -x*(1 + A cos(t))\nparam A = 0");

    g_assert_false(sx_system_is_autonomous(forced));
    g_assert_false(sx_system_is_autonomous(kicked));
    g_assert_true(sx_system_is_autonomous(watched));
    g_assert_true(sx_system_is_autonomous(calm));

    g_autoptr(SxEvaluator) rates = sx_evaluator_new(calm, SX_FORMULA_RATES, 1);
    double rate = 0;
    sx_evaluator_at(rates, NAN, (double[]){2}, &rate);
    g_assert_cmpfloat(rate, ==, -2);
}

static void
test_free_parameters(void)
{
    g_autoptr(SxSystem) system = system_with_rate("m^2 x - y max(x - m, 0) + z");
    g_autoptr(SxSystem) refuge =
        sx_system_free_parameters(system, &(SxFreeParameter){0, {0, 1}}, 1);
    g_autoptr(SxSystem) influx =
        sx_system_free_parameters(system, &(SxFreeParameter){1, {0, 1}}, 1);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(refuge, SX_FORMULA_JACOBIAN, 1);
    double jacobian[9];

    sx_evaluator_at(evaluator, 0, (double[]){3, 5, 0.5}, jacobian);
    g_assert_cmpmem(jacobian, sizeof jacobian, ((double[]){-4.75, -2.5, 8, 5, 2, 0, 0, 0, 0}),
                    sizeof jacobian);
    g_assert_true(sx_system_is_proportional(refuge, 0));
    g_assert_false(sx_system_is_proportional(influx, 0));
}

static void
test_runaway_expansion_is_refused(void)
{
    g_autoptr(GString) text = g_string_new("x' = f60(x)\nf0(u) = sin(u)\n");
    g_autoptr(GError) error = NULL;

    for (guint k = 1; k <= 60; k++)
        g_string_append_printf(text, "f%u(u) = f%u(u) + f%u(u + 1)\n", k, k - 1, k - 1);

    g_autoptr(SxDocument) document = sx_document_parse(text->str, &error);
    g_autoptr(SxSystem) system = document ? sx_document_compile(document, &error) : NULL;
    g_assert_null(system);
    g_assert_error(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_LIMIT);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/system/kinds-of-variable", test_kinds_of_variable);
    g_test_add_func("/system/switches", test_one_surface_is_one_switch);
    g_test_add_func("/system/default-box", test_default_box);
    g_test_add_func("/system/same-flow", test_same_flow);
    g_test_add_func("/system/time-dependence", test_time_dependence);
    g_test_add_func("/system/free-parameters", test_free_parameters);
    g_test_add_func("/system/runaway-expansion", test_runaway_expansion_is_refused);
    return g_test_run();
}
