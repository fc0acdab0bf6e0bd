/* Watches the resets and thresholds of all lanes of a bundle at once, and applies those that come
 * due. Each function but the first does nothing if the sentry is NULL. */
#pragma once

#include "integrate/noise/trail.h"

typedef struct SxSentry SxSentry;

/* NULL if there is nothing to watch. */
SxSentry *sx_sentry_new(SxBundle *bundle);
void sx_sentry_free(SxSentry *self);

/* A reset whose condition holds already must wait for the next time. */
void sx_sentry_arm(SxSentry *self);

/* Clears @clear in the lanes where a condition would be different at @x. */
void sx_sentry_look_ahead(SxSentry *self, SxRow *x, const double *time, double *clear);

/* Returns whether any path was moved. */
gboolean sx_sentry_fire(SxSentry *self, SxTrail *trail);
