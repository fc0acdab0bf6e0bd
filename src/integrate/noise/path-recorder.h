/* Reports the paths of a batch to an observer, as the steps of orbits. Each function but the first
 * two does nothing if the recorder is NULL. */
#pragma once

#include "integrate/noise/path-batch.h"

typedef struct SxPathRecorder SxPathRecorder;

/* Lane 0 is the run's orbit number @first. Straight steps shorter than @resolution are merged. */
SxPathRecorder *sx_path_recorder_new(SxPathBatch *paths, const SxFlowRun *run, guint first,
                                     double resolution);

/* Ends every lane's orbit, and frees the recorder. */
void sx_path_recorder_finish(SxPathRecorder *self);

/* Reports a straight step for each path that has advanced by the resolution or more. */
void sx_path_recorder_update(SxPathRecorder *self);

/* The same for less work, when all running lanes are at @time. */
void sx_path_recorder_update_at(SxPathRecorder *self, double time);

/* The time before which an update would report nothing. Infinite if the recorder is NULL. */
double sx_path_recorder_get_due_time(const SxPathRecorder *self);

/* Reports a straight step up to one lane's present state, whatever the resolution. */
void sx_path_recorder_flush(SxPathRecorder *self, guint lane);

/* Reports that a reset or an extinction has moved a lane since it was flushed. */
void sx_path_recorder_add_jump(SxPathRecorder *self, guint lane);

/* Reports a step of a flow, which may have more variables. It begins where the last report
 * ended. */
void sx_path_recorder_add_step(SxPathRecorder *self, guint lane, const SxStep *step);

/* Reports the lanes that are about to stand still for long, until their @arrivals. A jump that was
 * too recent to be reported would otherwise be spread over that wait. */
void sx_path_recorder_prepare_wait(SxPathRecorder *self, const double *arrivals);
