#include "analysis/bifurcations/bifurcation-set.h"
#include "diagrams.h"

#define CYCLES_ERROR 1e-6
#define A_AND_B "param a = 0.1 in [-1, 1]\nparam b = 0.5 in [-1, 1.5]\n"

static SxBifurcationSet *
draw_up(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxSweep sweeps[] = {sx_test_sweep(system, "a"), sx_test_sweep(system, "b")};

    return sx_bifurcation_set_new(system, sweeps, NULL);
}

/* That there are @count curves of @type, on all of which @law vanishes. Returns the last. */
static const SxLocus *
assert_curves(const SxBifurcationSet *set, SxBifurcationType type, guint count,
              double (*law)(double a, double b))
{
    const SxLocus *last = NULL;

    for (guint c = 0; c < set->loci->len; c++) {
        const SxLocus *locus = set->loci->pdata[c];

        if (locus->type != type)
            continue;
        for (guint k = 0; k < locus->samples->len; k++) {
            const double *values = sx_locus_sample(locus, k)->values;

            g_assert_cmpfloat_with_epsilon(law(values[0], values[1]), 0,
                                           sx_locus_sample(locus, k)->period > 0 ? CYCLES_ERROR
                                                                                 : 1e-8);
        }
        g_assert_false(sx_branch_end_is_failure(locus->ends[0]));
        g_assert_false(sx_branch_end_is_failure(locus->ends[1]));
        last = locus;
        count--;
    }
    g_assert_cmpuint(count, ==, 0);
    return last;
}

static void
assert_only_codim2_point(const SxBifurcationSet *set, SxCodim2Type type, double a, double b)
{
    g_assert_cmpuint(set->codim2_points->len, ==, 1);

    const SxCodim2Point *codim2 = sx_bifurcation_set_point(set, 0);
    g_assert_cmpint(codim2->type, ==, type);
    g_assert_cmpfloat_with_epsilon(codim2->sample->values[0], a, 1e-7);
    g_assert_cmpfloat_with_epsilon(codim2->sample->values[1], b, 1e-7);
}

static double
semicubical(double a, double b)
{
    return 27 * a * a - 4 * b * b * b;
}

static double
parabola(double a, double b)
{
    return 4 * a - b * b;
}

static double
b_axis(double a, double b)
{
    return a;
}

static double
both_axes(double a, double b)
{
    return a * (b - 0.2);
}

static double
circle(double a, double b)
{
    return a * a + b * b - 0.25;
}

/* On the line a = 0 the cusp is a pitchfork, which must not start a curve. */
static void
test_cusp(void)
{
    g_autoptr(SxBifurcationSet) set = draw_up(
        "x' = a + b x - x^3\nparam a = 0 in [-1, 1]\nparam b = 0.5 in [-1, 2]\nvar x in [-2, 2]\n");

    g_assert_cmpuint(set->loci->len, ==, 1);
    assert_curves(set, SX_BIFURCATION_FOLD, 1, semicubical);
    assert_only_codim2_point(set, SX_CODIM2_CUSP, 0, 0);
}

static void
check_bogdanov_takens(const char *text)
{
    g_autoptr(SxBifurcationSet) set = draw_up(text);
    const SxLocus *hopf = assert_curves(set, SX_BIFURCATION_HOPF, 1, b_axis);

    assert_curves(set, SX_BIFURCATION_FOLD, 1, parabola);
    assert_only_codim2_point(set, SX_CODIM2_BOGDANOV_TAKENS, 0, 0);
    g_assert_true(hopf->ends[0] == SX_BRANCH_END_BOGDANOV_TAKENS ||
                  hopf->ends[1] == SX_BRANCH_END_BOGDANOV_TAKENS);
    for (guint k = 0; k < hopf->samples->len; k++) {
        g_assert_cmpfloat(sx_locus_sample(hopf, k)->values[1], <, 1e-8);
        g_assert_cmpint(sx_locus_sample(hopf, k)->criticality, ==, SX_CRITICALITY_SUPERCRITICAL);
    }
}

static void
test_bogdanov_takens(void)
{
    check_bogdanov_takens("x' = y\ny' = a + b x + x^2 - x y\n" A_AND_B SQUARE_BOX);
    check_bogdanov_takens(
        "x' = y\ny' = a + b x + x^2 - x y\nz' = x + y - 3 z\nvar z in [-2, 2]\n" A_AND_B
            SQUARE_BOX);
}

