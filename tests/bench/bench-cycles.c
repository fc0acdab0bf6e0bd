/* One branch of cycles, from its Hopf point to the end of a range, with its multipliers, its
 * special points and the samples for drawing it. The peer is AUTO-07p: see auto_peer.py. */
#include "analysis/bifurcations/cycles/cycle-continuation.h"
#include "analysis/bifurcations/cycles/cycle-starts.h"
#include "analysis/bifurcations/diagram.h"
#include "base/setup.h"
#include "bench.h"

#include <stdio.h>

#define ACCURACY 1e-8 /* relative, of the last period and of the folds */
#define MAX_ANSWERS 8

/* What the peer prints before its answers. */
enum {
    MESH,
    STEPS,
    ERROR,
    N_FACTS
};

static const struct {
    const char *name;
    const char *text;
} models[] = {
    {"brusselator", "x' = 1 - (p + 1) x + x^2 y\ny' = p x - x^2 y\nparam p = 2 in [1, 5]\n"
                    "var x in [0, 10]\nvar y in [0, 10]\n"},
    {"predator-prey", "x' = x (1 - x/p) - x y/(1 + x)\ny' = y (x/(1 + x) - 1/2)\n"
                      "param p = 2 in [2, 6]\nvar x in [0, 6]\nvar y in [0, 5]\n"},
    {"lorenz", "x' = 10 (y - x)\ny' = x (p - z) - y\nz' = x y - 8 z/3\nparam p = 20 in [15, 30]\n"
               "var x in [-20, 20]\nvar y in [-20, 20]\nvar z in [0, 40]\n"},
    {"hodgkin-huxley",
     "V' = p - 120 m^3 h (V - 50) - 36 n^4 (V + 77) - 0.3 (V + 54.4)\n"
     "m' = 0.1 (1 - m) (V + 40)/(1 - exp(-(V + 40)/10)) - 4 m exp(-(V + 65)/18)\n"
     "h' = 0.07 (1 - h) exp(-(V + 65)/20) - h/(1 + exp(-(V + 35)/10))\n"
     "n' = 0.01 (1 - n) (V + 55)/(1 - exp(-(V + 55)/10)) - 0.125 n exp(-(V + 65)/80)\n"
     "param p = 0 in [0, 20]\nvar V in [-100, 60]\nvar m in [0, 1]\nvar h in [0, 1]\n"
     "var n in [0, 1]\n"},
};

typedef struct {
    SxDiagram *equilibria;
    guint n_steps;
    guint n_answers;
    double
        answers[MAX_ANSWERS]; /* the last period, then the folds; AUTO steps over the doublings */
} Task;

static void
follow_branch(gpointer data)
{
    Task *task = data;
    SxDiagram *diagram = task->equilibria;
    const SxBifurcation *hopf = sx_diagram_point(diagram, 0);
    g_autoptr(SxFamily) family = sx_family_new(diagram->system, &diagram->sweep, 1, NULL);
    SxScaledSystem *scaled = sx_scaled_system_new(family, hopf->solution);
    g_autofree SxPeriodicSolution *start = sx_cycle_starts_at_hopf(scaled, hopf);
    g_autoptr(GArray) special = g_array_new(FALSE, FALSE, sizeof(SxSpecialCycle));
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);

    family->diagram = diagram;
    sx_cycle_continuation_run(&(SxCycleContinuation){special, MAX_ANSWERS - 1}, start, branch);
    task->n_steps = branch->samples->len;
    task->n_answers = 1;
    task->answers[0] = sx_branch_end_sample(branch, 1)->period;
    for (guint k = 0; k < special->len; k++) {
        const SxSpecialCycle *found = &g_array_index(special, SxSpecialCycle, k);

        if (found->point.type == SX_BIFURCATION_CYCLE_FOLD)
            task->answers[task->n_answers++] = found->point.value;
        g_free(found->cycle);
    }
    sx_scaled_system_free(scaled);
}

static void
run_case(const char *name, const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(SxDiagram) equilibria =
        sx_diagram_new(system, sx_sweep_of_slider(sx_system_get_model(system), 0), NULL);
    g_autofree char *peer_task = g_strconcat("auto-", name, NULL);
    Task task = {equilibria};
    double peer[N_FACTS + MAX_ANSWERS], error = 0;
    double ours = sx_bench_cpu(follow_branch, &task);
    double theirs = sx_bench_peer(peer_task, peer, G_N_ELEMENTS(peer));
    g_autofree char *own_row = g_strdup_printf("Separatrix, %u steps", task.n_steps);
    g_autofree char *peer_row = g_strdup_printf("AUTO, %.0f steps, %.0f intervals, error %.1g",
                                                peer[STEPS], peer[MESH], peer[ERROR]);

    /* The peer's missing answers are read as 0. */
    for (guint k = 0; k < MAX_ANSWERS; k++) {
        if (k < task.n_answers || peer[N_FACTS + k] != 0)
            error = fmax(error, fabs(task.answers[k] / peer[N_FACTS + k] - 1));
    }
    sx_bench_heading(name);
    sx_bench_row(own_row, ours, ours);
    sx_bench_row(peer_row, theirs, ours);
    sx_bench_agree("our error, by AUTO's finest mesh", error, ACCURACY);
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        if (argc < 2 || g_str_equal(argv[1], models[k].name))
            run_case(models[k].name, models[k].text);
    }
    return 0;
}
