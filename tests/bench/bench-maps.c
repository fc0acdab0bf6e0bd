/* The logistic diagram, beside a plain loop in C. */
#include "analysis/bifurcations/orbit-diagram.h"
#include "base/setup.h"
#include "bench.h"

#define N_COLUMNS 1000
#define N_KEPT 1000 /* after as many that are left out */
#define FRAME (1 / 60.0)

typedef struct {
    SxSystem *system;
    SxSweep sweep;
    double first; /* the last height of the first column, which is at rest */
} Work;

static void
run_ours(gpointer data)
{
    Work *work = data;
    g_autoptr(SxOrbitDiagram) diagram =
        sx_orbit_diagram_new(work->system, (SxOrbitDiagramView){work->sweep},
                             (SxOrbitDiagramSize){N_COLUMNS, 1, N_KEPT, N_KEPT, N_KEPT}, 1, NULL);

    work->first = sx_orbit_diagram_height(diagram, 0, N_KEPT - 1);
}

static void
run_loop(gpointer data)
{
    Work *work = data;
    g_autofree float *block = g_new(float, N_COLUMNS *N_KEPT);
    volatile float *heights = block;

    for (guint column = 0; column < N_COLUMNS; column++) {
        double r = sx_sweep_value(&work->sweep, (column + 0.5) / N_COLUMNS), x = 0.3;

        for (guint k = 0; k < 2 * N_KEPT; k++) {
            x = r * x * (1 - x);
            heights[column * N_KEPT + k % N_KEPT] = (float)x;
        }
    }
    work->first = heights[N_KEPT - 1];
}

static void
run_range(SxSystem *system, const char *title, SxRange range)
{
    Work work = {system, {0, range}}, loop = work;
    double ours = NAN;
    guint cursor = 0;

    sx_bench_heading(title);
    for (const char *name; (name = sx_bench_next_vectors(&cursor));) {
        double seconds = sx_bench_cpu(run_ours, &work);

        ours = cursor == 1 ? seconds : ours;
        sx_bench_row(name, seconds, ours);
    }
    sx_bench_row("a loop in C", sx_bench_cpu(run_loop, &loop), ours);
    sx_bench_row("a frame", FRAME, ours);
    sx_bench_agree("gap in the first column", fabs(work.first - loop.first), 1e-6);
}

int
main(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x(t + 1) = r x (1 - x)\nparam r = 3\norbit x = 0.3");

    sx_process_setup();
    run_range(system, "Logistic diagram, 1,000 × 2,000 iterates, r from 2.5 to 4",
              (SxRange){2.5, 4});
    run_range(system, "The same from 0, where populations underflow", (SxRange){0, 4});
    return 0;
}
