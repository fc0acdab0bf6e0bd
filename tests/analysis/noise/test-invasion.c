#include "analysis/noise/invasion.h"
#include "base/setup.h"
#include "support/support.h"

#define EFFORT 2e6

static SxInvasion
find(SxSystem *system, const char *name, double effort)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    g_autoptr(GArray) found = sx_invasion_find(&(SxSearch){system}, study->starts->state, effort);

    for (guint k = 0; k < found->len; k++) {
        SxInvasion invasion = g_array_index(found, SxInvasion, k);

        if (g_str_equal(model->variables[invasion.variable].name, name)) {
            g_test_message("%s: %g ± %g", name, invasion.rate, invasion.error);
            return invasion;
        }
    }
    g_assert_not_reached();
}

static void
test_closed_forms(void)
{
    static const struct {
        const char *text;
        double rate;
    } cases[] = {
        {"x' = x*(1 - x - y)\ny' = y*(2x - 1.5)\norbit x = 0.1, y = 1", 0.5},
        {"x' = 0.001x*(1 - x)\ny' = y*(x - 0.25)\norbit x = 1e-6, y = 1", 0.75},
        {"y' = y*(0.1 + 3 sin(t)^3 - y)\norbit y = 1", 0.1},
        {"x' = z\nz' = -x\ny' = y*(x^2 - 1)\norbit x = 1", -0.5},
        {"dx = x*(1 - x) dt + 0.8x dW1\ndy = y*(x - y) dt + 0.4y dW2\norbit x = 1", 0.6},
        {"jump at 5: x += 1\njump at x: x -= 1\ny' = y*(x/10 - 1)\norbit x = 0", -0.5},
        {"jump at 3y: y += 1\njump at y*(1 + y): y -= 1\norbit y = 1", 2},
        {"y' = y*(1 - y)\njump at 2: y -= y (1 - 1/e)\norbit y = 1", -1},
        {"x' = 2 - x\ny' = y*(1 - y)\njump at x: y -= y (1 - exp(-x))\norbit y = 1", -3},
        {"y' = y*(1 - y)\njump at y: y -= y\norbit y = 1", 1},
        {"y' = y*(1 - y)\ns' = 1\nwhen s > 2: s = 0, y = y/e^3\norbit y = 1", -0.5},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_system(cases[k].text);
        SxInvasion invasion = find(system, "y", 0);

        g_assert_true(invasion.refined);
        g_assert_cmpfloat(invasion.error, <, 0.005);
        g_assert_cmpfloat_with_epsilon(invasion.rate, cases[k].rate, 4 * invasion.error);
        g_assert_cmpint(invasion.outcome, ==,
                        cases[k].rate > 0 ? SX_INVASION_INVADES : SX_INVASION_DIES_OUT);
    }
}

#define STAGES "y' = 4 z - 2 y - y^2\nz' = y - z\n" /* they grow at (√17 − 3)/2 */
#define STAGES_GROW 0.5615528128

static void
test_groups(void)
{
    static const struct {
        const char *text;
        double rate;
    } cases[] = {
        {STAGES "orbit y = 1", STAGES_GROW},
        {"x' = x (4 - x - z)\ny' = x z - 2 y\nz' = y - z\norbit x = 1", STAGES_GROW},
        {"dy = (4 z - 2 y) dt + 0.8 y dW\ndz = (y - z) dt + 0.8 z dW\norbit y = 1",
         STAGES_GROW - 0.32},
        {"jump at 4 z: y += 1\njump at y: y -= 1, z += 1\njump at y: y -= 1\njump at z: z -= 1\n"
         "orbit y = 1",
         STAGES_GROW},
        {STAGES "jump at 2: y -= y (1 - 1/e), z -= z (1 - 1/e)\norbit y = 1", STAGES_GROW - 2},
        {STAGES "s' = 1\nwhen s > 2: s = 0, y = y/e^3, z = z/e^3\norbit y = 1", STAGES_GROW - 1.5},
        {"y(t + 1) = 3 z exp(-z)\nz(t + 1) = y/2 + z/2\norbit y = 1", 0.4054651081},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_system(cases[k].text);
        SxInvasion first = find(system, "y", EFFORT), second = find(system, "z", EFFORT);

        g_assert_cmpfloat(first.error, <, 0.01);
        g_assert_cmpfloat_with_epsilon(first.rate, cases[k].rate, 4 * first.error + 1e-9);
        g_assert_cmpfloat(second.rate, ==, first.rate);
        g_assert_cmpuint(second.leader, ==, first.variable);
    }
}

