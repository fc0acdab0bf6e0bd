/* An orbit of the Mackey–Glass equation, 100 times over, since XPPAUT takes long to start and
 * keeps one past for all its runs. peers.py has the same numbers. */
#include "base/setup.h"
#include "bench.h"
#include "integrate/flow.h"

#define N_ORBITS 100
#define DURATION 500
#define DELAY 17
#define PAST 1.2
#define FINE_STEPS 200 /* in a unit of time */

typedef struct {
    SxSystem *system;
    double tolerance;
    double finals[N_ORBITS];
} Work;

static gboolean
keep_final(guint orbit, const SxStep *step, gpointer data)
{
    ((Work *)data)->finals[orbit] = sx_piece_value(step->pieces, 1);
    return TRUE;
}

static void
run_ours(gpointer data)
{
    Work *work = data;
    g_autoptr(SxFlow) flow = sx_flow_new(work->system, (SxFlowOptions){work->tolerance});
    SxLaunch launches[N_ORBITS];
    const double start[] = {PAST, PAST};

    for (guint k = 0; k < N_ORBITS; k++)
        launches[k] = (SxLaunch){start, 0, DURATION};
    sx_flow_run(flow, launches, N_ORBITS, &(SxObserver){keep_final}, work, NULL);
}

static double
produce(double cells)
{
    return 0.2 * cells / (1 + pow(cells, 10));
}

/* The equation is linear in the present value, so two steps are a quadrature: Simpson's rule. A
 * third-order formula on the same points gives the value between them. */
static double
solve_finely(void)
{
    const guint lag = DELAY * FINE_STEPS, count = lag + DURATION * FINE_STEPS;
    const double step = 1.0 / FINE_STEPS, decay = exp(-0.1 * step);
    g_autofree double *x = g_new(double, count + 1);

    for (guint k = 0; k <= lag; k++)
        x[k] = PAST;
    for (guint k = lag; k < count; k += 2) {
        double first = decay * produce(x[k - lag]), middle = produce(x[k - lag + 1]);
        double last = produce(x[k - lag + 2]) / decay;

        x[k + 1] = decay * x[k] + step * (5 * first + 8 * middle - last) / 12;
        x[k + 2] = decay * (decay * x[k] + step * (first + 4 * middle + last) / 3);
    }
    return x[count];
}

static double
measure_error(const double *finals, double truth)
{
    double error = 0;

    for (guint k = 0; k < N_ORBITS; k++)
        error = fmax(error, fabs(finals[k] - truth));
    return error;
}

/* Ours runs at the loosest power of ten that is no less accurate than the peer. */
static void
compare(Work *work, double truth)
{
    double seconds = sx_bench_peer("xppaut-delays", work->finals, N_ORBITS);
    double error = measure_error(work->finals, truth);

    work->tolerance = 1e-2;
    do {
        work->tolerance /= 10;
        run_ours(work);
    } while (measure_error(work->finals, truth) > error && work->tolerance > 1e-12);

    double ours = sx_bench_cpu(run_ours, work);
    g_autofree char *name = g_strdup_printf("at a tolerance of %g", work->tolerance);
    sx_bench_row(name, ours, ours);
    sx_bench_agree("error", measure_error(work->finals, truth), error);
    sx_bench_row("XPPAUT's RK4 at its default step", seconds, ours);
    sx_bench_agree("error", error, 0.1);
}

int
main(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = 0.2 x(t - 17)/(1 + x(t - 17)^10) - 0.1 x");
    Work work = {system};
    double truth = solve_finely();

    sx_process_setup();
    sx_bench_heading("100 orbits of Mackey–Glass to t = 500");

    double seconds = sx_bench_cpu(run_ours, &work);
    sx_bench_row("at the default tolerance", seconds, seconds);
    sx_bench_agree("error", measure_error(work.finals, truth), 1e-6);
    compare(&work, truth);
    return 0;
}
