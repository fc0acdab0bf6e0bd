/* What is found in a map at one set of parameter values. */
#include "analysis/attractors/classifier.h"
#include "analysis/attractors/lyapunov.h"
#include "analysis/bifurcations/regimes/regime.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/manifolds.h"
#include "analysis/noise/invasion.h"
#include "analysis/theory/invariance.h"
#include "findings.h"

#define LOGISTIC(r) "x(t + 1) = r x (1 - x)\nparam r = " #r "\n"
#define HENON "x(t + 1) = 1 - a x^2 + y\ny(t + 1) = b x\nparam a = 1.4, b = 0.3\n"

static const SxEquilibrium *
equilibrium_of(const Findings *found, guint index)
{
    return found->equilibria->pdata[index];
}

static void
test_fixed_points(void)
{
    g_auto(Findings) henon = find_equilibria(sx_test_ranged_system(HENON));
    g_auto(Findings) lagged = find_equilibria(
        sx_test_ranged_system("N(t + 1) = N exp(r (1 - N(t - 1)/K))\nparam r = 0.8, K = 2e9"));
    g_auto(Findings) flip = find_equilibria(sx_test_ranged_system(LOGISTIC(3)));

    g_assert_cmpuint(henon.equilibria->len, ==, 2);
    for (guint k = 0; k < 2; k++) {
        const SxEquilibrium *saddle = equilibrium_of(&henon, k);
        double x = (-0.7 + (k ? 1 : -1) * sqrt(0.49 + 5.6)) / 2.8;

        g_assert_cmpint(saddle->type, ==, SX_EQUILIBRIUM_SADDLE);
        sx_assert_close(saddle->state[0], x, 1e-12);
        sx_assert_close(creal(saddle->eigenvalues[0]),
                        -1.4 * x - copysign(sqrt(1.96 * x * x + 0.3), x), 1e-12);
    }
    g_assert_cmpint(equilibrium_of(&lagged, 1)->type, ==, SX_EQUILIBRIUM_STABLE_FOCUS);
    sx_assert_close(cabs(equilibrium_of(&lagged, 1)->eigenvalues[0]), sqrt(0.8), 1e-12);
    g_assert_cmpint(equilibrium_of(&flip, 1)->type, ==, SX_EQUILIBRIUM_DEGENERATE);
}

/* At r = 4 the multiplier of each orbit of period p is ±2^p. */
static void
test_unstable_cycles(void)
{
    g_auto(Findings) found = find_cycles(sx_test_ranged_system(LOGISTIC(4) "var x in [0, 1]"));
    static const double periods[] = {2, 3, 3, 4, 4, 4};

    g_assert_cmpuint(found.cycles->len, ==, G_N_ELEMENTS(periods));
    for (guint k = 0; k < found.cycles->len; k++) {
        const SxCycle *cycle = found.cycles->pdata[k];

        g_assert_cmpfloat(cycle->period, ==, periods[k]);
        g_assert_false(cycle->stable);
        sx_assert_close(cabs(cycle->multipliers[0]), exp2(periods[k]), 1e-9);
    }
}

static void
test_regimes(void)
{
    static const char *const cases[][2] = {
        {LOGISTIC(0.9), "equilibrium without x"},
        {LOGISTIC(2.999), "equilibrium"},
        {LOGISTIC(3.001), "period 2"},
        {LOGISTIC(3.835), "period 3"},
        {LOGISTIC(3.568), "period 9 or more"},
        {LOGISTIC(3.9), "chaos"},
        {LOGISTIC(4.5) "var x in [0, 1]", "escape"},
        {"x(t + 1) = 2.2 x - x^3", "2 cycles of period 2"},
        {"N(t + 1) = N exp(2.3 (1 - N/K))\nparam K = 1e-9", "period 2"},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxSystem) system = sx_test_ranged_system(cases[k][0]);
        g_autoptr(SxRegime) regime = sx_regime_find(&(SxSearch){system, sx_system_get_box(system)});
        g_autofree char *description = sx_regime_describe(regime, sx_system_get_model(system));

        g_assert_cmpstr(description, ==, cases[k][1]);
    }
}

/* For 1/N the map is linear, with the factor 1/2 a step. */
static void
test_seasons(void)
{
    g_auto(Findings) found = find_cycles(sx_test_ranged_system(
        "N(t + 1) = 2 N/(1 + N/(100 + 50 sin(2 pi t/5)))\nperiod 5\norbit N = 10"));
    const SxCycle *cycle = found.cycles->pdata[found.cycles->len - 1];

    g_assert_true(cycle->stable);
    g_assert_cmpfloat(cycle->period, ==, 5);
    sx_assert_close(creal(cycle->multipliers[0]), 1.0 / 32, 1e-9);
}

static void
test_basins(void)
{
    g_auto(Findings) found = find_cycles(sx_test_ranged_system("x(t + 1) = 3 x^2/(1 + x^2)"));
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    double threshold = (3 - sqrt(5)) / 2, starts[] = {threshold - 1e-6, threshold + 1e-6};
    guint reached[2];

    sx_classifier_classify(classifier, starts, 2, reached, NULL);
    g_assert_cmpfloat(*sx_classifier_get_attractor(classifier, reached[0])->state, ==, 0);
    sx_assert_close(*sx_classifier_get_attractor(classifier, reached[1])->state, 3 - threshold,
                    1e-9);
}

