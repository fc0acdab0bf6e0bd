/* Taylor's series: their recurrences, and what a series alone would miss. */
#include "follow.h"
#include "integrate/events/event-handler.h"
#include "integrate/integrator.h"
#include "model/tape/evaluator.h"
#include "model/taylor-formula.h"

#include <gsl/gsl_integration.h>

static double
read_rate(double x, void *evaluator)
{
    double rates[2];

    sx_evaluator_at(evaluator, x - 0.3, (double[]){x, 0}, rates);
    return rates[1];
}

/* Follows the first orbit by the series alone, for half a unit of time. Returns the final y. */
static double
follow_series(SxSystem *system)
{
    SxLaunch launch = {sx_system_get_study(system)->starts[0].state, 0, 0.5};
    SxFlowRun run = {&launch, 1, &(SxObserver){0}, .max_steps = 10000};
    g_auto(SxArena) arena = {0};
    g_autoptr(SxIntegrator) taylor = sx_integrator_new(&sx_taylor_class, system, 1, 1e-10);
    SxActiveOrbit orbit;

    sx_active_orbit_init(&orbit, &arena, system, TRUE, SX_DEFAULT_TOLERANCE);
    g_assert_true(
        sx_event_handler_launch(sx_event_handler_new(&arena, system, FALSE), &orbit, &run, 0));
    orbit.control = (SxStepControl){.size = 0.5, .longest = 0.5, .most_growth = 2};
    orbit.stop_time = orbit.end_time;
    taylor->orbits[0] = &orbit;
    sx_taylor_class.reset(taylor, 0);
    for (guint k = 0; k < 25 && taylor->trials.now[0] < orbit.end_time; k++)
        sx_taylor_class.step(taylor, 1);
    sx_taylor_class.sync(taylor, 0);
    g_assert_cmpfloat(orbit.position->time, ==, orbit.end_time);
    return sx_position_get(orbit.position, 1);
}

/* With a wrong recurrence, the rates at their ends would reject all but tiny steps. */
static void
test_functions(gconstpointer unused)
{
    const char *functions[] = {
        "x^2 + x^3 - 2x",
        "(1 + x)/(2 + x^2)",
        "exp(-x^2) + (exp(x) - 1)",
        "ln(x) + ln(1 + x) + log10(x)",
        "sqrt(1 + x)",
        "x^a + a^x + x^x",
        "sin(x) cos(2t) + tan(x)",
        "1 - tanh(x)^2 + sinh(x) + cosh(a x)",
        "asin(x) + 2acos(x) + atan(x)",
        "asinh(x) + acosh(1 + x) + atanh(x)",
        "erf(x) + 2erfc(x)",
        "(x - 0.5)/(1 - exp(0.5 - x))",
        "if a > 1 then x^2 else ln(-x)",
    };

    for (guint k = 0; k < G_N_ELEMENTS(functions); k++) {
        g_autofree char *text =
            g_strdup_printf("x' = 1\ny' = %s\nparam a = 1.7\norbit x = 0.3, y = 1", functions[k]);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
        double integral = NAN, error = NAN;
        gsize calls = 0;

        gsl_integration_qng(&(gsl_function){read_rate, evaluator}, 0.3, 0.8, 0, 1e-13, &integral,
                            &error, &calls);
        g_test_message("%s", functions[k]);
        g_assert_nonnull(sx_system_get_taylor_formula(system));
        g_assert_cmpfloat_with_epsilon(follow_series(system), 1 + integral, 1e-11);
    }
}

static void
test_models_without_series(void)
{
    const char *texts[] = {"x' = abs(x) - 1", "x' = besselj(0, x)", "x' = -x(t - 1)",
                           "index i in 1..600 ring\nx[i]' = x[i + 1] - x[i]"};

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++) {
        g_autoptr(SxSystem) system = sx_test_system(texts[k]);

        g_assert_null(sx_system_get_taylor_formula(system));
    }
}

