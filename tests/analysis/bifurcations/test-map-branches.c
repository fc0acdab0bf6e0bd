/* The diagrams of maps, in one parameter and in two. */
#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/orbit-diagram.h"
#include "base/setup.h"
#include "diagrams.h"

#define LOGISTIC(lo, hi)                                                                           \
    "x(t + 1) = r x (1 - x)\nvar x in [0, 1]\nparam r = " #hi " in [" #lo ", " #hi "]\n"

static void
test_cascade(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(LOGISTIC(0.5, 3.56), "r");

    sx_assert_points(diagram, "branch period-doubling period-doubling period-doubling");
    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 3, 1e-9);
    g_assert_cmpint(
        sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 1 + sqrt(6), 1e-9)->side, ==, 1);
    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 3.5440903596, 1e-9);
    g_assert_nonnull(sx_test_cycle_branch(diagram, 2));
    g_assert_null(sx_test_cycle_branch(diagram, 3));
}

/* The first orbits of the cascade lie outside the range. */
static void
test_zoomed_cascade(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(LOGISTIC(3.5685, 3.5699), "r");

    sx_assert_points(diagram, "period-doubling period-doubling period-doubling");
    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 3.5698912594, 1e-9);
}

static void
test_window(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(LOGISTIC(3.8, 3.845), "r");
    const SxBifurcation *fold =
        sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 1 + sqrt(8), 1e-9);

    sx_assert_points(diagram, "cycle-fold period-doubling");
    g_assert_true(fold->attracting && fold->side == 1 && fold->solution->period == 3);
}

/* The orbit of period 2 is born at a doubling, and ends at another. */
static void
test_bubble(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x(t + 1) = (3.2 - c^2) x (1 - x)\nvar x in [0, 1]\nparam c = 0 in [-1, 1]", "c");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    sx_assert_points(diagram, "period-doubling period-doubling");
    g_assert_null(sx_test_cycle_branch(diagram, 1));
    for (guint side = 0; side < 2; side++) {
        g_assert_cmpint(branch->ends[side], ==, SX_BRANCH_END_PERIOD_DOUBLING);
        sx_assert_close(fabs(sx_branch_end_sample(branch, side)->value), sqrt(0.2), 1e-7);
    }
}

/* The resident has the mean r on its cycle, so y invades that at s = r/2. */
static void
test_invasion_of_cycle(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x(t + 1) = x exp(2.2 - x - y/2)\ny(t + 1) = y exp(s - y - x/2)\n"
                        "param s = 1 in [0.9, 1.2]",
                        "s");
    guint count = 0;

    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);

        count += point->type == SX_BIFURCATION_BRANCH && point->solution->period == 2 &&
                 point->invader == 1 && fabs(point->value - 1.1) < 1e-8;
    }
    g_assert_cmpuint(count, ==, 1);
}

/* x(t + 1) = c + b x(t − 1) − x² has the determinant −b, and the trace −2x. */
static void
test_curves(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "x(t + 1) = c + b y - x^2\ny(t + 1) = x\nvar x in [-4, 4]\nvar y in [-4, 4]\n"
        "param c = 0 in [-1.2, 0.7], b = 0 in [-1.1, 0.2]");
    SxSweep sweeps[] = {sx_test_sweep(system, "c"), sx_test_sweep(system, "b")};
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(system, sweeps, NULL);
    guint counts[SX_BIFURCATION_TORUS + 1] = {0};

    for (guint k = 0; k < set->loci->len; k++) {
        const SxLocus *locus = set->loci->pdata[k];

        for (guint i = 0; i < locus->samples->len; i++) {
            const SxLocusSample *sample = sx_locus_sample(locus, i);
            double c = sample->values[0], b = sample->values[1];

            if (locus->type == SX_BIFURCATION_TORUS)
                g_assert_cmpfloat_with_epsilon(b, -1, 1e-8);
            else if (fabs(sample->state[0] - sample->state[1]) < 1e-9)
                g_assert_cmpfloat_with_epsilon(
                    c, (locus->type == SX_BIFURCATION_FOLD ? -0.25 : 0.75) * (1 - b) * (1 - b),
                    1e-8);
        }
        counts[locus->type]++;
    }
    g_assert_cmpuint(counts[SX_BIFURCATION_FOLD], ==, 1);
    g_assert_cmpuint(counts[SX_BIFURCATION_PERIOD_DOUBLING], >=, 1);
    g_assert_cmpuint(counts[SX_BIFURCATION_TORUS], >=, 1);

    const SxCodim2Point *resonance = sx_bifurcation_set_point(set, 0);
    g_assert_cmpint(resonance->type, ==, SX_CODIM2_RESONANCE_1);
    g_assert_cmpfloat_with_epsilon(resonance->sample->values[0], -1, 1e-8);
}

