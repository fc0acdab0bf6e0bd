#include "analysis/equilibria/equilibria.h"
#include "diagrams.h"

#define MU "param mu = 0.5 in [-1, 1]\n"
#define X_BOX "var x in [-2, 2]\n"

static void
test_branch_points(void)
{
    static const struct {
        const char *text;
        const char *title;
    } forms[] = {
        {"x' = mu x - x^2\n" MU X_BOX, "Transcritical point"},
        {"x' = mu x - 0.01 x^2 - x^3\n" MU X_BOX, "Transcritical point"},
        {"x' = mu x - x^3\n" MU X_BOX, "Supercritical pitchfork"},
        {"x' = -mu (x - 0.3) + (x - 0.3)^3\n" MU X_BOX, "Subcritical pitchfork"},
        {"x' = mu x + x y\ny' = -y - x^2\n" MU SQUARE_BOX, "Supercritical pitchfork"},
    };

    for (guint k = 0; k < G_N_ELEMENTS(forms); k++) {
        g_autoptr(SxDiagram) diagram = sx_test_equilibria(forms[k].text, "mu");

        g_assert_cmpstr(
            sx_bifurcation_get_title(sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 0, 1e-8)), ==,
            forms[k].title);
    }
}

/* r' = mu r + a r³ has 2a/ω, in any box. */
static void
test_lyapunov_coefficient(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "x' = mu x - 2 y - 3 x (x^2 + y^2)\ny' = 2 x + mu y - 3 y (x^2 + y^2)\n" MU
        "var x in [-20, 30]\n",
        "mu");

    g_assert_cmpfloat_with_epsilon(
        sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0, 1e-9)->coefficient, -3, 1e-6);
}

/* Wright's equation has Re c₁ = −(π/2)(3π/2 − 1)/(5 (1 + π²/4)) at ω = π/2. */
static void
test_coefficient_with_a_delay(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "x' = -a x(t - 1) (1 + x)\nparam a = 1 in [0.5, 2]\nvar x in [-0.5, 2]\n", "a");

    g_assert_cmpfloat_with_epsilon(
        sx_assert_point(diagram, SX_BIFURCATION_HOPF, G_PI_2, 1e-8)->coefficient,
        -(1.5 * G_PI - 1) / (5 * (1 + G_PI * G_PI / 4)), 1e-6);
}

/* z goes to exp(i) z (1 + mu + a |z|²), which has 2a. */
static void
test_maps(void)
{
    g_autoptr(SxDiagram) torus =
        sx_test_equilibria("g = 1 + mu + 0.7 (x^2 + y^2)\nx(t + 1) = g (x cos(1) - y sin(1))\ny(t "
                           "+ 1) = g (x sin(1) + y cos(1))\n"
                           "param mu = 0 in [-0.5, 0.4]\n" SQUARE_BOX,
                           "mu");
    g_autoptr(SxDiagram) soft =
        sx_test_equilibria("x(t + 1) = r x (1 - x)\nparam r = 3 in [2, 3.5]\n", "r");
    g_autoptr(SxDiagram) hard =
        sx_test_equilibria("x(t + 1) = -r x - x^3\nparam r = 1 in [0.5, 1.4]\n" X_BOX, "r");
    const SxBifurcation *point = sx_assert_point(torus, SX_BIFURCATION_TORUS, 0, 1e-9);

    g_assert_cmpint(point->criticality, ==, SX_CRITICALITY_SUBCRITICAL);
    g_assert_cmpfloat_with_epsilon(point->coefficient, 1.4, 1e-6);
    g_assert_cmpint(sx_assert_point(soft, SX_BIFURCATION_PERIOD_DOUBLING, 3, 1e-9)->criticality, ==,
                    SX_CRITICALITY_SUPERCRITICAL);
    g_assert_cmpint(sx_assert_point(hard, SX_BIFURCATION_PERIOD_DOUBLING, 1, 1e-9)->criticality, ==,
                    SX_CRITICALITY_SUBCRITICAL);
}

static void
test_written_value_is_a_hopf_point(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = x (1 - x/K) - x y/(0.4 + x)\ny' = (x/(0.4 + x) - 0.43) y\nparam K "
                           "= 1.5 in [0.5, 2]\n",
                           "K");
    const SxBifurcation *hopf =
        sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0.4 * 1.43 / 0.57, 1e-9);
    g_autoptr(SxSystem) system =
        sx_system_at_value(diagram->system, 0, sx_bifurcation_round_value(hopf));
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&(SxSearch){system, diagram->box}, NULL);

    g_assert_false(sx_equilibrium_is_hopf_point(equilibria->pdata[0]));
    g_assert_true(sx_equilibrium_is_hopf_point(equilibria->pdata[1]));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/naming/branch-points", test_branch_points);
    g_test_add_func("/naming/lyapunov-coefficient", test_lyapunov_coefficient);
    g_test_add_func("/naming/coefficient-with-a-delay", test_coefficient_with_a_delay);
    g_test_add_func("/naming/maps", test_maps);
    g_test_add_func("/naming/written-value-is-a-hopf-point", test_written_value_is_a_hopf_point);
    return g_test_run();
}
