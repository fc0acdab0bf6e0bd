#include "integrate/noise/sample.h"

#include "integrate/noise/cloud-private.h"

void
sx_sample_run(const SxSystem *system, SxFlowOptions options, const SxRun *run)
{
    for (guint k = 0; k < run->count; k++)
        g_return_if_fail(run->launches[k].time == run->launches->time &&
                         run->launches[k].duration == run->launches->duration &&
                         run->launches->duration >= 0);
    if (run->count == 0)
        return;

    g_autoptr(SxProcess) process =
        sx_process_new(sx_system_for_paths(system), options, run->launches->duration);
    g_autoptr(SxCloud) cloud = sx_cloud_new(process, MIN(run->count, SX_LANES));

    cloud->increment_cache = run->count <= SX_LANES ? options.increment_cache : NULL;
    for (guint first = 0; first < run->count; first += SX_LANES) {
        sx_cloud_launch(cloud, run->launches + first, MIN(run->count - first, SX_LANES));
        cloud->trail = sx_trail_new(&cloud->bundle, run, first, options.resolution);
        sx_cloud_advance(cloud, INFINITY, run->cancellable);
        sx_trail_finish(g_steal_pointer(&cloud->trail));
    }
}
