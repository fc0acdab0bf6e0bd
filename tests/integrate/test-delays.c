/* Orbits of delay equations, against closed forms. */
#include "follow.h"

#include "base/number.h"
#include "lang/document.h"

static SxOrbit *
record(const char *text, double time, SxFlowOptions options)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxFlow) flow = sx_flow_new(system, options);
    SxLaunch launch = {sx_system_get_study(system)->starts->state, 0, time};
    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);

    return sx_orbit_ref(orbits->pdata[0]);
}

static double
final_value(const char *text, double time, SxFlowOptions options)
{
    g_autoptr(SxOrbit) orbit = record(text, time, options);

    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
    return sx_orbit_get_summary(orbit)->variables[0].final;
}

/* The solution of x' = −x(t − τ) with the past 1, by the method of steps. */
static double
solve_linear(double tau, double time)
{
    double sum = 0;

    for (guint k = 0; time - (k - 1.0) * tau > 0 && k < 60; k++)
        sum += pow(-(time - (k - 1.0) * tau), k) / tgamma(k + 1.0);
    return sum;
}

/* A slider takes the delay from far above the step size down to 0. */
static void
test_delays_of_all_lengths(void)
{
    static const double delays[] = {3, 1, 0.3, 0.05, 1e-2, 1e-3, 1e-6, 1e-10, 1e-17, 0};

    for (gsize k = 0; k < G_N_ELEMENTS(delays); k++) {
        g_autofree char *text = g_strdup_printf("x' = -x(t - tau)\nparam tau = %s\norbit x = 1",
                                                sx_number_format(delays[k]).text);
        g_autoptr(SxOrbit) orbit = record(text, 4.5, (SxFlowOptions){0});
        const SxSummary *summary = sx_orbit_get_summary(orbit);

        sx_assert_close(summary->variables[0].final, solve_linear(delays[k], 4.5), 1e-7);
        sx_assert_close(summary->variables[1].final, solve_linear(delays[k], 4.5 - delays[k]),
                        1e-7);
        g_assert_cmpuint(sx_orbit_n_steps(orbit), <, 400);
    }
}

static void
test_closed_forms(void)
{
    const struct {
        const char *text;
        double time;
        double final;
        double error;
    } cases[] = {
        {"x' = -x(t - pi/2)\nhistory x = sin(t)", 30, sin(30), 1e-7},
        /* The past is 0, and the jump at the start comes back. */
        {"x' = x(t - 1)\norbit x = 1, x(t - 1) = 0", 3.5, 1 + 2.5 + 1.125 + 0.125 / 6, 1e-10},
        {"x' = x(t - 1) + x(t - 0.3) - x(t - 0.3)\norbit x = 1", 2, 3.5, 1e-10},
        {"x' = -B(t - 1)\nB = x t\nhistory x = 1", 1, 1.5, 1e-10},
        /* A relay: the slope is ±1, and changes one delay after each zero. */
        {"x' = -sign(x(t - 1))\norbit x = 0.5", 40.25, 0.25, 1e-9},
        {"x' = x(t - 1) - 1\nwhen t > 0.5: x = 2\norbit x = 1", 2, 2.5, 1e-9},
        /* Delays that vary; the solutions are exp(t), t and sin(t). */
        {"x' = x(t - t/2)^2\norbit x = 1", 3, exp(3), 1e-6},
        {"x' = x(t - x/2 - 1) + 2 - t/2\nhistory x = t", 3, 3, 1e-7},
        {"x' = cos(t) + x(t - 1 - x^2) - sin(t - 1 - x^2)\nhistory x = sin(t)", 5, sin(5), 1e-6},
        /* Delays within delays. The last has the solution t. */
        {"x' = -q(t - 1)\nq = x(t - 0.5)\norbit x = 1", 3, solve_linear(1.5, 3), 1e-8},
        {"x' = -q(t - 1)\nq = x(t - pi/2 + 1)\nhistory x = sin(t)", 9, sin(9), 1e-7},
        {"x' = x(t - lag) + 3 - t\nlag = t - x(t - 2)\nhistory x = t", 3, 3, 1e-7},
        /* Stiff. */
        {"x' = -1e7 (x - sin(t)) + x(t - 2) - sin(t - 2) + cos(t)\nhistory x = sin(t)", 20, sin(20),
         1e-7},
        {"x' = -1e7 (x(t - tau) - sin(t)) + cos(t)\nparam tau = 0\norbit x = 0", 20, sin(20), 1e-7},
        /* A pulse in the past, after a long rest. */
        {"x' = y(t - 30)\ny' = -2e6 (t - 5) exp(-1e6 (t - 5)^2)\norbit x = 0", 100,
         sqrt(G_PI) / 1e3, 1e-5},
    };

    for (gsize k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        sx_assert_close(final_value(cases[k].text, cases[k].time, (SxFlowOptions){0}),
                        cases[k].final, cases[k].error);
    }
}

