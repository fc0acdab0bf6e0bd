#include "bench.h"

#include "base/lanes.h"
#include "base/parallel.h"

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

static double
time_once(clockid_t clock, SxBenchWork work, gpointer task)
{
    double start = read_clock(clock);

    work(task);
    return read_clock(clock) - start;
}

double
sx_bench_cpu(SxBenchWork work, gpointer data)
{
    double best = INFINITY, total = 0;

    for (guint run = 0; run < LEAST_RUNS || total < ENOUGH_SECONDS; run++) {
        double seconds = time_once(CLOCK_PROCESS_CPUTIME_ID, work, data);

        best = MIN(best, seconds);
        total += seconds;
    }
    return best;
}

static int
compare_doubles(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double
sx_bench_percentile(GArray *values, guint percent)
{
    g_array_sort(values, compare_doubles);
    return values->len > 0 ? g_array_index(values, double, values->len *percent / 100) : NAN;
}

static GArray *
values_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(double));
}

static void
add_value(GArray *values, double value)
{
    g_array_append_val(values, value);
}

static gboolean
wants_more(const GArray *times, double began)
{
    return times->len < LEAST_RUNS || read_clock(CLOCK_MONOTONIC) < began + 2 * ENOUGH_SECONDS;
}

static void
print_medians(const char *name, GArray *times, GArray *ratios)
{
    double seconds = sx_bench_percentile(times, 50);

    sx_bench_row(name, seconds, seconds / sx_bench_percentile(ratios, 50));
}

void
sx_bench_compare(const char *name, SxBenchWork work, gpointer task, gpointer baseline)
{
    g_autoptr(GArray) times = values_new();
    g_autoptr(GArray) ratios = values_new();

    for (double began = read_clock(CLOCK_MONOTONIC); wants_more(times, began);) {
        double seconds = time_once(CLOCK_MONOTONIC, work, task);

        add_value(times, seconds);
        add_value(ratios, seconds / time_once(CLOCK_MONOTONIC, work, baseline));
    }
    print_medians(name, times, ratios);
}

typedef struct {
    SxBenchWork work;
    const gpointer *tasks;
    double seconds[2];
} Pair;

static void
time_half(guint index, gpointer data)
{
    Pair *pair = data;

    pair->seconds[index] = time_once(CLOCK_MONOTONIC, pair->work, pair->tasks[index]);
}

/* In tasks a second. On a shared host one core is often much slower than the other. */
static double
measure_both_cores(SxBenchWork work, const gpointer singles[2])
{
    Pair pair = {work, singles};

    sx_parallel_run(2, 2, time_half, &pair);
    return 1 / pair.seconds[0] + 1 / pair.seconds[1];
}

void
sx_bench_threads(SxBenchWork work, gpointer shared, const gpointer singles[2])
{
    g_autoptr(GArray) times = values_new();
    g_autoptr(GArray) gains = values_new();
    g_autoptr(GArray) ceilings = values_new();

    for (double began = read_clock(CLOCK_MONOTONIC); wants_more(times, began);) {
        double together = time_once(CLOCK_MONOTONIC, work, shared);
        double alone = time_once(CLOCK_MONOTONIC, work, singles[0]);

        add_value(times, alone);
        add_value(gains, alone / together);
        add_value(ceilings, alone * measure_both_cores(work, singles));
    }
    print_medians("one thread, against two", times, gains);
    printf("    two whole jobs side by side gain %.2f ×\n", sx_bench_percentile(ceilings, 50));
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
    g_unsetenv("SEPARATRIX_VECTORS");

    SxVectors widest = sx_vectors_choose();
    if (*cursor > widest)
        return NULL;
    return sx_test_ask_for_vectors(widest - (*cursor)++);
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
