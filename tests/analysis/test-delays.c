/* Equilibria, cycles and bifurcations of delay equations. */
#include "analysis/attractors/classifier.h"
#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/cycles/cycles.h"
#include "base/setup.h"
#include "support/support.h"

#define HUTCHINSON "N' = r N (1 - N(t - tau))\norbit N = 0.5\n"

typedef struct {
    SxSystem *system;
    SxSearch search;
    GPtrArray *equilibria;
} Model;

static Model
model_open(const char *text)
{
    SxSystem *system = sx_test_system(text);
    Model self = {system, {system, sx_system_get_box(system)}};

    self.equilibria = sx_equilibria_find(&self.search, NULL);
    return self;
}

static void
model_clear(Model *self)
{
    g_ptr_array_unref(self->equilibria);
    sx_system_unref(self->system);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Model, model_clear)

/* Branch @k of Lambert's function, by Newton's method on w + ln w = ln z + 2πik. */
static double complex
lambert(double complex z, int k)
{
    double complex target = clog(z) + CMPLX(0, 2 * G_PI * k), w = target - clog(target);

    for (guint i = 0; i < 50; i++)
        w -= (w + clog(w) - target) / (1 + 1 / w);
    return w;
}

/* The roots of x' = −a x − b x(t − τ) are W(−b τ exp(a τ))/τ − a. */
static void
test_roots(void)
{
    static const double cases[][3] = {{0, 2, 1}, {5e-3, 3e-3, 400}, {2e4, 3e5, 1e-4}, {-1, 4, 0.3}};

    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        double a = cases[c][0], b = cases[c][1], tau = cases[c][2];
        g_autofree char *text = g_strdup_printf("x' = -(%.9g) x - %.9g x(t - %.9g)", a, b, tau);
        g_auto(Model) model = model_open(text);
        const SxEquilibrium *origin = model.equilibria->pdata[0];

        g_assert_cmpuint(origin->n_eigenvalues, ==, 10);
        for (int k = 0; k < 5; k++) {
            double complex root = lambert(-b * tau * exp(a * tau), k) / tau - a;

            g_assert_cmpfloat(cabs(origin->eigenvalues[2 * k] - root), <, 1e-9 * cabs(root));
        }
    }
}

static void
test_types(void)
{
    static const struct {
        const char *text;
        SxEquilibriumType type;
        guint n_roots; /* 0 for any number */
    } cases[] = {
        {"x' = -0.3 x(t - 1)", SX_EQUILIBRIUM_STABLE_NODE},
        {"x' = -0.4 x(t - 1)", SX_EQUILIBRIUM_STABLE_FOCUS},
        {"x' = -x(t - pi/2)", SX_EQUILIBRIUM_CENTER},
        {"x' = -x(t - pi/2) - x^3", SX_EQUILIBRIUM_STABLE_FOCUS},
        {"x' = -x(t - 0) + y\ny' = y", SX_EQUILIBRIUM_SADDLE, 2},
        /* The delayed term has no linear part, so there are no other roots. */
        {"x' = -1e6 x + x(t - 3)^3\nvar x in [-1, 1]", SX_EQUILIBRIUM_STABLE_NODE, 1},
        /* Only a resonance far above the first roots is unstable. */
        {"x' = y\ny' = -1e4 x - 0.1 y + 30 x(t - 3)", SX_EQUILIBRIUM_UNSTABLE_FOCUS},
    };

    for (gsize k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_auto(Model) model = model_open(cases[k].text);
        const SxEquilibrium *origin = model.equilibria->pdata[0];

        g_test_message("%s", cases[k].text);
        g_assert_cmpint(origin->type, ==, cases[k].type);
        if (cases[k].n_roots > 0)
            g_assert_cmpuint(origin->n_eigenvalues, ==, cases[k].n_roots);
    }
}

