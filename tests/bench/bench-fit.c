/* The gallery's lynx and hare, fitted from a guess that a local solver can use. peers.py has the
 * same numbers. */
#include "analysis/fit/fit-report.h"
#include "base/setup.h"
#include "bench.h"
#include "lang/fitting.h"

#define N_UNKNOWNS 6

typedef struct {
    SxSystem *system;
    guint starts;
    gboolean reports;
    SxBestFit best;
} Work;

static void
run_ours(gpointer data)
{
    Work *work = data;
    g_autoptr(SxFitProblem) problem = sx_document_make_fit_problem(work->system, NULL);
    g_autoptr(SxObjective) objective = sx_objective_new(problem, NULL);

    sx_fit_search(objective, &(SxFitSearchOptions){work->starts}, &work->best, NULL);
    if (work->reports)
        sx_fit_report_free(sx_fit_report_new(objective, work->best.unknowns, &work->best, NULL));
}

static void
compare(const char *name, const char *task, const Work *work, double ours)
{
    double theirs[N_UNKNOWNS], gap = 0;

    sx_bench_row(name, sx_bench_peer(task, theirs, N_UNKNOWNS), ours);
    for (guint j = 0; j < N_UNKNOWNS; j++)
        gap = fmax(gap, fabs(theirs[j] / work->best.unknowns[j] - 1));
    sx_bench_agree("relative gap", gap, 1e-3);
}

int
main(void)
{
    g_autoptr(SxSystem) gallery = sx_test_gallery_system("lynx-hare", NULL);
    g_autoptr(SxSystem) system = sx_system_bind(gallery, (double[]){0.6, 0.03, 0.7, 0.02});
    Work work = {system, 1};

    sx_process_setup();
    sx_bench_heading("Six values fitted to lynx and hare");

    double ours = sx_bench_cpu(run_ours, &work);
    sx_bench_row("from one start", ours, ours);
    compare("SciPy's least_squares over solve_ivp", "scipy-fit", &work, ours);
    work.starts = 0;
    sx_bench_row("from 64 starts", sx_bench_cpu(run_ours, &work), ours);
    work.reports = TRUE;
    sx_bench_row("and with intervals and bands", sx_bench_cpu(run_ours, &work), ours);
    return 0;
}
