#include "findings.h"

#include "model/tape/evaluator.h"

typedef struct {
    const char *name;
    const char *model;
    guint n_sets;
    guint n_isolated;
    double length; /* of all curves; 0 for a surface */
} Case;

static const Case cases[] = {
    {"sir", "x' = -2x y\ny' = 2x y - y" QUADRANT(1), 1, 0, 1},
    {"circle", "x' = x(1 - x^2 - y^2)\ny' = y(1 - x^2 - y^2)" PLANE(2), 1, 1, 2 * G_PI},
    {"cross", "x' = x y\ny' = -x y" PLANE(2), 1, 0, 8},
    {"two-lines", "x' = x^2 - 1\ny' = 0" PLANE(2), 2, 0, 8},
    {"double-line", "x' = (x - 0.3)^2\ny' = 0" PLANE(2), 1, 0, 4},
    {"neutral-competition", "x' = x(1 - x - y)\ny' = 2y(1 - x - y)" QUADRANT(2), 1, 1, G_SQRT2},
    {"corner", "x' = y - abs(x)\ny' = 2(y - abs(x))" PLANE(1), 1, 0, 2 * G_SQRT2},
    {"everywhere", "x' = 0\ny' = 0", 1},
    {"half-plane", "x' = max(x - 0.3, 0)\ny' = y max(x - 0.3, 0)" QUADRANT(1), 1},
    {"plane-in-space", "x' = -2x y\ny' = 2x y - y\nz' = y\nvar z in [0, 1]" QUADRANT(1), 1},
};

static double
check_and_measure(SxEvaluator *rates, const GArray *curve, guint n)
{
    double length = 0;
    for (guint k = 0; k < curve->len; k += n) {
        const double *state = &g_array_index(curve, double, k);
        double velocity[3] = {0};
        sx_evaluator_at(rates, 0, state, velocity);
        g_assert_cmpfloat(fabs(velocity[0]) + fabs(velocity[1]) + fabs(velocity[2]), <, 1e-12);
        if (k > 0)
            length += hypot(state[0] - (state - n)[0], state[1] - (state - n)[1]);
    }
    return length;
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_equilibria(sx_test_system(test->model));
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(found.search.system, SX_FORMULA_RATES, 1);
    guint n_sets = 0;
    double length = 0;
    for (guint k = 0; k < found.equilibria->len; k++) {
        const SxEquilibrium *set = found.equilibria->pdata[k];
        n_sets += set->type == SX_EQUILIBRIUM_NON_ISOLATED;
        for (guint c = 0; set->curves && c < set->curves->len; c++)
            length += check_and_measure(rates, set->curves->pdata[c], set->dimension);
    }
    g_assert_cmpuint(n_sets, ==, test->n_sets);
    g_assert_cmpuint(found.equilibria->len, ==, test->n_sets + test->n_isolated);
    if (test->length > 0)
        sx_assert_close(length, test->length, 1e-3);
}

static void
test_dry_friction(void)
{
    g_auto(Findings) found =
        find_equilibria(sx_test_system("x' = y\ny' = -x - 0.3sign(y)" PLANE(2)));
    g_assert_cmpuint(found.equilibria->len, ==, 1);
    const SxEquilibrium *stuck = found.equilibria->pdata[0];
    g_assert_cmpint(stuck->type, ==, SX_EQUILIBRIUM_NON_ISOLATED);
    const GArray *curve = stuck->curves->pdata[0];
    sx_assert_close(g_array_index(curve, double, 0), -0.3, 1e-5);
    sx_assert_close(g_array_index(curve, double, curve->len - 2), 0.3, 1e-5);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/continua/", cases, test_case)
    g_test_add_func("/continua/dry-friction", test_dry_friction);
    return g_test_run();
}
