#include "analysis/ranges/auto-range.h"
#include "diagrams.h"

#define PENDULUM                                                                                   \
    "theta' = omega\nomega' = -sin(theta) - b omega + tau\nparam tau = 0.5 in [0, 1.5]\n"

static guint
count_points(const SxDiagram *diagram, SxBifurcationType type)
{
    guint count = 0;

    for (guint k = 0; k < diagram->points->len; k++)
        count += sx_diagram_point(diagram, k)->type == type;
    return count;
}

/* The loop's value is where the saddle's two manifolds meet, by Runge–Kutta in the angle. */
static void
test_rotation_ends_in_a_loop(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(PENDULUM "param b = 0.25\n", "tau");

    sx_assert_points(diagram, "homoclinic fold");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 0.31339031, 1e-6)->loop, ==,
                    SX_LOOP_SADDLE);
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 1, 1e-9);
    g_assert_null(sx_test_cycle_branch(diagram, 1));
}

static void
test_rotation_ends_at_a_fold(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = w - sin(x)\nparam w = 1.25 in [0, 2]\n", "w");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 1, 1e-9)->loop, ==,
                    SX_LOOP_SADDLE_NODE);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *cycle = sx_branch_sample(branch, k);

        g_assert_cmpfloat_with_epsilon(cycle->period * sqrt(pow(cycle->value, 2) - 1), 2 * G_PI,
                                       1e-4);
    }
}

/* The hoop's upper pitchfork lies on the ends of the angle's range. */
static void
test_points_on_the_seam(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_equilibria("x' = sin(x) (g cos(x) - 1)\nparam g = 2 in [-3, 3]\n", "g");

    sx_assert_points(diagram, "branch branch");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_BRANCH, -1, 1e-9)->branching, ==,
                    SX_BRANCHING_PITCHFORK);
    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        for (guint k = 0; k < branch->samples->len; k++)
            g_assert_cmpfloat(fabs(sx_branch_sample(branch, k)->coordinates[0]), <, G_PI + 1e-8);
    }
}

/* From reset to reset, y goes to y + 0.3 (a − y²). */
static void
test_fold_and_doubling_of_resets(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x' = -1\ny' = 0\nwhen x <= 0: x = 1, y = y + 0.3 (a - y^2)\nparam a = 1 in [-1, 14]\n"
        "var x in [0, 1.2]\nvar y in [-5, 6]\norbit x = 1, y = 1\n",
        "a");

    sx_assert_points(diagram, "cycle-fold period-doubling");
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 0, 1e-7);
    g_assert_cmpint(
        sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 100.0 / 9, 1e-6)->criticality, ==,
        SX_CRITICALITY_SUPERCRITICAL);
}

/* A circle of radius √mu grows into a wall, along which it then slides. */
static void
test_grazing(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram("x' = mu x - y - x (x^2 + y^2) - (if x > 0.6 "
                                                   "then 3 else 0)\ny' = x + mu y - y (x^2 + y^2)\n"
                                                   "param mu = 0.5 in [-0.2, 1]\n" SQUARE_BOX,
                                                   "mu");
    const SxBranch *sliding = sx_test_cycle_branch(diagram, 1);

    sx_assert_point(diagram, SX_BIFURCATION_GRAZING, 0.36, 1e-4);
    g_assert_cmpuint(count_points(diagram, SX_BIFURCATION_GRAZING), ==, 1);
    g_assert_cmpfloat(
        fmax(sx_branch_end_sample(sliding, 0)->value, sx_branch_end_sample(sliding, 1)->value), ==,
        1);
    g_assert_cmpfloat_with_epsilon(sx_branch_sample(sliding, 3)->extents[0].max, 0.6, 1e-7);
}

/* Two points of an orbit of period 4 lie on curves so close together that a step can jump across.
 */
static void
test_keeps_to_its_phase(void)
{
    g_autoptr(SxSystem) guessed =
        sx_test_system("v' = 0.04 v^2 + 5 v + 150 - u\nu' = 0.02 (0.2 v - u)\n"
                       "when v >= 30: v = c, u = u + 2\nparam c = -60 in [-65, -48]\n"
                       "orbit v = -65, u = -13\ntime 300\n");
    g_autoptr(SxSystem) system = sx_system_with_auto_range(guessed);
    g_autoptr(SxDiagram) rest = sx_diagram_new(system, sx_test_sweep(system, "c"), NULL);
    g_autoptr(SxDiagram) diagram = sx_diagram_with_cycles(rest, NULL);

    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, -54.9200728, 1e-5);
    g_assert_cmpuint(count_points(diagram, SX_BIFURCATION_BRANCH), ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/return-branches/rotation-ends-in-a-loop", test_rotation_ends_in_a_loop);
    g_test_add_func("/return-branches/rotation-ends-at-a-fold", test_rotation_ends_at_a_fold);
    g_test_add_func("/return-branches/points-on-the-seam", test_points_on_the_seam);
    g_test_add_func("/return-branches/fold-and-doubling-of-resets",
                    test_fold_and_doubling_of_resets);
    g_test_add_func("/return-branches/grazing", test_grazing);
    g_test_add_func("/return-branches/keeps-to-its-phase", test_keeps_to_its_phase);
    return g_test_run();
}
