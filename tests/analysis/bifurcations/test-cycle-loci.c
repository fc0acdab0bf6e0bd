#include "analysis/bifurcations/bifurcation-set.h"
#include "diagrams.h"

/* The unit circle, with the deviations u and z from it moving by U and Z. */
#define ROUND_A_CIRCLE(U, Z)                                                                       \
    "r = sqrt(x^2 + y^2)\nu = r - 1\nc = x/r\ns = y/r\nQ = 4 (u^2 + z^2)\nmu = a - b^2\nU = " U    \
    "\nx' = U c - y\ny' = U s + x\nz' = " Z "\nparam a = -0.1 in [-0.1, 0.1]\n"                    \
    "param b = 0 in [-0.2, 0.2]\n" SQUARE_BOX "var z in [-1, 1]\n"

/* Only until it has a curve of @type, which saves searching the other lines. */
static SxBifurcationSet *
find_until(const char *text, SxBifurcationType type)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxSweep sweeps[] = {sx_test_sweep(system, "a"), sx_test_sweep(system, "b")};
    g_autoptr(SxSetFinder) finder = sx_set_finder_new(system, sweeps);

    for (;;) {
        SxBifurcationSet *set = sx_set_finder_advance(finder, NULL);
        const SxLocus *last = set->loci->len > 0 ? set->loci->pdata[set->loci->len - 1] : NULL;

        if (last && last->type == type && sx_locus_sample(last, 0)->period > 0)
            return set;
        g_assert_cmpfloat(set->progress, <, 1);
        sx_bifurcation_set_unref(set);
    }
}

static const SxLocus *
get_newest(const SxBifurcationSet *set)
{
    return set->loci->pdata[set->loci->len - 1];
}

static void
assert_law(const SxLocus *locus, double (*law)(double a, double b), double error)
{
    g_assert_cmpuint(locus->samples->len, >, 10);
    for (guint k = 0; k < locus->samples->len; k++) {
        const double *values = sx_locus_sample(locus, k)->values;

        g_assert_cmpfloat_with_epsilon(law(values[0], values[1]), 0, error);
    }
}

static void
assert_ends(const SxLocus *locus, SxBranchEnd one, SxBranchEnd other)
{
    g_assert_cmpint(MIN(locus->ends[0], locus->ends[1]), ==, MIN(one, other));
    g_assert_cmpint(MAX(locus->ends[0], locus->ends[1]), ==, MAX(one, other));
}

static guint
count_points(const SxBifurcationSet *set, SxCodim2Type type, double a, double b, double distance)
{
    guint count = 0;

    for (guint k = 0; k < set->codim2_points->len; k++) {
        const SxCodim2Point *point = sx_bifurcation_set_point(set, k);

        count += point->type == type &&
                 hypot(point->sample->values[0] - a, point->sample->values[1] - b) < distance;
    }
    return count;
}

static double
discriminant(double a, double b)
{
    return b * b + 4 * a;
}

static void
test_folds_from_bautin(void)
{
    g_autoptr(SxBifurcationSet) set = find_until(
        "R = x^2 + y^2\nG = a + b R - R^2\nx' = G x - y\ny' = G y + x\nparam a = 0.1 in [-1, 1]\n"
        "param b = 1 in [-1, 1.5]\n",
        SX_BIFURCATION_CYCLE_FOLD);

    assert_law(get_newest(set), discriminant, 1e-6);
    assert_ends(get_newest(set), SX_BRANCH_END_HOPF, SX_BRANCH_END_RANGE);
    sx_assert_close(sx_locus_sample(get_newest(set), 5)->period, 2 * G_PI, 1e-7);
}

static double
semicubical(double a, double b)
{
    return 27 * a * a - 4 * b * b * b;
}

static void
test_cusp_of_cycles(void)
{
    g_autoptr(SxBifurcationSet) set =
        find_until("u = x^2 + y^2 - 2\nG = a + b u - u^3\nx' = G x - y\ny' = G y + x\n"
                   "param a = 0 in [-0.2, 0.2]\nparam b = 0.3 in [-0.1, 0.5]\n" SQUARE_BOX,
                   SX_BIFURCATION_CYCLE_FOLD);

    assert_law(get_newest(set), semicubical, 1e-6);
    g_assert_cmpuint(set->codim2_points->len, ==, 1);
    g_assert_cmpuint(count_points(set, SX_CODIM2_CYCLE_CUSP, 0, 0, 1e-5), ==, 1);
}