/* From closed forms, and from quadrature of the prey's stationary law. */
static void
test_gallery(void)
{
    static const struct {
        const char *model;
        const char *preset;
        const char *variable;
        double rate;
        double error;
    } cases[] = {
        {"sirs-telegraph", NULL, "I", 369.36, 2},
        {"sirs-telegraph", "Endemic in one state only", "I", 402.83, 2},
        {"sirs-telegraph", "Disease dies out", "I", -9.2, 2},
        {"predator-prey-telegraph", "Predator persists, barely", "y", 0.6516245, 0.02},
        {"predator-prey-telegraph", "Predator dies out", "y", -0.2210510, 0.02},
        {"leslie-gower-noise", "Prey dies out", "x", -0.28, 0.001},
        {"leslie-gower-noise", "Prey dies out", "y", 0.08, 0.001},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_gallery_system(cases[k].model, cases[k].preset);
        SxInvasion invasion = find(system, cases[k].variable, 0);

        g_assert_true(invasion.refined);
        g_assert_cmpfloat_with_epsilon(invasion.rate, cases[k].rate, cases[k].error);
    }
}

static void
test_units_do_not_matter(void)
{
    for (int power = -9; power <= 9; power += 9) {
        double rate = pow(10, power);
        g_autofree char *text =
            g_strdup_printf("param R = 1e%d, K = 1e%d\ndx = R x (1 - x/K) dt + 0.8 sqrt(R) x dW\n"
                            "y' = R y (x/K - 0.66)\norbit x = K, y = 1\ntime 10/R",
                            power, -power);
        g_autoptr(SxSystem) system = sx_test_system(text);
        SxInvasion invasion = find(system, "y", 0);

        g_assert_cmpint(invasion.outcome, ==, SX_INVASION_INVADES);
        g_assert_cmpfloat(invasion.error, <, 0.005 * rate);
        g_assert_cmpfloat_with_epsilon(invasion.rate, 0.02 * rate, 4 * invasion.error);
    }
}

static void
test_honest_outcomes(void)
{
    g_autoptr(SxSystem) even = sx_test_system("y' = 9y z\ndz = -z dt + 1 dW1\norbit y = 1");
    g_autoptr(SxSystem) runaway = sx_test_system("x' = x*(1 - y)\ny' = y*(x - 1)\norbit x = 2");
    g_autoptr(SxSystem) doomed = sx_test_system("y' = 5y\njump at 1: y -= y\norbit y = 1");
    g_autoptr(GArray) found = sx_invasion_find(&(SxSearch){even}, (double[]){1, 1}, EFFORT / 10);

    g_assert_cmpuint(found->len, ==, 1);
    g_assert_false(g_array_index(found, SxInvasion, 0).refined);
    g_assert_cmpint(g_array_index(found, SxInvasion, 0).outcome, ==, SX_INVASION_TOO_CLOSE);
    g_assert_cmpint(find(runaway, "y", EFFORT).outcome, ==, SX_INVASION_UNDEFINED);
    g_assert_cmpint(find(runaway, "x", EFFORT).outcome, ==, SX_INVASION_INVADES);
    g_assert_cmpint(find(doomed, "y", EFFORT).outcome, ==, SX_INVASION_UNDEFINED);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/invasion/closed-forms", test_closed_forms);
    g_test_add_func("/invasion/groups", test_groups);
    g_test_add_func("/invasion/honest-outcomes", test_honest_outcomes);
    g_test_add_func("/invasion/gallery", test_gallery);
    g_test_add_func("/invasion/units", test_units_do_not_matter);
    return g_test_run();
}