static void
test_what_a_series_misses(void)
{
    const SxTestOutcome outcomes[] = {
        /* All terms up to order 12 are 0 at the start. */
        {"x' = 21 s^20\ns' = 1\norbit x = 0, s = 0", 1, SX_END_TIME, 1, 1, 1e-7},

        /* The series of the root goes on smoothly, with the wrong sign. */
        {"x' = sqrt(s^2)\ns' = 1\norbit x = 1, s = -1", 3, SX_END_TIME, 3, 3.5, 1e-7},

        /* The series of a bump has underflowed, far from it. */
        {"x' = 100 exp(-1e4 (s - 50)^2)\ns' = 1\norbit x = 1, s = 0", 100, SX_END_TIME, 100,
         1 + sqrt(G_PI), 1e-7},

        /* So has that of a population, which rises from exp(-676) to 1 and falls again. */
        {"x' = p\np' = -2 s p\ns' = 1\nvar x in [-1, 1]\norbit x = -1, p = exp(-676), s = -26", 100,
         SX_END_TIME, 100, sqrt(G_PI) - 1, 1e-7},

        /* A power has no series where its base is 0. */
        {"x' = s^a\ns' = 1\nparam a = 1.5\norbit x = 1, s = 0", 1, SX_END_TIME, 1, 1.4, 1e-7},
    };

    sx_test_check_outcomes(outcomes, G_N_ELEMENTS(outcomes));
}

/* A turn that fell between two pieces would be lost, or found twice. */
static void
test_pieces_join_smoothly(gconstpointer unused)
{
    g_autoptr(SxOrbit) orbit =
        sx_test_follow("x' = y\ny' = 3(1 - x^2) y - x\norbit x = 2, y = 1", 30);

    for (guint k = 1; k < sx_orbit_n_steps(orbit); k++) {
        SxStep before = sx_orbit_get_step(orbit, k - 1), after = sx_orbit_get_step(orbit, k);

        g_assert_cmpfloat_with_epsilon(sx_piece_value(before.pieces, 1),
                                       sx_piece_value(after.pieces, 0), 1e-14);
        g_assert_cmpfloat_with_epsilon(sx_piece_slope(before.pieces, 1) / (before.t1 - before.t0),
                                       sx_piece_slope(after.pieces, 0) / (after.t1 - after.t0),
                                       1e-12);
    }
}

/* These orbits move between the methods as they come near the capacity and leave it. */
static void
test_lanes_are_independent(gconstpointer unused)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = 4x (1 - x) y\ny' = 0.5 - x");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){0});
    double starts[150][2];
    SxLaunch launches[G_N_ELEMENTS(starts)];

    for (guint k = 0; k < G_N_ELEMENTS(starts); k++) {
        starts[k][0] = 0.5;
        starts[k][1] = 0.01 * (k + 1);
        launches[k] = (SxLaunch){starts[k], 0, 10 + k % 7};
    }

    g_autoptr(GPtrArray) all =
        sx_orbit_record(flow, launches, G_N_ELEMENTS(launches), NULL, NULL, NULL);
    for (guint k = 0; k < G_N_ELEMENTS(launches); k += 7) {
        g_autoptr(GPtrArray) one = sx_orbit_record(flow, &launches[k], 1, NULL, NULL, NULL);
        double x = sx_test_variable(one->pdata[0], 0)->final;
        double y = sx_test_variable(one->pdata[0], 1)->final;

        g_assert_cmpfloat(sx_test_variable(all->pdata[k], 0)->final, ==, x);
        g_assert_cmpfloat_with_epsilon(4 * y * y - log(4 * x * (1 - x)),
                                       4 * starts[k][1] * starts[k][1], 1e-6);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    sx_test_add_for_vectors("/taylor/functions", NULL, test_functions);
    g_test_add_func("/taylor/models-without-series", test_models_without_series);
    g_test_add_func("/taylor/what-a-series-misses", test_what_a_series_misses);
    sx_test_add_for_vectors("/taylor/pieces-join-smoothly", NULL, test_pieces_join_smoothly);
    sx_test_add_for_vectors("/taylor/lanes-are-independent", NULL, test_lanes_are_independent);
    return g_test_run();
}