static double
parabola(double a, double b)
{
    return a - b * b;
}

static void
test_doublings(void)
{
    g_autoptr(SxBifurcationSet) set =
        find_until(ROUND_A_CIRCLE("((mu - 1)/2 - Q) u + (mu + 1)/2*(c u + s z) - z/2",
                                  "((mu - 1)/2 - Q) z + (mu + 1)/2*(s u - c z) + u/2"),
                   SX_BIFURCATION_PERIOD_DOUBLING);

    assert_law(get_newest(set), parabola, 1e-6);
    assert_ends(get_newest(set), SX_BRANCH_END_RANGE, SX_BRANCH_END_RANGE);
    g_assert_true(sx_locus_sample(get_newest(set), 3)->attracting);
}

/* The deviations turn at the rate √(b + 0.1), and not at all below that. */
static void
test_tori_end_at_a_resonance(void)
{
    g_autoptr(SxBifurcationSet) set = find_until(
        ROUND_A_CIRCLE("(mu - Q) u - 0.3 (b + 0.1) z", "(mu - Q) z + u"), SX_BIFURCATION_TORUS);

    assert_law(get_newest(set), parabola, 1e-6);
    assert_ends(get_newest(set), SX_BRANCH_END_RANGE, SX_BRANCH_END_RESONANCE);
    g_assert_cmpuint(count_points(set, SX_CODIM2_RESONANCE_1, 0.01, -0.1, 1e-4), ==, 1);
}

static double
circle(double a, double b)
{
    return a * a + b * b - 0.25;
}

/* The mean of x² on the cycle is 1/2. */
static void
test_closed_curve_of_invasions(void)
{
    g_autoptr(SxBifurcationSet) set = find_until(
        "G = 1 - x^2 - y^2\nx' = G x - y\ny' = G y + x\nz' = z (a^2 + b^2 + x^2 - 0.75 - z)\n"
        "param a = 0 in [-0.7, 0.7]\nparam b = 0 in [-0.7, 0.7]\nvar z in [0, 1]\n" SQUARE_BOX,
        SX_BIFURCATION_BRANCH);

    assert_law(get_newest(set), circle, 1e-6);
    assert_ends(get_newest(set), SX_BRANCH_END_CLOSED, SX_BRANCH_END_CLOSED);
    g_assert_cmpint(get_newest(set)->invader, ==, 2);
}

/* The cycle is the level H = a − b², which holds the saddle where that is 0. */
static void
test_exact_saddle_loops(void)
{
    g_autoptr(SxBifurcationSet) set =
        find_until("H = y^2/2 - x^2/2 + x^3/3\nx' = y\ny' = x - x^2 - y (H - a + b^2)\n"
                   "param a = -0.1 in [-0.2, 0.2]\nparam b = 0 in [-0.4, 0.4]\n" SQUARE_BOX,
                   SX_BIFURCATION_HOMOCLINIC);

    assert_law(get_newest(set), parabola, 1e-6);
    assert_ends(get_newest(set), SX_BRANCH_END_RANGE, SX_BRANCH_END_RANGE);
}

/* Likewise, but the level holds two saddles. */
static void
test_heteroclinic_loops(void)
{
    g_autoptr(SxBifurcationSet) set =
        find_until("H = y^2/2 + x^2/2 - x^4/4 - 1/4\nx' = y\ny' = x^3 - x - y (H - a + b^2)\n"
                   "param a = -0.1 in [-0.3, 0.2]\nparam b = 0 in [-0.4, 0.4]\n" SQUARE_BOX,
                   SX_BIFURCATION_HOMOCLINIC);

    assert_law(get_newest(set), parabola, 1e-6);
    g_assert_cmpint(sx_locus_sample(get_newest(set), 5)->loop, ==, SX_LOOP_HETEROCLINIC);
}

/* One curve of loops joins the two Bogdanov–Takens points, and runs along the folds twice. The
 * folds of cycles lead from the Bautin point to the loop whose saddle has the trace 0. */