static SxLyapunov *
find_exponents(const char *text, double duration)
{
    g_auto(Findings) found = find_cycles(sx_test_ranged_system(text));

    return sx_lyapunov_find(&found.search, found.equilibria, found.cycles,
                            sx_system_get_study(found.search.system)->starts->state, duration);
}

static void
test_exponents(void)
{
    g_autofree SxLyapunov *henon = find_exponents(HENON "orbit x = 0.1", 20000);
    g_autofree SxLyapunov *full = find_exponents(LOGISTIC(4) "orbit x = 0.1", 20000);
    g_autofree SxLyapunov *cycle = find_exponents(LOGISTIC(3.2) "orbit x = 0.1", 100);
    g_autofree SxLyapunov *dying =
        find_exponents(LOGISTIC(4) "y(t + 1) = y/4\norbit x = 0.1, y = 1", 20000);

    g_assert_cmpfloat_with_epsilon(henon->rates[0], 0.41922, henon->errors[0]);
    sx_assert_close(henon->rates[0] + henon->rates[1], log(0.3), 1e-9);
    g_assert_true(sx_lyapunov_suggests_chaos(henon));
    sx_assert_close(full->rates[0], G_LN2, 2e-3);
    sx_assert_close(cycle->rates[0], log(0.16) / 2, 1e-8);
    sx_assert_close(dying->rates[1], -2 * G_LN2, 2e-3);
}

static void
for_each_point(const SxManifold *manifold, void (*check)(const double *state, gpointer data),
               gpointer data)
{
    for (guint c = 0; c < manifold->curves->len; c++) {
        const GArray *curve = manifold->curves->pdata[c];

        for (guint k = 0; k < curve->len; k += 2)
            check(&g_array_index(curve, double, k), data);
    }
}

static void
check_parabola(const double *state, gpointer reach)
{
    g_assert_cmpfloat_with_epsilon(state[1], state[0] * state[0] / 3.5, 1e-6 * (1 + state[1]));
    *(SxRange *)reach = sx_range_hull(*(SxRange *)reach, (SxRange){state[0], state[0]});
}

static void
check_preimage(const double *state, gpointer seen)
{
    g_assert_cmpfloat_with_epsilon(state[0], round(state[0]), 1e-6);
    ((gboolean *)seen)[state[0] > 0.5] |= fabs(state[1]) > 1;
}

/* The first map's unstable manifold is y = x²/3.5. The second folds the line x = 1 onto its stable
 * manifold x = 0. */
static void
test_manifolds(void)
{
    g_auto(Findings) bent =
        find_equilibria(sx_test_system("x(t + 1) = -2 x\ny(t + 1) = y/2 + x^2" PLANE(2)));
    g_auto(Findings) folded =
        find_equilibria(sx_test_system("x(t + 1) = 2.5 x (1 - x)\ny(t + 1) = -y/2" PLANE(2)));
    g_autoptr(GPtrArray) first = sx_manifolds_find(&bent.search, bent.equilibria);
    g_autoptr(GPtrArray) second = sx_manifolds_find(&folded.search, folded.equilibria);
    SxRange reach = SX_RANGE_EMPTY;
    gboolean seen[2] = {FALSE, FALSE};

    for_each_point(first->pdata[0], check_parabola, &reach);
    g_assert_true(reach.lo < -2 && reach.hi > 2);
    g_assert_true(((const SxManifold *)second->pdata[1])->stable);
    for_each_point(second->pdata[1], check_preimage, seen);
    g_assert_true(seen[0] && seen[1]);
}

/* Over any lasting orbit of Ricker's map, x has the mean r. */
static void
test_invasion(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "x(t + 1) = x exp(3 - x - y)\ny(t + 1) = y exp(2 - y - x/2 + normal(0, 0.2))\n"
        "extinct y below 1e-6");
    g_autoptr(GArray) found = sx_invasion_find(&(SxSearch){system}, (double[]){1, 1}, 1e5);

    g_assert_cmpfloat_with_epsilon(g_array_index(found, SxInvasion, 0).rate, 1, 0.01);
    g_assert_cmpfloat_with_epsilon(g_array_index(found, SxInvasion, 1).rate, 0.5, 0.01);
}

/* The second region leaks only from its middle. */
static void
test_regions(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        LOGISTIC(3.9) "var x in [0, 1]\nregion \"a\": 0 <= x <= 1\nregion \"b\": 0 <= x <= 0.9");
    g_autoptr(GPtrArray) tests = sx_invariance_test(&(SxSearch){system, sx_system_get_box(system)});
    const SxInvariance *leaky = tests->pdata[1];

    g_assert_cmpint(((const SxInvariance *)tests->pdata[0])->verdict, ==, SX_INVARIANCE_HOLDS);
    g_assert_cmpint(leaky->verdict, ==, SX_INVARIANCE_LEAKS);
    sx_assert_close(leaky->worst[0], 0.5, 1e-3);
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/maps/fixed-points", test_fixed_points);
    g_test_add_func("/maps/unstable-cycles", test_unstable_cycles);
    g_test_add_func("/maps/regimes", test_regimes);
    g_test_add_func("/maps/seasons", test_seasons);
    g_test_add_func("/maps/basins", test_basins);
    g_test_add_func("/maps/exponents", test_exponents);
    g_test_add_func("/maps/manifolds", test_manifolds);
    g_test_add_func("/maps/invasion", test_invasion);
    g_test_add_func("/maps/regions", test_regions);
    return g_test_run();
}
