#include "integrate/batch.h"
#include "support/support.h"

#define N_ORBITS 300

typedef struct {
    SxEnd end;
    int trap;
    guint steps;
    double time;
    SxVariableSummary first; /* variable, in the last window */
} Outcome;

static gboolean
on_window(guint orbit, const SxTimeWindow *window, gpointer outcomes)
{
    const SxSummary *ranges = window->ranges;

    ((Outcome *)outcomes)[orbit] =
        (Outcome){ranges->end, -1, window->steps, ranges->time, ranges->variables[0]};
    return TRUE;
}

static void
on_trapped(guint orbit, guint trap, gpointer outcomes)
{
    ((Outcome *)outcomes)[orbit].trap = (int)trap;
}

static void
run(const char *text, SxBatchOptions options, const double *starts, guint count, Outcome *outcomes)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    options.max_steps = options.window_steps = 5000;
    options.longest_step = options.duration;
    options.limits = (const double[]){1e6, 1e6, 1e6};

    g_autoptr(SxBatch) batch = sx_batch_new(system, &options);
    sx_batch_run(batch, starts, count, &(SxBatchObserver){on_window, on_trapped}, outcomes, NULL);
}

static Outcome
run_one(const char *text, double tolerance, double duration, const double *start)
{
    Outcome outcome = {0};

    run(text, (SxBatchOptions){tolerance, .duration = duration}, start, 1, &outcome);
    return outcome;
}

static void
test_closed_form(void)
{
    double starts[N_ORBITS];
    Outcome outcomes[N_ORBITS];

    for (guint k = 0; k < N_ORBITS; k++)
        starts[k] = k * 0.01;
    for (gboolean coarse = FALSE; coarse <= TRUE; coarse++) {
        run("x' = x(1 - x) cos(t)", (SxBatchOptions){1e-10, .duration = 2, .coarse = coarse},
            starts, N_ORBITS, outcomes);
        for (guint k = 0; k < N_ORBITS; k++) {
            double exact = starts[k] / (starts[k] + (1 - starts[k]) * exp(-sin(2)));

            g_assert_cmpint(outcomes[k].end, ==, SX_END_TIME);
            g_assert_cmpfloat_with_epsilon(outcomes[k].first.final, exact, 1e-8);
        }
    }
}

static void
test_fifth_order(void)
{
    static const char model[] = "x' = y - 5\ny' = 5 - x";
    Outcome coarse = run_one(model, 1e-7, 30, (double[]){5, 6});
    Outcome fine = run_one(model, 1e-12, 30, (double[]){5, 6});

    sx_assert_close((double)fine.steps / coarse.steps, 10, 0.2);
    sx_assert_close(fine.first.final, 5 + sin(30), 1e-10);
    g_assert_cmpfloat_with_epsilon(coarse.first.max, 6, 1e-4);
    g_assert_cmpfloat_with_epsilon(coarse.first.min, 4, 1e-4);
}

static void
test_deep_trough(void)
{
    Outcome outcome = run_one("x' = -1000x cos(t)", 1e-9, G_PI, (double[]){0.5});

    g_assert_cmpfloat(outcome.first.min, ==, 0);
    sx_assert_close(outcome.first.final, 0.5, 1e-6);
}

static void
test_short_pulse(void)
{
    Outcome outcome =
        run_one("x' = x exp(-((t - 50.3)/1e-3)^2)/(1e-3 sqrt(pi))", 1e-8, 100, (double[]){1});

    g_assert_cmpint(outcome.end, ==, SX_END_TIME);
    sx_assert_close(outcome.first.final, G_E, 1e-6);
}

static void
test_ends(void)
{
    Outcome blown = run_one("x' = 1 + x^2", 1e-8, 5, (double[]){0});

    g_assert_cmpint(blown.end, ==, SX_END_ESCAPED);
    sx_assert_close(blown.time, G_PI_2, 1e-5);
    g_assert_cmpint(run_one("x' = -1 - sqrt(x)", 1e-6, 5, (double[]){1}).end, ==, SX_END_SINGULAR);
    g_assert_cmpint(run_one("x' = -1 - sqrt(x)", 1e-6, 5, (double[]){-1}).end, ==, SX_END_SINGULAR);
    g_assert_cmpint(run_one("x' = 1e9(1 - x)", 1e-6, 5, (double[]){0}).end, ==, SX_END_TOO_LONG);
}

static void
test_traps(void)
{
    static const SxRange traps[] = {{-1.01, -0.99}, {0.99, 1.01}};
    double starts[N_ORBITS];
    Outcome outcomes[N_ORBITS];

    for (guint k = 0; k < N_ORBITS; k++)
        starts[k] = 3 * sin(k + 1);
    run("x' = x - x^3", (SxBatchOptions){1e-6, .duration = 100, .traps = traps, .n_traps = 2},
        starts, N_ORBITS, outcomes);
    for (guint k = 0; k < N_ORBITS; k++)
        g_assert_cmpint(outcomes[k].trap, ==, starts[k] > 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/batch/closed-form", test_closed_form);
    g_test_add_func("/batch/fifth-order", test_fifth_order);
    g_test_add_func("/batch/deep-trough", test_deep_trough);
    g_test_add_func("/batch/short-pulse", test_short_pulse);
    g_test_add_func("/batch/ends", test_ends);
    g_test_add_func("/batch/traps", test_traps);
    return g_test_run();
}
