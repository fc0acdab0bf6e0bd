/* The orbits are compared at a few times in each accurate step, so a brief departure can be missed.
 * A phase lag along the same path counts as a departure. */
#include "portrait/parts/departure.h"

#include <math.h>

#define DEPARTURE 0.05
#define CHECKS_A_STEP 4

static gboolean
ends_early(const SxSummary *summary)
{
    return summary->end != SX_END_TIME && summary->end != SX_END_TOO_LONG;
}

double
sx_departure_time(const SxOrbit *scheme, const SxOrbit *accurate, const SxRange *box)
{
    const SxSummary *ours = sx_orbit_get_summary(scheme);
    const SxSummary *truth = sx_orbit_get_summary(accurate);
    g_autofree double *state = g_new(double, 2 * truth->dimension);
    double *true_state = state + truth->dimension;

    for (guint i = 0; i < sx_orbit_n_steps(accurate); i++) {
        SxStep step = sx_orbit_get_step(accurate, i);

        for (guint k = 0; k < CHECKS_A_STEP && step.t1 > step.t0; k++) {
            double theta = (k + 0.5) / CHECKS_A_STEP;
            double time = sx_step_time(&step, theta);

            if (time > ours->time)
                return ends_early(ours) ? ours->time : NAN;
            sx_step_state(&step, theta, true_state, NULL);
            sx_orbit_state_at(scheme, time, state, NULL);
            for (guint v = 0; v < truth->dimension; v++)
                if (fabs(state[v] - true_state[v]) > DEPARTURE * (box[v].hi - box[v].lo))
                    return time;
        }
    }
    return ends_early(truth) && !ends_early(ours) ? truth->time : NAN;
}
