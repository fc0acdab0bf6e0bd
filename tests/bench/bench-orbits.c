/* 100 orbits of the canard model, with their extrema. peers.py has the same numbers. */
#include "base/setup.h"
#include "bench.h"
#include "integrate/flow.h"
#include "integrate/record/summary.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#define SIDE 10
#define N_ORBITS (SIDE * SIDE)
#define DURATION 50

/* The peers hold each step to this. A flow holds it to a tenth of its own tolerance. */
#define TOLERANCE 1e-8
#define MATCHING_TOLERANCE (10 * TOLERANCE)

static const char model[] = "x' = (r*x*(1 - x) - x*y/(e + x))/eps\n"
                            "y' = (x/(e + x) - delta)*y\n"
                            "var x in [0, 1.6]\nvar y in [0, 1]\n"
                            "param r = 2, eps = 0.04, e = 0.2, delta = 0.6";

typedef struct {
    SxSystem *system;
    double tolerance;
    double starts[N_ORBITS][2];
    double finals[N_ORBITS]; /* of y */
    SxSummary *summaries[N_ORBITS];
} Work;

static gboolean
summarise(guint orbit, const SxStep *step, gpointer data)
{
    Work *work = data;

    sx_summary_add_step(work->summaries[orbit], step);
    return TRUE;
}

static void
run_ours(gpointer data)
{
    Work *work = data;
    g_autoptr(SxFlow) flow = sx_flow_new(work->system, (SxFlowOptions){work->tolerance});
    SxLaunch launches[N_ORBITS];

    for (guint k = 0; k < N_ORBITS; k++) {
        launches[k] = (SxLaunch){work->starts[k], 0, DURATION};
        work->summaries[k] = sx_summary_new(2);
    }
    sx_flow_run(flow, launches, N_ORBITS, &(SxObserver){summarise, .skips_uneventful = TRUE}, work,
                NULL);
    for (guint k = 0; k < N_ORBITS; k++) {
        work->finals[k] = work->summaries[k]->variables[1].final;
        g_free(work->summaries[k]);
    }
}

static int
compute_rates(double t, const double *u, double *rates, void *data)
{
    double eaten = u[0] / (0.2 + u[0]);

    rates[0] = (2 * u[0] * (1 - u[0]) - eaten * u[1]) / 0.04;
    rates[1] = (eaten - 0.6) * u[1];
    return GSL_SUCCESS;
}

static void
run_gsl(gpointer data)
{
    Work *work = data;
    gsl_odeiv2_system system = {compute_rates, NULL, 2, NULL};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, 0, work->tolerance);

    for (guint k = 0; k < N_ORBITS; k++) {
        double state[] = {work->starts[k][0], work->starts[k][1]};
        double t = 0;

        gsl_odeiv2_driver_reset_hstart(driver, 1e-3);
        gsl_odeiv2_driver_apply(driver, &t, DURATION, state);
        work->finals[k] = state[1];
    }
    gsl_odeiv2_driver_free(driver);
}

static void
compare(const Work *work, const Work *truth, double allowed)
{
    double gap = 0;

    for (guint k = 0; k < N_ORBITS; k++)
        gap = MAX(gap, fabs(work->finals[k] / truth->finals[k] - 1));
    sx_bench_agree("largest relative error of the final y", gap, allowed);
}

int
main(void)
{
    g_autoptr(SxSystem) system = sx_test_system(model);
    Work truth = {system, 1e-13};
    double ours = NAN;
    guint cursor = 0;

    sx_process_setup();
    for (guint row = 0; row < SIDE; row++) {
        for (guint column = 0; column < SIDE; column++) {
            truth.starts[row * SIDE + column][0] = 0.1 * (column + 1);
            truth.starts[row * SIDE + column][1] = 0.08 * (row + 1);
        }
    }
    run_gsl(&truth);

    Work work = truth;
    work.tolerance = MATCHING_TOLERANCE;
    sx_bench_heading(
        "100 orbits of the canard model, to t = 50 at a relative error of 1e-8 a step");
    for (const char *name; (name = sx_bench_next_vectors(&cursor));) {
        double seconds = sx_bench_cpu(run_ours, &work);

        ours = cursor == 1 ? seconds : ours;
        sx_bench_row(name, seconds, ours);
        compare(&work, &truth, 1e-6);
    }
    work.tolerance = TOLERANCE;
    sx_bench_row("at the default of 1e-9 a step", sx_bench_cpu(run_ours, &work), ours);
    compare(&work, &truth, 1e-6);
    sx_bench_row("GSL rk8pd on compiled C, without extrema", sx_bench_cpu(run_gsl, &work), ours);
    compare(&work, &truth, 1e-5);
    sx_bench_row("XPPAUT 83dp", sx_bench_peer("xppaut-orbits", work.finals, N_ORBITS), ours);
    compare(&work, &truth, 1e-3);
    sx_bench_row("SciPy LSODA", sx_bench_peer("scipy-orbits", work.finals, N_ORBITS), ours);
    compare(&work, &truth, 1e-3);
    return 0;
}
