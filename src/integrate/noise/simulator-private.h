/* The inside of a simulator, for its methods. */
#pragma once

#include "integrate/noise/jumps.h"
#include "integrate/noise/path-integrator.h"
#include "integrate/noise/path-triggers.h"
#include "integrate/noise/simulator.h"

/* The limits on steps and the cancellable are checked once in so many rounds. */
#define SX_ROUNDS_BETWEEN_CHECKS 256

struct SxSimulator {
    SxPathBatch paths;
    SxPathTriggers *triggers;           /* NULL without resets and thresholds */
    SxJumps *jumps;                     /* NULL for Itô equations without events */
    SxPathRecorder *recorder;           /* NULL unless the paths have an observer */
    SxIncrementCache **increment_cache; /* may be NULL */

    const SxPathIntegratorClass *method;
    gpointer integrator;

    double target; /* the time that it is advancing to */
    GCancellable *cancellable;
    guint64 rounds;
    guint64 common_steps; /* that all lanes have taken together; their efforts leave these out */
};

/* Counts a round, and returns whether any path goes on. */
gboolean sx_simulator_start_round(SxSimulator *self);

/* Fires a jump or a transition in the lanes where @due is not 0, and then the resets that follow.
 */
void sx_simulator_fire(SxSimulator *self, const double *due);
