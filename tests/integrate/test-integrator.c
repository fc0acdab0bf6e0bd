/* Every method, driven through SxIntegratorClass alone. */
#include "follow.h"
#include "integrate/events/event-handler.h"
#include "integrate/integrator.h"

typedef struct {
    guint steps;
    guint parts;
    double end_error;   /* at the end of the orbit */
    double dense_error; /* the largest inside a step */
} Result;

/* Follows x = sin t up to t = 3, with a model that is neither linear nor autonomous. */
static Result
follow(const SxIntegratorClass *class, const char *method, double tolerance)
{
    g_autofree char *text = g_strconcat("x' = cos(t) + sin(t)^3 - x^3\n", method, NULL);
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxLaunch launch = {(double[]){sin(1)}, 1, 2};
    SxFlowRun run = {&launch, 1, &(SxObserver){0}, .max_steps = 100000};
    g_auto(SxArena) arena = {0};
    SxEventHandler *events = sx_event_handler_new(&arena, system, class->is_discrete);
    SxActiveOrbit orbit;
    Result result = {0};

    sx_active_orbit_init(&orbit, &arena, system, !class->is_discrete, SX_DEFAULT_TOLERANCE);
    g_assert_true(sx_event_handler_launch(events, &orbit, &run, 0));
    orbit.control = sx_step_control_start(orbit.position, orbit.rates, launch.duration);
    orbit.control.longest = launch.duration;
    orbit.stop_time = orbit.end_time;

    SxIntegrator *integrator = sx_integrator_new(class, system, 1, tolerance);
    integrator->orbits[0] = &orbit;
    class->reset(integrator, 0);
    while (orbit.position->time < orbit.end_time) {
        class->step(integrator, 1);
        g_assert_cmpint(integrator->failures[0], ==, SX_END_TIME);
        if (integrator->trials.accepted[0] == 0)
            continue;
        if (class->sync) {
            class->sync(integrator, 0);
            class->resume(integrator, 0);
        }

        SxStep step = {0};
        for (guint part = 0; part < integrator->trials.parts[0]; part++) {
            step = sx_integrator_get_step(integrator, 0, part);

            double error = sx_piece_value(step.pieces, 0.4) - sin(sx_step_time(&step, 0.4));
            result.dense_error = MAX(result.dense_error, fabs(error));
            result.parts++;
        }
        g_assert_cmpfloat(step.t1, ==, orbit.position->time);
        sx_assert_close(sx_piece_value(orbit.pieces, 1), sx_position_get(orbit.position, 0), 1e-14);
        result.steps++;
    }
    g_assert_cmpfloat(orbit.position->time, ==, 3);
    g_assert_cmpuint(orbit.effort, >=, result.parts);
    result.end_error = fabs(sx_position_get(orbit.position, 0) - sin(3));
    g_test_message("%u steps in %u parts, errors %g and %g", result.steps, result.parts,
                   result.end_error, result.dense_error);
    sx_integrator_free(integrator);
    return result;
}

static double
find_order(double coarse_error, double fine_error, Result coarse, Result fine)
{
    return log(coarse_error / fine_error) / log((double)fine.steps / coarse.steps);
}

static void
check_adaptive(const SxIntegratorClass *class)
{
    Result coarse = follow(class, "", 1e-7), fine = follow(class, "", 1e-11);

    g_assert_cmpfloat(coarse.dense_error, <, 1e-7);
    g_assert_cmpfloat(fine.dense_error, <, 1e-11);
    g_assert_cmpfloat(find_order(coarse.end_error, fine.end_error, coarse, fine), >, 4.5);

    /* A cubic between the ends of a step could reach only 4. */
    g_assert_cmpfloat(find_order(coarse.dense_error, fine.dense_error, coarse, fine), >, 4.2);
}

static void
test_explicit_pair(gconstpointer unused)
{
    check_adaptive(&sx_dormand_prince_class);
}

static void
test_taylor(gconstpointer unused)
{
    Result coarse = follow(&sx_taylor_class, "", 1e-5), fine = follow(&sx_taylor_class, "", 1e-11);

    g_assert_cmpfloat(coarse.dense_error, <, 1e-5);
    g_assert_cmpfloat(fine.dense_error, <, 1e-11);
    g_assert_cmpfloat(find_order(coarse.end_error, fine.end_error, coarse, fine), >, 10);
}

static void
test_bdf(void)
{
    check_adaptive(&sx_bdf_class);
}

static void
check_fixed(const char *coarse_method, const char *fine_method, double order)
{
    Result coarse = follow(&sx_fixed_step_class, coarse_method, 0);
    Result fine = follow(&sx_fixed_step_class, fine_method, 0);

    g_assert_cmpuint(coarse.steps, ==, 100);
    g_assert_cmpfloat_with_epsilon(find_order(coarse.end_error, fine.end_error, coarse, fine),
                                   order, 0.1);
}

static void
test_fixed_steps(void)
{
    check_fixed("method euler step 0.02", "method euler step 0.01", 1);
    check_fixed("method rk4 step 0.02", "method rk4 step 0.01", 4);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    sx_test_add_for_vectors("/integrator/explicit-pair", NULL, test_explicit_pair);
    sx_test_add_for_vectors("/integrator/taylor", NULL, test_taylor);
    g_test_add_func("/integrator/bdf", test_bdf);
    g_test_add_func("/integrator/fixed-steps", test_fixed_steps);
    return g_test_run();
}