/* With immunity for a fixed time w, R is the integral of the recoveries over that time. */
static void
test_conserved_integral(void)
{
    g_auto(Model) model = model_open("S' = -0.5 S I + 0.2 I(t - w)\nI' = 0.5 S I - 0.2 I\n"
                                     "R' = 0.2 I - 0.2 I(t - w)\nparam w = 10\n"
                                     "orbit S = 0.99, I = 0.01, I(t - w) = 0");
    const SxEquilibrium *endemic = model.equilibria->pdata[0];

    sx_assert_close(endemic->state[1], 0.6 / (1 + 0.2 * 10), 1e-10);
    g_assert_true(sx_equilibrium_is_stable(endemic));
}

static const SxSummary *
get_turn(const GPtrArray *cycles)
{
    g_assert_cmpuint(cycles->len, ==, 1);
    return sx_orbit_get_summary(((const SxCycle *)cycles->pdata[0])->orbit);
}

static void
test_cycles(void)
{
    /* Kaplan and Yorke: an odd feedback with one delay has a cycle of exactly four delays. */
    g_auto(Model) odd = model_open("x' = -2.5 tanh(x(t - 1))");
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&odd.search, odd.equilibria, NULL);
    sx_assert_close(get_turn(cycles)->time, 4, 1e-7);

    g_auto(Model) relay = model_open("x' = -sign(x(t - 3))\norbit x = 1");
    g_autoptr(GPtrArray) triangles = sx_cycles_find(&relay.search, relay.equilibria, NULL);
    sx_assert_close(get_turn(triangles)->variables[0].max, 3, 1e-7);

    /* Just past the Hopf point the amplitude is √(40 ε/(3π − 2)), and orbits barely approach it. */
    g_auto(Model) near = model_open(HUTCHINSON "r = pi/2 + 2e-4\ntau = 1");
    g_autoptr(GPtrArray) small = sx_cycles_find(&near.search, near.equilibria, NULL);
    const SxVariableSummary *swing = get_turn(small)->variables;
    sx_assert_close((swing->max - swing->min) / 2, sqrt(40 * 2e-4 / (3 * G_PI - 2)), 1e-2);

    static const char *const without[] = {
        "x' = -x(t - pi/2)\norbit x = 1", HUTCHINSON "r = pi/2 - 2e-4\ntau = 1",
        "x' = 0.2 x(t - 17)/(1 + x(t - 17)^10) - 0.1 x\norbit x = 1.2"};
    for (gsize k = 0; k < G_N_ELEMENTS(without); k++) {
        g_auto(Model) model = model_open(without[k]);
        g_autoptr(GPtrArray) none = sx_cycles_find(&model.search, model.equilibria, NULL);

        g_assert_cmpuint(none->len, ==, 0);
    }
}

static SxSweep
sweep_slider(const SxSystem *system, guint parameter)
{
    return (SxSweep){parameter, sx_system_get_model(system)->parameters[parameter].range};
}

/* For x' = −a x(t − 1) + c x(t − 1)³, the first Lyapunov coefficient has the sign of −c. */
static void
test_quick_search_keeps_doubling(void)
{
    g_auto(Model) model = model_open("x' = 0.2 x(t - 15)/(1 + x(t - 15)^10) - 0.1 x\n"
                                     "orbit x = 1.2");

    model.search.quick = TRUE;
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&model.search, model.equilibria, NULL);

    /* The equation is odd, so the cycle has a mirror image. */
    g_assert_cmpuint(cycles->len, ==, 2);
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];

        g_assert_cmpfloat(cycle->period, >, 80);
    }
}

