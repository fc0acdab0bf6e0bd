#include "analysis/bifurcations/peaks.h"
#include "diagrams.h"

#define MU "param mu = 0.5 in [-1, 1]\n"
#define X_BOX "var x in [-2, 2]\n"

static void
test_normal_forms(void)
{
    static const struct {
        const char *text;
        const char *type;
        guint n_branches;
    } forms[] = {
        {"x' = mu - x^2\n" MU X_BOX, "fold", 1},
        {"x' = mu - g(x)\ntable g(u) smooth: -2, 3; 0.3, 0; 2, 9\n" MU X_BOX, "fold", 1},
        {"x' = mu - z^2\nsolve z: z + z^3 = x\n" MU X_BOX, "fold", 1},
        {"x' = mu x - x^2\n" MU X_BOX, "branch", 2},
        {"x' = mu x - x^3\ny' = -y\n" MU SQUARE_BOX, "branch", 2},
        {"x' = mu (x - 0.3) - (x - 0.3)^2\n" MU X_BOX, "branch", 2},
        {"x' = mu (x - 0.3) + (x - 0.3)^3\n" MU X_BOX, "branch", 2},
        {"x' = mu x - y - x^3\ny' = x\n" MU SQUARE_BOX, "hopf", 1},
    };

    for (guint k = 0; k < G_N_ELEMENTS(forms); k++) {
        g_autoptr(SxDiagram) diagram = sx_test_equilibria(forms[k].text, "mu");

        sx_assert_points(diagram, forms[k].type);
        g_assert_cmpfloat_with_epsilon(sx_diagram_point(diagram, 0)->value, 0, 1e-9);
        g_assert_cmpuint(diagram->branches->len, ==, forms[k].n_branches);
    }
}

static void
test_stability_along_a_fold(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria("x' = mu - x^2\n" MU X_BOX, "mu");
    const SxBranch *branch = diagram->branches->pdata[0];

    for (guint k = 0; k + 1 < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);
        double x = sample->coordinates[0], next = sx_branch_sample(branch, k + 1)->coordinates[0];

        g_assert_cmpfloat_with_epsilon(x * x, sample->value, 1e-10);
        g_assert_cmpint(sample->stability, ==, x + next > 0 ? SX_STABLE : SX_UNSTABLE);
    }
    g_assert_cmpint(branch->ends[0], ==, SX_BRANCH_END_RANGE);
    g_assert_cmpint(sx_diagram_point(diagram, 0)->side, ==, 1);
}

static void
test_isola(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = 0.01 - (x - 1)^2 - (mu + 0.5)^2\n" MU X_BOX, "mu");

    sx_assert_points(diagram, "fold fold");
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, -0.6, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, -0.4, 1e-9);
    g_assert_cmpint(((SxBranch *)diagram->branches->pdata[0])->ends[1], ==, SX_BRANCH_END_CLOSED);
}

/* At mu = 0 nothing moves, or only y does. Stability changes, but no branch leaves. */
static void
test_parameter_as_a_factor(void)
{
    static const char *const texts[] = {
        "x' = mu y\ny' = mu ((1 - x^2) y - x)\n" MU SQUARE_BOX,
        "x' = mu (0.3 + x - x^3 - 2y)\ny' = mu (tanh(x) - 0.5y)\n" MU SQUARE_BOX,
        "x' = mu (0.5 - x)\ny' = x^2 - y\n" MU SQUARE_BOX,
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxDiagram) diagram = sx_test_equilibria(texts[k], "mu");

        sx_assert_points(diagram, "");
        g_assert_cmpuint(diagram->branches->len, ==, 1);
    }
}

static void
test_neutral_saddle(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = mu x + y\ny' = x\n" MU SQUARE_BOX, "mu");

    sx_assert_points(diagram, "");
}

/* The coefficient has the sign of 6c + 2, by the planar formula: quadratic terms count. */
static void
test_criticality(void)
{
    static const struct {
        const char *c;
        SxCriticality criticality;
    } cases[] = {
        {"-0.34", SX_CRITICALITY_SUPERCRITICAL},
        {"-1/3", SX_CRITICALITY_DEGENERATE},
        {"-0.33", SX_CRITICALITY_SUBCRITICAL},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *text = g_strdup_printf(
            "x' = mu x - y + x^2 + x y + (%s) x^3\ny' = x\n" MU SQUARE_BOX, cases[k].c);
        g_autoptr(SxDiagram) diagram = sx_test_equilibria(text, "mu");

        g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0, 1e-9)->criticality, ==,
                        cases[k].criticality);
    }
}

