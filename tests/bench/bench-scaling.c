/* What ten times the orbits, time span, paths or patches cost, and what an endless orbit holds. */
#include "analysis/noise/ensemble.h"
#include "base/setup.h"
#include "bench.h"
#include "integrate/record/orbit.h"

#include <malloc.h>
#include <stdio.h>

typedef struct {
    SxSystem *system;
    guint count;
    double duration;
} Work;

static const double *
get_start(const Work *work)
{
    return sx_system_get_study(work->system)->starts->state;
}

static void
run_orbits(gpointer data)
{
    const Work *work = data;
    g_autoptr(SxFlow) flow = sx_flow_new(work->system, (SxFlowOptions){0});
    g_autofree SxLaunch *launches = g_new(SxLaunch, work->count);

    for (guint k = 0; k < work->count; k++)
        launches[k] = (SxLaunch){get_start(work), 0, work->duration};
    g_ptr_array_unref(sx_orbit_record(flow, launches, work->count, NULL, NULL, NULL));
}

/* Otherwise the smaller run finds its memory kept from the run before, and the larger does not. */
static void
run_orbits_afresh(gpointer data)
{
    run_orbits(data);
    malloc_trim(0);
}

static void
run_paths(gpointer data)
{
    const Work *work = data;
    g_autoptr(SxExperiment) experiment = sx_experiment_new(&(SxSearch){work->system, .threads = 1},
                                                           get_start(work), work->duration, NULL);
    g_autoptr(SxEnsemble) ensemble = sx_ensemble_new(experiment);

    sx_ensemble_add(ensemble, (SxPaths){0, work->count}, NULL, NULL, NULL, NULL);
}

static void
compare(const char *name, SxBenchWork run, Work small, Work large)
{
    sx_bench_compare(name, run, &large, &small);
}

static double
megabytes_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();

    return (double)(heap.uordblks + heap.hblkhd) / 0x1p20;
}

static void
weigh_orbit(Work work)
{
    g_autoptr(SxFlow) flow = sx_flow_new(work.system, (SxFlowOptions){0});
    double before = megabytes_in_use();
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, &(SxLaunch){get_start(&work), 0, work.duration}, 1, NULL, NULL, NULL);
    const SxSummary *summary = sx_orbit_get_summary(orbits->pdata[0]);

    printf("  a time span of %-29g %9.1f MB, ends as %s at t = %g\n", work.duration,
           megabytes_in_use() - before, sx_end_name(summary->end), summary->time);
}

static SxSystem *
make_ring(guint patches)
{
    g_autoptr(GString) text = g_string_new("method euler step 0.01\norbit x0 = 0.5, y0 = 0.5\n");

    for (guint i = 0; i < patches; i++) {
        guint before = (i + patches - 1) % patches;
        guint after = (i + 1) % patches;

        g_string_append_printf(text,
                               "dx%u = (x%u*(1 - x%u - 0.4*y%u/(0.1 + x%u)) + 0.1*(x%u + x%u - "
                               "2*x%u)) dt + 0.1*x%u dW%u\n",
                               i, i, i, i, i, before, after, i, i, i + 1);
        g_string_append_printf(text, "y%u' = 0.1*y%u*(1 - y%u/(0.2 + x%u))\n", i, i, i, i);
    }
    return sx_test_system(text->str);
}

int
main(void)
{
    g_autoptr(SxSystem) cycle = sx_test_gallery_system("rosenzweig-macarthur", NULL);
    g_autoptr(SxSystem) noisy = sx_test_gallery_system("leslie-gower-noise", NULL);
    g_autoptr(SxSystem) small = make_ring(5);
    g_autoptr(SxSystem) large = make_ring(50);

    sx_process_setup();
    sx_bench_heading("Ten times the work: its time, and how many times that of the smaller");
    compare("1,000 orbits, from 100", run_orbits_afresh, (Work){cycle, 100, 20},
            (Work){cycle, 1000, 20});
    compare("the same where 16 MB are kept for reuse", run_orbits, (Work){cycle, 100, 20},
            (Work){cycle, 1000, 20});
    compare("a time span of 10,000, from 1,000", run_orbits, (Work){cycle, 1, 1e3},
            (Work){cycle, 1, 1e4});
    compare("10,240 paths, from 1,024", run_paths, (Work){noisy, 1024, 10},
            (Work){noisy, 10240, 10});
    compare("50 patches, from 5", run_paths, (Work){small, 128, 20}, (Work){large, 128, 20});

    sx_bench_heading("The memory of a recorded orbit");
    for (int decades = 4; decades <= 12; decades += 4)
        weigh_orbit((Work){cycle, 1, pow(10, decades)});
    return 0;
}
