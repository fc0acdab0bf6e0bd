/* The default scheme for Itô equations. Each lane of a bundle has its own time and its own step,
 * which follows its error, and ends where a switch, a reset, a threshold or a jump is due. */
#pragma once

#include "integrate/noise/jumps.h"

typedef struct SxAdaptive SxAdaptive;

/* @jumps and @sentry may be NULL. */
SxAdaptive *sx_adaptive_new(SxBundle *bundle, SxJumps *jumps, SxSentry *sentry);
void sx_adaptive_free(SxAdaptive *self);

/* With a stream for each lane. */
void sx_adaptive_start(SxAdaptive *self, const guint64 *streams);

/* Tries a step in each lane that has yet to reach @time. Returns whether there was any. */
gboolean sx_adaptive_run(SxAdaptive *self, double time, SxTrail *trail);

/* For a lane whose last step has passed @time: writes the variables on a straight line between
 * that step's ends, before any event, and returns the environment. */
guint sx_adaptive_interpolate(const SxAdaptive *self, guint lane, double time, double *state);