/* In y = ln N, Hutchinson's equation has no small numbers. */
static void
test_troughs(void)
{
    g_autoptr(SxOrbit) orbit =
        record("N' = 9 N (1 - N(t - 1))\norbit N = 0.5", 500, (SxFlowOptions){0});
    g_autoptr(SxOrbit) logs =
        record("y' = 9 (1 - exp(y(t - 1)))\norbit y = ln(0.5)", 500, (SxFlowOptions){1e-11});
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    double least = sx_orbit_get_summary(logs)->variables[0].min / G_LN10;

    g_assert_cmpfloat(least, <, -400);
    sx_assert_close(summary->variables[0].log10_min, least, 1e-7);
    sx_assert_close(summary->variables[1].log10_min, least, 1e-5);

    /* This one has no factor of itself, and decays as exp(−2t). */
    g_autoptr(SxOrbit) decay =
        record("x' = -3 x + exp(-2) x(t - 1)\nhistory x = exp(-2 t)", 1000, (SxFlowOptions){0});
    sx_assert_close(sx_orbit_get_summary(decay)->variables[0].log10_min, -2000 / G_LN10, 1e-7);
}

static void
test_fixed_steps_keep_their_order(void)
{
    static const char *const schemes[] = {"euler", "rk4"};

    for (gsize k = 0; k < G_N_ELEMENTS(schemes); k++) {
        double errors[2];

        for (guint halved = 0; halved < 2; halved++) {
            g_autofree char *text =
                g_strdup_printf("x' = -x(t - pi/2)\nhistory x = sin(t)\nmethod %s step pi/%u",
                                schemes[k], 64 << halved);

            errors[halved] = fabs(final_value(text, 2 * G_PI, (SxFlowOptions){.as_written = TRUE}));
        }
        sx_assert_close(log2(errors[0] / errors[1]), k == 0 ? 1 : 4, 0.1);
    }
}

static void
test_ends(void)
{
    g_autoptr(SxOrbit) back = record("x' = -x(t - 1)\norbit x = 1", -1, (SxFlowOptions){0});
    g_autoptr(SxOrbit) ahead = record("x' = -x(t - 2 + t)\norbit x = 1", 5, (SxFlowOptions){0});

    g_assert_cmpint(sx_orbit_get_summary(back)->end, ==, SX_END_IRREVERSIBLE);
    g_assert_cmpint(sx_orbit_get_summary(ahead)->end, ==, SX_END_UNDEFINED);
    sx_assert_close(sx_orbit_get_summary(ahead)->time, 2, 1e-6);

    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse("x' = 1 - x(t - a)\nparam a = -1", NULL);
    g_assert_null(sx_document_compile(document, &error));
    g_assert_nonnull(strstr(error->message, "“x(t - a)” is negative"));
}

/* dx = −b x(t − 1) dt + dW has the stationary variance (1 + sin b)/(2 b cos b). */
static void
test_noise(void)
{
    enum {
        N_PATHS = 64,
        N_SAMPLES = 24
    };
    g_autoptr(SxSystem) system = sx_test_system("dx = -x(t - 1) dt + dW\norbit x = 0");
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.noisy = TRUE});
    SxLaunch launches[N_PATHS];
    double sum = 0;

    for (guint k = 0; k < N_PATHS; k++)
        launches[k] =
            (SxLaunch){sx_system_get_study(system)->starts->state, 0, 10 + 2 * N_SAMPLES, k};

    g_autoptr(GPtrArray) paths = sx_orbit_record(flow, launches, N_PATHS, NULL, NULL, NULL);
    for (guint k = 0; k < N_PATHS * N_SAMPLES; k++) {
        double now[2], before[2], time = 10 + 2.0 * (k % N_SAMPLES);

        sx_orbit_state_at(paths->pdata[k / N_SAMPLES], time, now, NULL);
        sx_orbit_state_at(paths->pdata[k / N_SAMPLES], time - 1, before, NULL);
        g_assert_cmpfloat_with_epsilon(now[1], before[0], 1e-9);
        sum += now[0] * now[0];
    }
    sx_assert_close(sum / (N_PATHS * N_SAMPLES), (1 + sin(1)) / (2 * cos(1)), 0.15);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/delays/all-lengths", test_delays_of_all_lengths);
    g_test_add_func("/delays/closed-forms", test_closed_forms);
    g_test_add_func("/delays/troughs", test_troughs);
    g_test_add_func("/delays/fixed-steps", test_fixed_steps_keep_their_order);
    g_test_add_func("/delays/ends", test_ends);
    g_test_add_func("/delays/noise", test_noise);
    return g_test_run();
}
