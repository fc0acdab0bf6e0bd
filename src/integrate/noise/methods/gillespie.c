/* The method for a pure jump process: nothing moves between events, so a step is the wait for the
 * next one. */
#include "integrate/noise/simulator-private.h"

static gboolean
step(gpointer data)
{
    SxSimulator *simulator = data;
    SxPathBatch *paths = &simulator->paths;
    double target = simulator->target;
    SxRow left, due, arrivals;

    SX_EACH_LANE (lane, paths->count)
        left[lane] = MAX(target - paths->time[lane], 0);

    gboolean any = sx_jumps_wait(simulator->jumps, left, due);
    SX_EACH_LANE (lane, paths->count)
        arrivals[lane] = target - left[lane];
    sx_path_recorder_prepare_wait(simulator->recorder, arrivals);
    SX_EACH_LANE (lane, paths->count) {
        double before = paths->time[lane], after = arrivals[lane];

        paths->time[lane] = (paths->running[lane] != 0) & (after > before) ? after : before;
    }
    sx_simulator_fire(simulator, due);
    return any;
}

const SxPathIntegratorClass sx_gillespie_class = {.step = step};
