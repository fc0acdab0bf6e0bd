#include "analysis/attractors/classifier.h"
#include "analysis/cycles/cycles.h"
#include "analysis/ranges/auto-range.h"
#include "diagrams.h"
#include "lang/document.h"

static void
test_finding(void)
{
    static const struct {
        const char *text;
        double turn; /* of the first variable */
    } models[] = {
        {"x' = v\nv' = -sin(x)\n", 2 * G_PI},
        {"x' = 1 - f(2 x)\nf(u) = cos(u)\n", 2 * G_PI},
        {"x' = 1 + sin(2 pi x/24)\n", 24},
        {"x' = sin(x/2)^2\nvar x in [0, 2 pi] periodic\n", 2 * G_PI},
        {"x(t + 1) = mod(x + 0.3 + 0.1 sin(2 pi x), 1)\n", 1},
        {"x' = v\nv' = -sin(x)\nvar x in [-7, 7]\n", 0},
        {"x' = sin(x) - a x\nparam a = 0\n", 0},
        {"x' = 1\ny' = cos(x) - y\n", 0},
        {"x(t + 1) = mod(1.5 x, 1)\n", 0},
        {"x(t + 1) = cos(x)\n", 0},
    };
    g_autoptr(GError) error = NULL;

    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(SxDocument) document = sx_document_parse(models[k].text, NULL);

        g_assert_cmpfloat_with_epsilon(sx_model_turn(&document->model, 0), models[k].turn, 1e-12);
    }
    g_assert_null(sx_document_parse("x' = y\ny' = -x\nvar x periodic\n", &error));
    g_assert_nonnull(strstr(error->message, "changes the equation of “y”"));
}

/* The divergence is −b, which gives the multiplier. */
static void
test_cylinder(void)
{
    static const double starts[] = {0.5 + 6 * G_PI, 0.3, -20, 3};
    g_autoptr(SxSystem) system =
        sx_test_system("x' = v\nv' = -sin(x) - 0.25 v + 0.5\nvar v in [-4, 4]\n");
    SxSearch search = {system, sx_system_get_box(system)};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);
    g_autoptr(SxClassifier) classifier = sx_classifier_new(&search, equilibria, cycles);
    guint reached[2];

    g_assert_cmpuint(equilibria->len, ==, 2);
    g_assert_cmpuint(cycles->len, ==, 1);

    const SxCycle *cycle = cycles->pdata[0];
    g_assert_cmpint(sx_cycle_count_turns(cycle, system, 0), ==, 1);
    g_assert_cmpfloat_with_epsilon(creal(cycle->multipliers[0]), exp(-0.25 * cycle->period), 1e-5);
    sx_classifier_classify(classifier, starts, 2, reached, NULL);
    g_assert_cmpint(sx_classifier_get_attractor(classifier, reached[0])->index, ==, 0);
    g_assert_true(sx_classifier_get_attractor(classifier, reached[1])->cycle == cycle);
}

/* Locked oscillators both run at the mean of their frequencies. */
static void
test_torus(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("a' = 1.4 + 0.3 sin(b - a)\nb' = 1 + 0.3 sin(a - b)\n");
    g_autoptr(GPtrArray) equilibria = sx_equilibria_new();
    g_autoptr(GPtrArray) cycles =
        sx_cycles_find(&(SxSearch){system, sx_system_get_box(system)}, equilibria, NULL);
    guint stable = 0;

    g_assert_cmpuint(cycles->len, ==, 2);
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];

        g_assert_cmpfloat_with_epsilon(cycle->period, 2 * G_PI / 1.2, 1e-7);
        g_assert_cmpint(sx_cycle_count_turns(cycle, system, 1), ==, 1);
        stable += cycle->stable != 0;
    }
    g_assert_cmpuint(stable, ==, 1);
}

/* The tongue of fixed points has its edges at ±K/2π. */
static void
test_circle_map(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "x(t + 1) = mod(x + W - 0.1 sin(2 pi x), 1)\nparam W = 0.5 in [-0.3, 1.3]\n", "W");

    sx_assert_points(diagram, "fold fold fold fold");
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, -0.1, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 1.1, 1e-9);

    /* The curve of period 2 passes each fold once for each point of the orbit. */
    g_autoptr(SxDiagram) locked = sx_test_diagram(
        "x(t + 1) = mod(x + W - 0.14 sin(2 pi x), 1)\nparam W = 0.5 in [0.462, 0.538]\n", "W");
    sx_assert_points(locked, "cycle-fold cycle-fold");
}

/* It is no angle, but the automatic box must still hold a turn, in any unit. */
static void
test_unwrapped_map(void)
{
    static const char *const texts[] = {
        "x(t + 1) = x + w - 0.8 sin(x)\nparam w = 0.3 in [0, 1]\n",
        "x(t + 1) = x + 50 (w - 0.8 sin(a x))\nparam w = 0.3 in [0, 1]\nparam a = 0.02\n",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) guessed = sx_test_system(texts[k]);
        g_autoptr(SxSystem) system = sx_system_with_auto_range(guessed);
        g_autoptr(GPtrArray) points =
            sx_equilibria_find(&(SxSearch){system, sx_system_get_box(system)}, NULL);
        g_autoptr(SxDiagram) diagram = sx_diagram_new(system, sx_test_sweep(system, "w"), NULL);
        guint n_stable = 0;

        for (guint j = 0; j < points->len; j++)
            n_stable += sx_equilibrium_is_stable(points->pdata[j]) != 0;
        g_assert_true(n_stable > 0 && n_stable < points->len);
        sx_assert_point(diagram, SX_BIFURCATION_FOLD, 0.8, 1e-9);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/angles/finding", test_finding);
    g_test_add_func("/angles/cylinder", test_cylinder);
    g_test_add_func("/angles/torus", test_torus);
    g_test_add_func("/angles/circle-map", test_circle_map);
    g_test_add_func("/angles/unwrapped-map", test_unwrapped_map);
    return g_test_run();
}