static void
test_orbit_diagram(gconstpointer unused)
{
    g_autoptr(SxSystem) system = sx_test_system(LOGISTIC(3.1, 3.4) "twice = 2 x\norbit x = 0.2");
    SxOrbitDiagramView view = {sx_test_sweep(system, "r"), 1, TRUE};
    g_autoptr(SxOrbitDiagram) diagram =
        sx_orbit_diagram_new(system, view, (SxOrbitDiagramSize){70, 2, 500, 10, 10}, 0, NULL);

    for (guint run = 0; run < 140; run++) {
        double r = sx_orbit_diagram_value(diagram, run / 2);

        g_assert_cmpuint(sx_orbit_diagram_count(diagram, run), ==, 10);
        sx_assert_close(pow(10, sx_orbit_diagram_height(diagram, run, 3)) +
                            pow(10, sx_orbit_diagram_height(diagram, run, 4)),
                        2 * (r + 1) / r, 1e-6);
    }
}

static void
test_zoomed_orbit_diagram(void)
{
    g_autoptr(SxSystem) system = sx_test_system(LOGISTIC(3.99, 4.01) "orbit x = 0.2");
    SxOrbitDiagramView view = {sx_test_sweep(system, "r"), 0, FALSE, TRUE, {0.4, 0.45}};
    g_autoptr(SxOrbitDiagram) diagram =
        sx_orbit_diagram_new(system, view, (SxOrbitDiagramSize){2, 1, 500, 50, 9000}, 0, NULL);

    g_assert_cmpuint(sx_orbit_diagram_count(diagram, 0), ==, 50);
    g_assert_cmpuint(sx_orbit_diagram_count(diagram, 1), ==, 0);
    g_assert_true(diagram->covered.lo >= 0.4 && diagram->covered.hi <= 0.45 + 1e-7);
}

/* The multipliers or eigenvalues of an extinct population's stages cross too, but what is born
 * there has negative numbers. */
static void
test_extinct_branch(void)
{
    g_autoptr(SxDiagram) lagged = sx_test_equilibria(
        "N(t + 1) = 0.8 N + r N(t - 3) exp(-N(t - 3)/1e5)\nparam r = 3 in [0, 10]\n", "r");
    g_autoptr(SxDiagram) staged =
        sx_test_equilibria("a' = r e/(1 + e) - a\nb' = a - b\nc' = b - c\nd' = c - d\ne' = d - e\n"
                           "param r = 2 in [0, 400]\n",
                           "r");

    sx_assert_points(lagged, "branch torus");
    g_assert_cmpfloat(sx_bifurcation_get_state(sx_diagram_point(lagged, 1))[0], >, 1e5);
    sx_assert_points(staged, "branch");
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/map-branches/cascade", test_cascade);
    g_test_add_func("/map-branches/zoomed-cascade", test_zoomed_cascade);
    g_test_add_func("/map-branches/window", test_window);
    g_test_add_func("/map-branches/bubble", test_bubble);
    g_test_add_func("/map-branches/invasion-of-cycle", test_invasion_of_cycle);
    g_test_add_func("/map-branches/curves", test_curves);
    sx_test_add_for_vectors("/map-branches/orbit-diagram", NULL, test_orbit_diagram);
    g_test_add_func("/map-branches/zoomed-orbit-diagram", test_zoomed_orbit_diagram);
    g_test_add_func("/map-branches/extinct-branch", test_extinct_branch);
    return g_test_run();
}