static void
test_close_points(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = -x + Da (1 - x) exp(y)\ny' = -1.74 y + 7.06 Da (1 - x) exp(y)\n"
                           "param Da = 0.1 in [0.05, 0.2]\nvar x in [0, 1]\nvar y in [0, 5]\n",
                           "Da");

    sx_assert_points(diagram, "fold hopf fold hopf");
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 0.13120135299, 1e-10);
    sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0.13155128618, 1e-10);
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 0.13180269964, 1e-10);
    sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0.1325023564, 1e-10);
}

static void
test_kinks(void)
{
    g_autoptr(SxDiagram) bend =
        sx_test_equilibria("x' = mu - x - 3 max(x - 0.2, 0)\n" MU X_BOX, "mu");
    g_autoptr(SxDiagram) corner = sx_test_equilibria("x' = mu - abs(x)\n" MU X_BOX, "mu");

    sx_assert_points(bend, "");
    g_assert_cmpuint(bend->branches->len, ==, 1);
    g_assert_cmpuint(corner->branches->len, ==, 1);
    sx_assert_point(corner, SX_BIFURCATION_FOLD, 0, 1e-6);
}

/* The equilibrium x = μ − 0.5 exists above the line x = 0, and from there down to μ = −0.5 the
 * flow is held on the line. */
static void
test_boundary(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "x' = mu - x - 0.5 sign(x)\ny' = mu - y\nparam mu = 0.2 in [0, 1]\n" SQUARE_BOX, "mu");
    const SxBranch *sliding = diagram->branches->pdata[0];

    sx_assert_points(diagram, "boundary");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_BOUNDARY, 0.5, 1e-7)->side, ==, 1);
    g_assert_cmpuint(diagram->branches->len, ==, 2);
    g_assert_cmpint(sliding->ends[1], ==, SX_BRANCH_END_SWITCH);
    for (guint k = 0; k < sliding->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(sliding, k);

        g_assert_cmpfloat_with_epsilon(sample->coordinates[1], sample->value, 1e-8);
        g_assert_cmpint(sample->stability, ==, SX_STABLE);
    }
}

/* The threshold is β = (σ + μ)(γ + μ)/σ, and the infected are some millionths of the box. */
static void
test_epidemic_threshold(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "S' = m (N - S) - beta S I/N\nE' = beta S I/N - (0.2 + m) E\nI' = 0.2 E - (0.25 + m) I\n"
        "param beta = 0.5 in [0, 1]\nparam m = 4e-5, N = 6e7\nvar S in [0, 6e7]\nvar E in [0, "
        "6e7]\nvar I in [0, 6e7]\n",
        "beta");

    sx_assert_points(diagram, "branch");
    sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 0.20004 * 0.25004 / 0.2, 1e-8);
    g_assert_cmpuint(diagram->branches->len, ==, 2);
}

static void
test_scales(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "u = 1e9 x\nv = 1e-9 y\nx' = 1e-15 (1 - (1e6 b + 1) u + u^2 v)\ny' = 1e3 (1e6 b u - u^2 "
        "v)\n"
        "param b = 1e-6 in [1e-8, 1e-5] log\nvar x in [0, 1e-8]\nvar y in [0, 2e10]\n",
        "b");

    sx_assert_points(diagram, "hopf");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOPF, 2e-6, 1e-14)->criticality, ==,
                    SX_CRITICALITY_SUPERCRITICAL);
}

/* Under a θ-logistic law the yield E·(1 − E)^(1/θ) is greatest at E = θ/(1 + θ). */
static void
test_greatest_yield(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "x' = x (1 - x^2) - E x\nyield = E x\nparam E = 0.2 in [0, 1.3]\nvar x in [0, 2]\n", "E");
    const SxSolution *peak = sx_peaks_find(diagram, 1);

    g_assert_nonnull(peak);
    sx_assert_close(peak->value, 2. / 3, 1e-8);
    sx_assert_close(peak->coordinates[1], 2. / 3 / sqrt(3), 1e-12);
    g_assert_null(sx_peaks_find(diagram, 0));
}

/* At rest on the edge of the refuge, the predators take up just what they lose. */
static void
test_sliding_quantity(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "uptake = if x > 0.2 then x/(0.1 + x) else 0\nprey = x\nx' = x/2 - uptake y\n"
        "y' = (uptake - m) y\nparam m = 0.2 in [0.05, 0.9]\nvar x in [0, 3]\nvar y in [0, 3]\n",
        "m");
    guint n_sliding = 0;

    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        for (guint k = 0; k < branch->samples->len; k++) {
            const SxSolution *sample = sx_branch_sample(branch, k);

            if (sample->coordinates[1] == 0 || sample->value > 0.66)
                continue;
            sx_assert_close(sample->coordinates[2], sample->value, 1e-9);
            n_sliding++;
        }
    }
    g_assert_cmpuint(n_sliding, >, 10);
    g_assert_null(sx_peaks_find(diagram, 2));
    g_assert_null(sx_peaks_find(diagram, 3));
}

