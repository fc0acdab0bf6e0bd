/* The jumps and the environment's transitions of all lanes of a bundle. Each lane's clock starts
 * from an exponential draw and runs down at the total rate; at 0, an event is drawn in proportion
 * to its rate. This is Gillespie's direct method, and is exact also for rates that move. */
#pragma once

#include "integrate/noise/path-batch.h"

typedef struct SxJumps SxJumps;

SxJumps *sx_jumps_new(SxPathBatch *paths);
void sx_jumps_free(SxJumps *self);

/* Winds the clocks, with a stream for each lane. */
void sx_jumps_start(SxJumps *self, const guint64 *streams);

/* Evaluates the events at @x, and returns each lane's total rate. */
const double *sx_jumps_evaluate_at(SxJumps *self, SxRow *x, const double *time);

/* The same where the paths stand; ends those on which a rate is negative or has no value. */
const double *sx_jumps_evaluate(SxJumps *self);

/* The rate of a variable between events, where they were last weighed. */
const double *sx_jumps_get_drift(const SxJumps *self, guint variable);

/* Fires an event, as last weighed, in the lanes where @due is not 0, and winds their clocks. */
void sx_jumps_fire(SxJumps *self, const double *due);

/* Uses up the clocks over each lane's @span, as if nothing but the events moved the paths, and
 * takes off it the time until the next one. That is left to be fired, and is marked in @due.
 * Returns whether there is any. */
gboolean sx_jumps_wait(SxJumps *self, double *span, double *due);

/* How often the environment has changed on all paths together. */
double sx_jumps_count_transitions(const SxJumps *self);

/* See sx_simulator_get_wait_excess(). */
double sx_jumps_get_wait_excess(const SxJumps *self, guint lane, guint state);