static void
test_bazykin(void)
{
    g_autoptr(SxBifurcationSet) set =
        find_until("x' = x - x y/(1 + a x) - 0.01 x^2\ny' = -y + x y/(1 + a x) - b y^2\n"
                   "param a = 0.3 in [0, 1]\nparam b = 0.2 in [0, 0.3]\n",
                   SX_BIFURCATION_CYCLE_FOLD);
    const SxLocus *loops = set->loci->pdata[set->loci->len - 2];

    g_assert_cmpint(loops->type, ==, SX_BIFURCATION_HOMOCLINIC);
    assert_ends(loops, SX_BRANCH_END_BOGDANOV_TAKENS, SX_BRANCH_END_BOGDANOV_TAKENS);
    assert_ends(get_newest(set), SX_BRANCH_END_HOPF, SX_BRANCH_END_HOMOCLINIC);
    g_assert_cmpuint(count_points(set, SX_CODIM2_SADDLE_NODE_LOOP, 0, 0, INFINITY), ==, 4);
    g_assert_cmpuint(count_points(set, SX_CODIM2_NEUTRAL_SADDLE, 0, 0, INFINITY), ==, 1);
    for (guint k = 0; k < set->codim2_points->len; k++) {
        const SxCodim2Point *point = sx_bifurcation_set_point(set, k);
        double a = point->sample->values[0], b = point->sample->values[1];
        double x = point->sample->state[0], y = point->sample->state[1], q = 1 + a * x;
        double diagonal[] = {x * (a * y / (q * q) - 0.01), -b * y};

        /* The state is the point of a long cycle that is nearest to the saddle. */
        if (point->type == SX_CODIM2_NEUTRAL_SADDLE)
            g_assert_cmpfloat_with_epsilon(diagonal[0] / diagonal[1], -1, 0.01);
        if (point->type == SX_CODIM2_SADDLE_NODE_LOOP)
            g_assert_cmpfloat_with_epsilon(diagonal[0] * diagonal[1] * q * q * q / (x * y), -1,
                                           0.03);
    }
}

#define MORRIS_LECAR(rate)                                                                         \
    "V' = (a - 2 (V + 60) - 8 w (V + 84) - 2 (1 + tanh((V + 1.2)/18)) (V - 120))/20\n"             \
    "w' = (" rate ") (0.5 (1 + tanh((V - 12)/17.4)) - w) cosh((V - 12)/34.8)\n"                    \
    "var V in [-80, 60]\nvar w in [0, 0.6]\nparam a = 40 in [0, 130]\n"

/* By SciPy, the orbit that leaves the saddle-node returns along its strong manifold at the rate
 * 0.1942313. Just above, the loop is a saddle's, however near the fold it runs. */
static void
test_saddle_node_loop(void)
{
    g_autoptr(SxBifurcationSet) crossing =
        find_until(MORRIS_LECAR("b") "param b = 0.2 in [0.18, 0.21]\n", SX_BIFURCATION_HOMOCLINIC);
    g_autoptr(SxBifurcationSet) passing = find_until(
        MORRIS_LECAR("0.19425 + b^2") "param b = 0 in [-0.1, 0.1]\n", SX_BIFURCATION_HOMOCLINIC);

    g_assert_cmpuint(crossing->codim2_points->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(sx_bifurcation_set_point(crossing, 0)->sample->values[1],
                                   0.1942313, 5e-6);
    g_assert_cmpuint(passing->codim2_points->len, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/cycle-loci/folds-from-bautin", test_folds_from_bautin);
    g_test_add_func("/analysis/cycle-loci/cusp-of-cycles", test_cusp_of_cycles);
    g_test_add_func("/analysis/cycle-loci/doublings", test_doublings);
    g_test_add_func("/analysis/cycle-loci/tori-end-at-a-resonance", test_tori_end_at_a_resonance);
    g_test_add_func("/analysis/cycle-loci/closed-curve-of-invasions",
                    test_closed_curve_of_invasions);
    g_test_add_func("/analysis/cycle-loci/exact-saddle-loops", test_exact_saddle_loops);
    g_test_add_func("/analysis/cycle-loci/heteroclinic-loops", test_heteroclinic_loops);
    g_test_add_func("/analysis/cycle-loci/bazykin", test_bazykin);
    g_test_add_func("/analysis/cycle-loci/saddle-node-loop", test_saddle_node_loop);
    return g_test_run();
}
