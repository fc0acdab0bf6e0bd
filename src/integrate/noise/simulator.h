/* Simulates up to SX_LANES sample paths of a process together. A path depends on the seed and on
 * its own number, and not on its lane or on the other paths. A simulator belongs to one thread at a
 * time. */
#pragma once

#include "integrate/noise/process.h"
#include "model/tape/evaluator.h"

typedef struct SxSimulator SxSimulator;

/* Borrows @process. */
SxSimulator *sx_simulator_new(const SxProcess *process, guint lanes);
void sx_simulator_free(SxSimulator *self);

/* Starts one path in each lane. The launches share their time and duration. */
void sx_simulator_launch(SxSimulator *self, const SxLaunch *launches, guint count);

/* Advances the paths to @time, or to the end of the first step that passes it. They never pass
 * their duration. */
void sx_simulator_advance(SxSimulator *self, double time, GCancellable *cancellable);

/* SX_END_TIME for a path that has not ended early. */
SxEnd sx_simulator_get_end(const SxSimulator *self, guint lane);
double sx_simulator_get_time(const SxSimulator *self, guint lane);

/* Writes a value for each of the model's variables. */
void sx_simulator_get_state(const SxSimulator *self, guint lane, double *state);
guint sx_simulator_get_environment(const SxSimulator *self, guint lane);

/* The state at exactly the time that the simulator was last advanced to, which a step of the
 * default scheme may have passed. Returns the environment. */
guint sx_simulator_get_sample(const SxSimulator *self, guint lane, double *state);

/* NaN while the variable lives. */
double sx_simulator_get_extinct_time(const SxSimulator *self, guint lane, guint variable);

/* The sum of the amounts by which a path's waiting times in one state of its environment exceed
 * their mean. Its expectation is 0, so it can serve as a control variate. */
double sx_simulator_get_wait_excess(const SxSimulator *self, guint lane, guint state);

/* The steps and events of all paths together. */
double sx_simulator_get_effort(const SxSimulator *self);

/* A rate that has ended a path by being negative, or NULL. */
const SxExpr *sx_simulator_get_negative_rate(const SxSimulator *self);

/* Simulates the launches of @run, and reports them to its observer as orbits are. */
void sx_simulator_run_paths(const SxSystem *system, SxFlowOptions options, const SxFlowRun *run);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSimulator, sx_simulator_free)
