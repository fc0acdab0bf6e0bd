/* The recent past of one orbit of a delay equation, from which its delayed values are read. It
 * keeps the steps as they were reported, so a population keeps its logarithm.
 *
 * The integrators need not know of it: the field reads the delayed values at each stage, the
 * active orbit adds each step, and the driver asks how far the next step may go. */
#pragma once

#include "base/arena.h"
#include "integrate/run.h"
#include "numerics/wide.h"

typedef struct SxDelayHistory SxDelayHistory;

/* NULL for a system without delays. @tolerance is that of the orbit. */
SxDelayHistory *sx_delay_history_new(SxArena *arena, SxSystem *system, double tolerance);

void sx_delay_history_start(SxDelayHistory *self, const SxLaunch *launch);

/* Appends the step in @pieces, and overwrites the pieces of its delayed values. Returns FALSE once
 * the delays span more steps than can be kept. */
gboolean sx_delay_history_add(SxDelayHistory *self, double from, double to, SxPiece *pieces);

/* Notes that the rates have just jumped, as at a switch. */
void sx_delay_history_note_kink(SxDelayHistory *self);

/* To be called after each accepted step. Returns whether a delayed value jumps where it ends. */
gboolean sx_delay_history_pass_breakpoints(SxDelayHistory *self);

/* The time at which the next step must stop, at the latest. It is expected to have @size. */
double sx_delay_history_plan(SxDelayHistory *self, double size, double end_time);

/* Writes the delayed values at @time, which lies in the next step, into a @state whose variables
 * are @stride apart. They are NaN for a delay that has become negative. Returns whether one is
 * too small for a double to do. */
gboolean sx_delay_history_read(SxDelayHistory *self, double time, double *state, gsize stride);
void sx_delay_history_read_wide(SxDelayHistory *self, double time, SxWide *state);

/* The rate at which delayed value number @index changes there. */
double sx_delay_history_get_slope(SxDelayHistory *self, guint index, double time,
                                  const double *state, gsize stride);
