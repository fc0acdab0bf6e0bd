/* Tests the resets and thresholds of all paths of a batch at once, and applies those that are due.
 * Each function but the first does nothing if @self is NULL. */
#pragma once

#include "integrate/noise/path-recorder.h"

typedef struct SxPathTriggers SxPathTriggers;

/* NULL if the model has none. */
SxPathTriggers *sx_path_triggers_new(SxPathBatch *paths);

/* A reset whose condition holds already must wait for the next time. */
void sx_path_triggers_arm(SxPathTriggers *self);

/* Clears @clear in the lanes where a condition would be different at @x. */
void sx_path_triggers_look_ahead(SxPathTriggers *self, SxRow *x, const double *time, double *clear);

/* Returns whether any path was moved. */
gboolean sx_path_triggers_fire(SxPathTriggers *self, SxPathRecorder *recorder);
