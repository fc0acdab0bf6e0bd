/* The noisy Leslie–Gower model by Euler–Maruyama's scheme. peers.py has the same numbers. */
#include "analysis/noise/ensemble.h"
#include "base/setup.h"
#include "bench.h"

#define N_PATHS 4096
#define N_STEPS 5000

static const char model[] = "exposed = max(x - m, 0)\n"
                            "dx = (x*(1 - x) - a*y*exposed/(k1 + exposed)) dt + s1*x dW1\n"
                            "dy = b*y*(1 - y/(k2 + exposed)) dt + s2*y dW2\n"
                            "param a = 0.4, b = 0.1, k1 = 0.08, k2 = 0.2, m = 0.0025\n"
                            "param s1 = 0.1, s2 = 0.05\n"
                            "orbit x = 0.55, y = 0.6\ntime 50\nmethod euler step 0.01";

typedef struct {
    SxSystem *system;
    guint threads;
    SxEstimate mean; /* of y */
} Work;

static void
run_ours(gpointer data)
{
    Work *work = data;
    const SxStudy *study = sx_system_get_study(work->system);
    g_autoptr(SxExperiment) experiment =
        sx_experiment_new(&(SxSearch){work->system, .threads = work->threads}, study->starts->state,
                          study->time, NULL);
    g_autoptr(SxEnsemble) ensemble = sx_ensemble_new(experiment);

    sx_ensemble_add(ensemble, (SxPaths){0, N_PATHS}, NULL, NULL, NULL, NULL);
    work->mean = sx_moments_mean(&ensemble->variables[1].final);
}

static void
run_peer(const char *name, const char *task, const Work *work, double ours)
{
    double answers[3]; /* the paths, their mean and its error */
    double seconds = sx_bench_peer(task, answers, 3);

    sx_bench_row(name, seconds / answers[0] / N_STEPS, ours);
    sx_bench_agree("gap in the mean of y", fabs(answers[1] - work->mean.value),
                   4 * hypot(answers[2], work->mean.error));
}

int
main(void)
{
    g_autoptr(SxSystem) system = sx_test_system(model);
    Work work = {system, 1};
    double ours = NAN;
    guint cursor = 0;

    sx_process_setup();
    sx_bench_heading("Noisy Leslie–Gower by Euler–Maruyama, one step of one path");
    for (const char *name; (name = sx_bench_next_vectors(&cursor));) {
        double seconds = sx_bench_cpu(run_ours, &work) / N_PATHS / N_STEPS;

        ours = cursor == 1 ? seconds : ours;
        sx_bench_row(name, seconds, ours);
    }
    run_peer("XPPAUT", "xppaut-noise", &work, ours);
    run_peer("NumPy", "numpy-noise", &work, ours);

    sx_bench_threads(run_ours, &(Work){system, 2}, (gpointer[]){&work, &(Work){system, 1}});
    return 0;
}
