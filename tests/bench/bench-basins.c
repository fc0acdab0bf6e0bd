/* The basins of two competing species on a 256 × 256 grid, beside GSL on the compiled model. */
#include "analysis/attractors/classifier.h"
#include "analysis/cycles/cycles.h"
#include "base/setup.h"
#include "bench.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#define GRID 256
#define N_CELLS (GRID * GRID)
#define WIDTH 3.0
#define TOLERANCE 1e-6
#define CAPTURE (1e-3 * WIDTH)

static const char model[] = "x' = x(3 - x - 2y)\ny' = y(2 - x - y)\n"
                            "var x in [0, 3]\nvar y in [0, 3]";

typedef struct {
    guint threads;
    double starts[N_CELLS][2];
    SxClassifier *classifier;
    guint reached[N_CELLS];
    gboolean first_wins_in_gsl[N_CELLS];
} Job;

static int
compete(double time, const double *state, double *rates, void *data)
{
    rates[0] = state[0] * (3 - state[0] - 2 * state[1]);
    rates[1] = state[1] * (2 - state[0] - state[1]);
    return GSL_SUCCESS;
}

static gboolean
is_near(const double *state, double x, double y)
{
    return fabs(state[0] - x) < CAPTURE && fabs(state[1] - y) < CAPTURE;
}

static void
run_gsl(gpointer data)
{
    Job *job = data;
    gsl_odeiv2_system system = {compete, NULL, 2};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rkck, 0.01, TOLERANCE, TOLERANCE);

    for (guint k = 0; k < N_CELLS; k++) {
        double state[] = {job->starts[k][0], job->starts[k][1]}, time = 0, step = 0.01;

        gsl_odeiv2_driver_reset(driver);
        while (!is_near(state, 3, 0) && !is_near(state, 0, 2))
            gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, &system, &time, G_MAXDOUBLE,
                                    &step, state);
        job->first_wins_in_gsl[k] = is_near(state, 3, 0);
    }
    gsl_odeiv2_driver_free(driver);
}

/* From the text on: unlike GSL, it is not told where the attractors are. */
static void
run_ours(gpointer data)
{
    Job *job = data;
    g_autoptr(SxSystem) system = sx_test_system(model);
    SxSearch search = {system, sx_system_get_box(system), .threads = job->threads};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);

    g_clear_pointer(&job->classifier, sx_classifier_free);
    job->classifier = sx_classifier_new(&search, equilibria, cycles);
    sx_classifier_classify(job->classifier, job->starts[0], N_CELLS, job->reached, NULL);
}

static double
share_in_dispute(const Job *job)
{
    double count = 0;

    for (guint k = 0; k < N_CELLS; k++)
        count += sx_classifier_get_attractor(job->classifier, job->reached[k])->absent[0] ==
                 job->first_wins_in_gsl[k];
    return count / N_CELLS;
}

int
main(void)
{
    g_autofree Job *job = g_new0(Job, 1);
    const char *vectors = NULL;
    double ours = 0;

    sx_process_setup();
    for (guint k = 0; k < N_CELLS; k++) {
        guint column = k % GRID, row = k / GRID;

        job->starts[k][0] = (column + 0.5) * WIDTH / GRID;
        job->starts[k][1] = (row + 0.5) * WIDTH / GRID;
    }

    sx_bench_heading("Basins of competition, 256 × 256");
    double gsl = sx_bench_cpu(run_gsl, job);
    job->threads = 1;
    for (guint cursor = 0; (vectors = sx_bench_next_vectors(&cursor));) {
        double seconds = sx_bench_cpu(run_ours, job);

        ours = ours > 0 ? ours : seconds;
        sx_bench_row(vectors, seconds, ours);
        sx_bench_agree("the basins", share_in_dispute(job), 0);
    }
    sx_bench_row("GSL rkck on compiled C", gsl, ours);

    g_clear_pointer(&job->classifier, sx_classifier_free);

    g_autofree Job *twin = g_memdup2(job, sizeof *job);
    g_autofree Job *shared = g_memdup2(job, sizeof *job);
    shared->threads = 2;
    sx_bench_threads(run_ours, shared, (gpointer[]){job, twin});
    sx_bench_agree("the basins", share_in_dispute(shared), 0);
    sx_classifier_free(shared->classifier);
    sx_classifier_free(twin->classifier);
    sx_classifier_free(job->classifier);
    return 0;
}
