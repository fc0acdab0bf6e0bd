/* Up to SX_LANES paths of a process that move together. A path depends on the seed and on its
 * own number, and not on its lane or its company. A cloud belongs to one thread at a time. */
#pragma once

#include "integrate/active-orbit.h"
#include "integrate/noise/process.h"
#include "model/tape/evaluator.h"

typedef struct SxSimulator SxSimulator;

/* Borrows @process. */
SxSimulator *sx_simulator_new(const SxProcess *process, guint lanes);
void sx_simulator_free(SxSimulator *self);

/* One launch a lane; they share their time and duration. */
void sx_simulator_launch(SxSimulator *self, const SxLaunch *launches, guint count);

/* To @time, or where there are steps to the first that ends there or later; never beyond the
 * duration. */
void sx_simulator_advance(SxSimulator *self, double time, GCancellable *cancellable);

/* SX_END_TIME for a path that has met no obstacle so far. */
SxEnd sx_simulator_get_end(const SxSimulator *self, guint lane);
double sx_simulator_get_time(const SxSimulator *self, guint lane);

/* Writes a value for each of the model's variables. */
void sx_simulator_get_state(const SxSimulator *self, guint lane, double *state);
guint sx_simulator_get_environment(const SxSimulator *self, guint lane);

/* The same at the very time that the cloud was last advanced to, which a step of the default scheme
 * may have passed. Returns the environment. */
guint sx_simulator_get_sample(const SxSimulator *self, guint lane, double *state);

/* NaN while the variable lives. */
double sx_simulator_get_extinct_time(const SxSimulator *self, guint lane, guint variable);

/* By how much the waits that a path has drawn in one state of its environment exceed their mean.
 * It is 0 on average, and so can serve to take chance out of an estimate. */
double sx_simulator_get_wait_excess(const SxSimulator *self, guint lane, guint state);

/* The steps and events of all paths together. */
double sx_simulator_get_effort(const SxSimulator *self);

/* A rate that has ended a path by being negative, or NULL. */
const SxExpr *sx_simulator_get_negative_rate(const SxSimulator *self);

/* Simulates the launches of @run, and reports them to its observer as orbits are. */
void sx_simulator_run_paths(const SxSystem *system, SxFlowOptions options, const SxFlowRun *run);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSimulator, sx_simulator_free)