static void
test_hopf_points(void)
{
    static const struct {
        const char *text;
        double value;
        SxCriticality criticality;
    } cases[] = {
        {HUTCHINSON "param tau = 1 in [0, 1]\nr = 2", G_PI / 4, SX_CRITICALITY_SUPERCRITICAL},
        {"x' = -a x(t - 1) + x(t - 1)^3\nparam a = 1 in [1, 2]\nvar x in [-0.5, 0.5]", G_PI / 2,
         SX_CRITICALITY_SUPERCRITICAL},
        {"x' = -a x(t - 1) - x(t - 1)^3\nparam a = 1 in [1, 2]", G_PI / 2,
         SX_CRITICALITY_SUBCRITICAL},
    };

    for (gsize k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_system(cases[k].text);
        g_autoptr(SxDiagram) diagram = sx_diagram_new(system, sweep_slider(system, 0), NULL);

        g_assert_cmpuint(diagram->points->len, ==, 1);
        g_assert_cmpint(sx_diagram_point(diagram, 0)->type, ==, SX_BIFURCATION_HOPF);
        g_assert_cmpint(sx_diagram_point(diagram, 0)->criticality, ==, cases[k].criticality);
        sx_assert_close(sx_diagram_point(diagram, 0)->value, cases[k].value, 1e-9);
    }
}

static void
test_branch_of_cycles(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -a tanh(x(t - 1))\nparam a = 2 in [1, 2.5]");
    g_autoptr(SxDiagram) first = sx_diagram_new(system, sweep_slider(system, 0), NULL);
    g_autoptr(SxDiagram) diagram = sx_diagram_with_cycles(first, NULL);

    g_assert_cmpuint(diagram->branches->len, ==, 2);

    const SxBranch *branch = diagram->branches->pdata[1];
    g_assert_cmpint(branch->ends[0], ==, SX_BRANCH_END_HOPF);
    g_assert_cmpint(branch->ends[1], ==, SX_BRANCH_END_RANGE);
    for (guint k = 0; k < branch->samples->len; k++)
        sx_assert_close(sx_branch_sample(branch, k)->period, 4, 1e-6);
}

/* x' = −a x − b x(t − 1) has its first Hopf point where cos ω = −a/b and ω² = b² − a². */
static void
test_hopf_curve(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = -a x - b x(t - 1) - x^3\nparam a = 0 in [-0.5, 1], b = 2 in [1, 3]");
    SxSweep sweeps[] = {sweep_slider(system, 0), sweep_slider(system, 1)};
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(system, sweeps, NULL);

    g_assert_cmpuint(set->loci->len, ==, 1);

    const SxLocus *locus = set->loci->pdata[0];
    g_assert_cmpuint(locus->samples->len, >, 20);
    for (guint k = 0; k < locus->samples->len; k++) {
        const double *p = sx_locus_sample(locus, k)->values;

        sx_assert_close(acos(-p[0] / p[1]), sqrt(p[1] * p[1] - p[0] * p[0]), 1e-8);
        g_assert_true(sx_locus_sample(locus, k)->attracting);
    }
}

static void
test_basins(void)
{
    g_auto(Model) model = model_open("x' = -x + 2 tanh(x(t - 1))");
    g_autoptr(GPtrArray) cycles = g_ptr_array_new();
    g_autoptr(SxClassifier) classifier = sx_classifier_new(&model.search, model.equilibria, cycles);
    guint reached[2];

    /* The past outweighs the start. */
    sx_classifier_classify(classifier, (double[]){0.1, -2, -0.1, 2}, 2, reached, NULL);
    g_assert_cmpfloat(sx_classifier_get_attractor(classifier, reached[0])->state[0], <, -1.9);
    g_assert_cmpfloat(sx_classifier_get_attractor(classifier, reached[1])->state[0], >, 1.9);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/delays/roots", test_roots);
    g_test_add_func("/delays/types", test_types);
    g_test_add_func("/delays/conserved-integral", test_conserved_integral);
    g_test_add_func("/delays/cycles", test_cycles);
    g_test_add_func("/delays/quick-search-keeps-doubling", test_quick_search_keeps_doubling);
    g_test_add_func("/delays/hopf-points", test_hopf_points);
    g_test_add_func("/delays/branch-of-cycles", test_branch_of_cycles);
    g_test_add_func("/delays/hopf-curve", test_hopf_curve);
    g_test_add_func("/delays/basins", test_basins);
    return g_test_run();
}