static void
test_notes(void)
{
    g_autoptr(SxDiagram) forced = sx_test_diagram("x' = mu - x + sin(t^2)\n" MU X_BOX, "mu");
    g_autoptr(SxDiagram) line =
        sx_test_equilibria("x' = mu (y - x)\ny' = x - y\n" MU SQUARE_BOX, "mu");

    g_assert_cmpuint(forced->notes, ==, SX_DIAGRAM_NOTE_TIME_DEPENDENT);
    g_assert_cmpuint(forced->branches->len, ==, 0);
    g_assert_cmpuint(line->notes, ==, SX_DIAGRAM_NOTE_NON_ISOLATED);
}

/* The folds lie nine decades apart, and no box is given. */
static void
test_without_ranges(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_equilibria(
        "u = ln(x)/10\nx' = x (mu + u - u^3/3)\nparam mu = 0 in [-0.7, 0.7]\norbit x = 1", "mu");
    g_autoptr(SxDiagram) runaway = sx_test_equilibria("x' = 1 - mu x\nparam mu = 1", "mu");

    sx_assert_points(diagram, "fold fold");
    sx_assert_close(*sx_bifurcation_get_state(sx_diagram_point(diagram, 0)), exp(10), 1e-5);
    sx_assert_close(*sx_bifurcation_get_state(sx_diagram_point(diagram, 1)), exp(-10), 1e-5);
    sx_assert_points(runaway, "");
    g_assert_cmpint(((SxBranch *)runaway->branches->pdata[0])->ends[0], ==,
                    SX_BRANCH_END_UNBOUNDED);
}

static void
test_cut_off(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = 9 mu - x\ny' = -y\n" MU SQUARE_BOX, "mu");

    g_assert_cmpuint(diagram->notes, ==, SX_DIAGRAM_NOTE_CUT_OFF);
    g_assert_true(diagram->cut_off[0] && !diagram->cut_off[1]);
}

static void
test_holds_for(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = mu - a x\nparam a = 1\n" MU X_BOX, "mu");
    g_autoptr(SxSystem) along =
        sx_test_system("x' = mu - a x\nparam a = 1\nparam mu = 0.1 in [-1, 1]\n" X_BOX);
    g_autoptr(SxSystem) across = sx_test_system("x' = mu - a x\nparam a = 2\n" MU X_BOX);

    g_assert_true(sx_diagram_holds_for(diagram, along));
    g_assert_false(sx_diagram_holds_for(diagram, across));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/equilibrium-branches/normal-forms", test_normal_forms);
    g_test_add_func("/analysis/equilibrium-branches/stability-along-a-fold",
                    test_stability_along_a_fold);
    g_test_add_func("/analysis/equilibrium-branches/isola", test_isola);
    g_test_add_func("/analysis/equilibrium-branches/neutral-saddle", test_neutral_saddle);
    g_test_add_func("/analysis/equilibrium-branches/parameter-as-a-factor",
                    test_parameter_as_a_factor);
    g_test_add_func("/analysis/equilibrium-branches/criticality", test_criticality);
    g_test_add_func("/analysis/equilibrium-branches/close-points", test_close_points);
    g_test_add_func("/analysis/equilibrium-branches/kinks", test_kinks);
    g_test_add_func("/analysis/equilibrium-branches/boundary", test_boundary);
    g_test_add_func("/analysis/equilibrium-branches/epidemic-threshold", test_epidemic_threshold);
    g_test_add_func("/analysis/equilibrium-branches/scales", test_scales);
    g_test_add_func("/analysis/equilibrium-branches/greatest-yield", test_greatest_yield);
    g_test_add_func("/analysis/equilibrium-branches/sliding-quantity", test_sliding_quantity);
    g_test_add_func("/analysis/equilibrium-branches/notes", test_notes);
    g_test_add_func("/analysis/equilibrium-branches/without-ranges", test_without_ranges);
    g_test_add_func("/analysis/equilibrium-branches/cut-off", test_cut_off);
    g_test_add_func("/analysis/equilibrium-branches/holds-for", test_holds_for);
    return g_test_run();
}
