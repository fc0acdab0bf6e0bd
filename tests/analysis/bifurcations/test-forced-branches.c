/* The forced solutions that collocation follows. */
#include "analysis/bifurcations/bifurcation-set.h"
#include "diagrams.h"

/* The solution is (cos wt + w sin wt)/(1 + w²), also where the parameter moves the period. */
static void
test_frequency_response(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = -x + cos(w t)\nq = x - cos(w t)\nparam w = 1 in [0.2, 5]\n"
                        "var x in [-2, 2]\n",
                        "w");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    g_assert_cmpuint(diagram->branches->len, ==, 1);
    g_assert_true(branch->ends[0] == SX_BRANCH_END_RANGE && branch->ends[1] == SX_BRANCH_END_RANGE);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);
        double w = sample->value;

        g_assert_cmpint(sample->stability, ==, SX_STABLE);
        sx_assert_close(sample->period, 2 * G_PI / w, 1e-12);
        g_assert_cmpfloat_with_epsilon(sample->coordinates[0], 1 / (1 + w * w), 1e-6);
        g_assert_cmpfloat_with_epsilon(sample->extents[0].max, 1 / hypot(1, w), 1e-6);
        g_assert_cmpfloat_with_epsilon(sample->extents[1].max, w / hypot(1, w), 1e-4);
    }
}

/* In the turning frame this is z' = (1 + iv − |z|²) z + 0.1. Between the folds the solution changes
 * its phase and hardly its shape. There R = |z|² has R ((1 − R)² + v²) = 0.01, with v extreme. */
static void
test_entrainment(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "R = x^2 + y^2\nx' = (1 - R) x - (1 + v) y + 0.1 cos(t)\n"
        "y' = (1 - R) y + (1 + v) x + 0.1 sin(t)\nparam v = 0 in [-0.2, 0.2]\n" SQUARE_BOX,
        "v");
    double square = 1;

    for (guint k = 0; k < 20; k++)
        square = 1 - 0.005 / (square * square);

    double edge = sqrt(0.01 / square - (1 - square) * (1 - square));
    sx_assert_points(diagram, "cycle-fold cycle-fold");
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, edge, 1e-8);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, -edge, 1e-8);
}

/* Duffing's oscillator breaks its symmetry three times, with no fold beside any. */
static void
test_pitchforks(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = y\ny' = -0.2 y - x - x^3 + F cos(t)\nparam F = 1 in [0, 26]\n"
                        "var x in [-6, 6]\nvar y in [-12, 12]\n",
                        "F");

    sx_assert_points(diagram, "branch branch cycle-fold cycle-fold branch");
}

/* The first search finds a two-year cycle before its parent, and a four-year one that is about to
 * double. */
static void
test_measles(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("seasonal-seir", "b");
    guint n_biennial = 0;

    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 0.0541726, 2e-7);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 0.0882294, 2e-7);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 0.167155, 2e-6);
    for (guint k = 0; k < diagram->branches->len; k++)
        n_biennial += sx_branch_sample(diagram->branches->pdata[k], 0)->n_forcing_periods == 2;
    g_assert_cmpuint(n_biennial, ==, 1);
}

/* Curves of a subharmonic run far into deep troughs, and must not be lost there. */
static void
test_curves(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "c = beta (1 + b cos(2 pi t))\nS' = 0.02 - c S I - 0.02 S\nI' = c S I - 73.02 I\n"
        "param b = 0.05 in [0.01, 0.15]\nparam beta = 1250 in [500, 1600]\n"
        "var S in [0, 1]\nvar I in [0, 0.01]\norbit S = 0.06, I = 2.5e-4\n");
    SxSweep sweeps[] = {sx_test_sweep(system, "b"), sx_test_sweep(system, "beta")};
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(system, sweeps, NULL);

    g_assert_cmpuint(set->loci->len, >=, 4);
    for (guint k = 0; k < 2 * set->loci->len; k++)
        g_assert_false(sx_branch_end_is_failure(((SxLocus *)set->loci->pdata[k / 2])->ends[k % 2]));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/forced-branches/frequency-response", test_frequency_response);
    g_test_add_func("/forced-branches/entrainment", test_entrainment);
    g_test_add_func("/forced-branches/pitchforks", test_pitchforks);
    g_test_add_func("/forced-branches/measles", test_measles);
    g_test_add_func("/forced-branches/curves", test_curves);
    return g_test_run();
}
