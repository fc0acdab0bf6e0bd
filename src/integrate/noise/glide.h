/* Carries each lane of a bundle along the flow until its clock runs out. Where that is so soon
 * that the rates hardly change, one step of Heun's scheme does; the others go to an SxFlow. */
#pragma once

#include "integrate/noise/jumps.h"

typedef struct SxGlide SxGlide;

/* @sentry may be NULL. */
SxGlide *sx_glide_new(SxBundle *bundle, SxJumps *jumps, SxSentry *sentry);
void sx_glide_free(SxGlide *self);

/* Goes no further than @time, and marks in @due the lanes that have come to an event.
 * Returns whether any lane had yet to get there. */
gboolean sx_glide_run(SxGlide *self, double time, double *due, SxTrail *trail,
                      GCancellable *cancellable);
