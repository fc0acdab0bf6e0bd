/* The jumps and the environment's transitions of all paths of a batch. Each path's clock starts
 * from an exponential draw and runs down at the total rate; at 0, an event is drawn in proportion
 * to its rate. This is Gillespie's direct method, and is exact also for rates that change. */
#pragma once

#include "integrate/noise/path-batch.h"

typedef struct SxJumps SxJumps;

SxJumps *sx_jumps_new(SxPathBatch *paths);

/* Draws the first clocks, with a random stream for each lane. */
void sx_jumps_start(SxJumps *self, const guint64 *streams);

/* Evaluates the events at @x, and returns each lane's total rate. */
const double *sx_jumps_evaluate_at(SxJumps *self, SxRow *x, const double *time);

/* The same at the paths' present states. Ends the paths on which a rate is negative or has no
 * value. */
const double *sx_jumps_evaluate(SxJumps *self);

/* The rate of a variable between events, from the last evaluation. */
const double *sx_jumps_get_drift(const SxJumps *self, guint variable);

/* Fires an event in the lanes where @due is not 0, by the rates of the last evaluation, and draws
 * new clocks for them. */
void sx_jumps_fire(SxJumps *self, const double *due);

/* Runs the clocks down over each lane's @span, at constant rates. Where one runs out, the lane is
 * marked in @due and @span keeps the time that is left after the event; elsewhere @span becomes 0.
 * Returns whether any event is due. */
gboolean sx_jumps_wait(SxJumps *self, double *span, double *due);