static void
test_bautin(void)
{
    g_autoptr(SxBifurcationSet) set =
        draw_up("R = x^2 + y^2\nG = a + (b - 0.3) R - R^2\nx' = G x - y\ny' = G y + x\n" A_AND_B
                    SQUARE_BOX);
    const SxLocus *hopf = assert_curves(set, SX_BIFURCATION_HOPF, 1, b_axis);

    assert_only_codim2_point(set, SX_CODIM2_BAUTIN, 0, 0.3);
    for (guint k = 0; k + 1 < hopf->samples->len; k++) {
        const SxLocusSample *sample = sx_locus_sample(hopf, k);

        g_assert_cmpint(sample->criticality, ==,
                        sample->values[1] + sx_locus_sample(hopf, k + 1)->values[1] < 0.6
                            ? SX_CRITICALITY_SUPERCRITICAL
                            : SX_CRITICALITY_SUBCRITICAL);
    }
}

/* As an invasion, and as a crossing that the equations do not show. The curve turns all round. */
static void
test_closed_curves_of_branch_points(void)
{
    static const char *const texts[] = {
        "x' = x (a^2 + b^2 - 0.25 - x)\ny' = x - y\n" A_AND_B SQUARE_BOX,
        "u = x - 0.3 a\nx' = u (a^2 + b^2 - 0.25) - u^2\ny' = x - y\n" A_AND_B SQUARE_BOX,
        "u = x - 0.3 a\nx' = y - x\ny' = x - y + u (a^2 + b^2 - 0.25) - u^3\n" A_AND_B SQUARE_BOX,
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxBifurcationSet) set = draw_up(texts[k]);
        const SxLocus *locus = assert_curves(set, SX_BIFURCATION_BRANCH, 1, circle);

        g_assert_cmpint(locus->ends[1], ==, SX_BRANCH_END_CLOSED);
        g_assert_true(sx_locus_sample(locus, 0)->attracting);
        g_assert_cmpuint(set->codim2_points->len, ==, 0);
    }
}

/* The coefficient of the Hopf curve has a pole there, which is no Bautin point. */
static void
test_zero_hopf(void)
{
    g_autoptr(SxBifurcationSet) set =
        draw_up("x' = (b + z) x - y\ny' = (b + z) y + x\nz' = a - z^2 - x^2 - y^2\nvar z in [-2, "
                "2]\n" A_AND_B SQUARE_BOX);

    assert_curves(set, SX_BIFURCATION_FOLD, 1, b_axis);
    assert_only_codim2_point(set, SX_CODIM2_ZERO_HOPF, 0, 0);
}

static void
test_double_hopf(void)
{
    g_autoptr(SxBifurcationSet) set =
        draw_up("x' = a x - y - x^3\ny' = x\nu' = (b - 0.2) u - 3 v - u^3\nv' = u\nvar u in [-1, "
                "1]\nvar v in [-1, 1]\n" A_AND_B SQUARE_BOX);

    assert_curves(set, SX_BIFURCATION_HOPF, 2, both_axes);
    assert_curves(set, SX_BIFURCATION_TORUS, 2, both_axes);
    assert_only_codim2_point(set, SX_CODIM2_DOUBLE_HOPF, 0, 0.2);
}

static void
test_cancelled(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = a + b x - x^3\n" A_AND_B);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    SxSweep sweeps[] = {sx_test_sweep(system, "a"), sx_test_sweep(system, "b")};

    g_cancellable_cancel(cancellable);
    g_assert_null(sx_bifurcation_set_new(system, sweeps, &(SxMonitor){cancellable}));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/bifurcation-set/cusp", test_cusp);
    g_test_add_func("/analysis/bifurcation-set/bogdanov-takens", test_bogdanov_takens);
    g_test_add_func("/analysis/bifurcation-set/bautin", test_bautin);
    g_test_add_func("/analysis/bifurcation-set/closed-curves-of-branch-points",
                    test_closed_curves_of_branch_points);
    g_test_add_func("/analysis/bifurcation-set/zero-hopf", test_zero_hopf);
    g_test_add_func("/analysis/bifurcation-set/double-hopf", test_double_hopf);
    g_test_add_func("/analysis/bifurcation-set/cancelled", test_cancelled);
    return g_test_run();
}
