/* The inside of a simulator, for its methods. A method moves the paths of the simulator's batch
 * toward its target. A new one is a file in methods/ that defines an SxPathIntegratorClass, and a
 * line in choose_method() in simulator.c. */
#pragma once

#include "integrate/noise/jumps.h"
#include "integrate/noise/path-triggers.h"
#include "integrate/noise/simulator.h"

/* The limits on steps and the cancellable are checked once in so many rounds. */
#define SX_ROUNDS_BETWEEN_CHECKS 256

typedef struct {
    /* These may be NULL. The first allocates in the simulator's arena; a method without it gets
     * the simulator itself as @self. */
    gpointer (*create)(SxSimulator *simulator);
    void (*reset)(gpointer self, const guint64 *streams); /* with a random stream for each lane */

    /* Takes one round: a step in each lane that has yet to reach the target, and the events that
     * come due. Returns FALSE once all have reached it. */
    gboolean (*step)(gpointer self);

    /* For a lane whose last step has passed @time: writes the variables at that time, before any
     * event, and returns the environment. NULL if the end of that step serves instead. */
    guint (*interpolate)(gconstpointer self, guint lane, double time, double *state);
} SxPathIntegratorClass;

extern const SxPathIntegratorClass sx_adaptive_ito_class;
extern const SxPathIntegratorClass sx_euler_maruyama_class;
extern const SxPathIntegratorClass sx_gillespie_class;
extern const SxPathIntegratorClass sx_pdmp_class;
extern const SxPathIntegratorClass sx_random_map_class;

struct SxSimulator {
    SxArena arena;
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

/* Fires a jump or a transition in the lanes where @due is not 0, and then any resets. */
void sx_simulator_fire(SxSimulator *self, const double *due);
