/* The orbits and sample paths of maps. */
#include "follow.h"
#include "integrate/noise/simulator.h"
#include "lang/document.h"
#include "numerics/statistics.h"

static void
test_as_typed(gconstpointer unused)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow("x(t + 1) = 3.9 x (1 - x)\norbit x = 0.3", 30.5);
    double x = 0.3, state;

    g_assert_cmpfloat(sx_orbit_get_summary(orbit)->time, ==, 30);
    for (guint t = 0; t <= 30; t++) {
        sx_orbit_state_at(orbit, t, &state, NULL);
        sx_assert_close(state, x, 1e-9);
        x = 3.9 * x * (1 - x);
    }
}

static void
test_outcomes(void)
{
    static const SxTestOutcome outcomes[] = {
        {"x(t + 1) = x + x(t - 1)\norbit x = 1, x(t - 1) = 0", 10, SX_END_TIME, 10, 89, 1e-12},
        {"x(n + 1) = x + n\norbit x = 0", 101, SX_END_TIME, 101, 5050, 1e-12},
        {"x(t + 1) = y\ny(t + 1) = x\norbit x = 1, y = 2", 3, SX_END_TIME, 3, 2, 1e-12},
        {"x(t + 1) = x^2\norbit x = 10", 50, SX_END_ESCAPED, 8, 1e256, 1e243},
        {"x(t + 1) = ln(x)\norbit x = 2", 50, SX_END_UNDEFINED, 2, NAN, 1e-12},
        {"x(t + 1) = x/2\norbit x = 1", -5, SX_END_IRREVERSIBLE, 0, 1, 1e-12},
        {"x(t + 1) = x/2 + 0.1\nextinct x below 0.3\norbit x = 1", 9, SX_END_TIME, 9, 0, 1e-12},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

static void
test_crash_and_recovery(gconstpointer unused)
{
    g_autoptr(SxOrbit) orbit = sx_test_follow("N(t + 1) = N exp(12 (1 - N))\norbit N = 0.5", 202);
    double u = log(0.5), least = u, logs[1];

    for (guint t = 0; t < 202; t++) {
        u += 12 * (1 - exp(u));
        least = fmin(least, u);
    }
    sx_orbit_state_at(orbit, 202, NULL, logs);
    g_assert_cmpfloat(u, >, -5);
    g_assert_cmpfloat_with_epsilon(logs[0], u, 1e-8);
    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, least / G_LN10, 1e-12);
}

/* While it is rare, P is multiplied by 0.6. */
static void
test_cancellation(void)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("P(t + 1) = 1 - (1 + 0.4 P)^(-1.5)\norbit P = 1e-30", 2000);

    sx_assert_close(sx_test_variable(orbit, 0)->log10_min, -30 + 2000 * log10(0.6), 1e-10);
}

static void
test_random_terms(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("u = normal(0, 1)\nx(t + 1) = x/2 + normal(1, 3)\ny(t + 1) = uniform(2, 8)\n"
                       "z(t + 1) = u - u\nw(t + 1) = w exp(normal(-20, 1))");
    g_autoptr(SxProcess) process =
        sx_process_new(sx_system_for_paths(system), (SxFlowOptions){0}, 50);
    g_autoptr(SxSimulator) simulator = sx_simulator_new(process, SX_LANES);
    SxMoments moments[3] = {{0}};
    SxLaunch launches[SX_LANES];
    double start[] = {0, 0, 1, 1}, state[4];

    for (guint first = 0; first < 32 * SX_LANES; first += SX_LANES) {
        for (guint lane = 0; lane < SX_LANES; lane++)
            launches[lane] = (SxLaunch){start, 0, 50, first + lane};
        sx_simulator_launch(simulator, launches, SX_LANES);
        sx_simulator_advance(simulator, 50, NULL);
        for (guint lane = 0; lane < SX_LANES; lane++) {
            sx_simulator_get_state(simulator, lane, state);
            for (guint i = 0; i < G_N_ELEMENTS(moments); i++)
                sx_moments_add(&moments[i], state[i]);
            /* At 1e-434, it is still alive. */
            g_assert_true(isnan(sx_simulator_get_extinct_time(simulator, lane, 3)));
        }
    }
    for (guint i = 0; i < G_N_ELEMENTS(moments); i++) {
        SxEstimate mean = sx_moments_mean(&moments[i]), variance = sx_moments_variance(&moments[i]);

        g_assert_cmpfloat(fabs(mean.value - (double[]){2, 5, 0}[i]), <=, 4 * mean.error);
        g_assert_cmpfloat(fabs(variance.value - (double[]){12, 3, 0}[i]), <=, 4 * variance.error);
    }
}

static void
test_refusals(void)
{
    static const char *const texts[] = {
        "x' = normal(0, 1)",
        "x(t + 1) = f(x)\nf(u) = u + normal(0, 1)",
        "x(t + 1) = x\nparam a = uniform(0, 1)",
        "x(t + 1) = normal(1)",
        "x(t + 1) = x + 1\nwhen x > 2: x = 0",
        "x(t + 1) = x\njump at 1: x += 1",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(sx_document_parse(texts[k], &error));
        g_assert_error(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_MEANING);
    }

    g_autoptr(SxSystem) own_name = sx_test_system("x' = normal (1 - x)\nparam normal = 2");
    g_assert_false(sx_model_is_noisy(sx_system_get_model(own_name)));
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    g_test_init(&argc, &argv, NULL);
    sx_test_add_for_vectors("/iteration/as-typed", NULL, test_as_typed);
    sx_test_add_for_vectors("/iteration/crash-and-recovery", NULL, test_crash_and_recovery);
    g_test_add_func("/iteration/outcomes", test_outcomes);
    g_test_add_func("/iteration/cancellation", test_cancellation);
    g_test_add_func("/iteration/random-terms", test_random_terms);
    g_test_add_func("/iteration/refusals", test_refusals);
    return g_test_run();
}
