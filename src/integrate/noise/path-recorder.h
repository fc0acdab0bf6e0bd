/* Shows the paths of a bundle to an observer, as the steps of orbits.
 * Each function but the first does nothing if the trail is NULL. */
#pragma once

#include "integrate/active-orbit.h"
#include "integrate/noise/path-batch.h"

typedef struct SxPathRecorder SxPathRecorder;

/* Lane 0 is the run's orbit number @first. Straight steps shorter than @resolution are merged. */
SxPathRecorder *sx_path_recorder_new(SxPathBatch *paths, const SxFlowRun *run, guint first,
                                     double resolution);

/* Ends every lane's orbit, and frees the trail. */
void sx_path_recorder_finish(SxPathRecorder *self);

/* Draws straight on to where the paths are, as far as the resolution asks for that. */
void sx_path_recorder_update(SxPathRecorder *self);

/* The same for less work, when all running lanes are at @time. */
void sx_path_recorder_update_at(SxPathRecorder *self, double time);

/* Up to this time that would do nothing. Infinite if the trail is NULL. */
double sx_path_recorder_get_due_time(const SxPathRecorder *self);

/* Draws straight on for one lane, whatever the resolution. */
void sx_path_recorder_flush(SxPathRecorder *self, guint lane);

/* Shows that a reset or an extinction has moved a lane that had been caught up with. */
void sx_path_recorder_add_jump(SxPathRecorder *self, guint lane);

/* Shows a step of the flow, which may have more variables, from where the lane was last shown. */
void sx_path_recorder_add_step(SxPathRecorder *self, guint lane, const SxStep *step);
