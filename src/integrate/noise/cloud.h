/* Up to SX_LANES paths of a process that move together. A path depends on the seed and on its
 * own number, and not on its lane or its company. A cloud belongs to one thread at a time. */
#pragma once

#include "integrate/noise/process.h"
#include "model/tape/evaluator.h"

typedef struct SxCloud SxCloud;

/* Borrows @process. */
SxCloud *sx_cloud_new(const SxProcess *process, guint lanes);
void sx_cloud_free(SxCloud *self);

/* One launch a lane; they share their time and duration. */
void sx_cloud_launch(SxCloud *self, const SxLaunch *launches, guint count);

/* To @time, or where there are steps to the first that ends there or later; never beyond the
 * duration. */
void sx_cloud_advance(SxCloud *self, double time, GCancellable *cancellable);

/* SX_END_TIME for a path that has met no obstacle so far. */
SxEnd sx_cloud_get_end(const SxCloud *self, guint lane);
double sx_cloud_get_time(const SxCloud *self, guint lane);

/* Writes a value for each of the model's variables. */
void sx_cloud_get_state(const SxCloud *self, guint lane, double *state);
guint sx_cloud_get_environment(const SxCloud *self, guint lane);

/* The same at the very time that the cloud was last advanced to, which a step of the default scheme
 * may have passed. Returns the environment. */
guint sx_cloud_get_sample(const SxCloud *self, guint lane, double *state);

/* NaN while the variable lives. */
double sx_cloud_get_extinct_time(const SxCloud *self, guint lane, guint variable);

/* By how much the waits that a path has drawn in one state of its environment exceed their mean.
 * It is 0 on average, and so can serve to take chance out of an estimate. */
double sx_cloud_get_luck(const SxCloud *self, guint lane, guint state);

/* The steps and events of all paths together. */
double sx_cloud_get_effort(const SxCloud *self);

/* A rate that has ended a path by being negative, or NULL. */
const SxExpr *sx_cloud_get_negative_rate(const SxCloud *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCloud, sx_cloud_free)
