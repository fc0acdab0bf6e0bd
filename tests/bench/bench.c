#include "bench.h"

#include "model/lanes.h"

#include <stdio.h>
#include <time.h>

#define LEAST_RUNS 3
#define ENOUGH_SECONDS 1.5

static double
read_clock(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double
sx_bench_cpu_clock(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

/* Tasks take turns, so that a slow spell of the machine falls on all alike. */
static void
time_best(clockid_t clock, SxBenchWork work, const gpointer *tasks, guint count, double *best)
{
    double total = 0;

    for (guint run = 0; run < LEAST_RUNS || total < count * ENOUGH_SECONDS; run++) {
        for (guint k = 0; k < count; k++) {
            double start = read_clock(clock);

            work(tasks[k]);

            double seconds = read_clock(clock) - start;
            best[k] = run == 0 ? seconds : MIN(best[k], seconds);
            total += seconds;
        }
    }
}

double
sx_bench_cpu(SxBenchWork work, gpointer data)
{
    double best = NAN;

    time_best(CLOCK_PROCESS_CPUTIME_ID, work, &data, 1, &best);
    return best;
}

void
sx_bench_compare(const char *name, SxBenchWork work, gpointer task, gpointer baseline)
{
    double best[2] = {NAN, NAN};

    time_best(CLOCK_MONOTONIC, work, (gpointer[]){task, baseline}, 2, best);
    sx_bench_row(name, best[0], best[1]);
}

double
sx_bench_peer(const char *task, double *answers, guint count)
{
    const char *argv[] = {SX_BENCH_PEERS, task, NULL};
    g_autofree char *output = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;

    if (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, NULL,
                      &status, &error) ||
        !g_spawn_check_wait_status(status, &error))
        g_error("%s: %s", task, error->message);

    char *next = output;
    double seconds = g_ascii_strtod(next, &next);
    for (guint k = 0; k < count; k++)
        answers[k] = g_ascii_strtod(next, &next);
    return seconds;
}

const char *
sx_bench_next_vectors(guint *cursor)
{
    static const char *const names[SX_N_VECTORS] = {"portable", "avx2", "avx512"};

    g_unsetenv("SEPARATRIX_VECTORS");

    SxVectors widest = sx_vectors_choose();
    if (*cursor > widest)
        return NULL;

    const char *name = names[widest - (*cursor)++];
    g_setenv("SEPARATRIX_VECTORS", name, TRUE);
    return name;
}

void
sx_bench_heading(const char *title)
{
    printf("\n%s\n", title);
}

void
sx_bench_row(const char *name, double seconds, double ours)
{
    gboolean brief = seconds < 1e-5;

    printf("  %-44s %9.1f %s %8.2f ×\n", name, seconds * (brief ? 1e9 : 1e3), brief ? "ns" : "ms",
           seconds / ours);
}

void
sx_bench_agree(const char *what, double gap, double allowed)
{
    printf("    %s: %.2g, allowed %.2g\n", what, gap, allowed);
    if (!(gap <= allowed))
        g_error("The answers disagree.");
}
