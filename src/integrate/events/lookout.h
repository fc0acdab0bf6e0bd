/* Tells, from the guards at the two ends of the steps in all lanes, which of them stayed so far
 * from every switch that there is no need to look for a crossing. */
#pragma once

#include "integrate/state/field.h"
#include "integrate/trials.h"

typedef struct SxLookout SxLookout;

/* It borrows @trials, and @field, which must have been evaluated at their ends. */
SxLookout *sx_lookout_new(SxSystem *system, guint lanes, SxTrials *trials, const SxField *field);
void sx_lookout_free(SxLookout *self);

/* @guards, one for each switch, are those at @position. */
void sx_lookout_load(SxLookout *self, guint lane, const SxPosition *position,
                     const SxGuard *guards);
void sx_lookout_get_guards(const SxLookout *self, guint lane, SxGuard *guards);

/* Raises the alarm for the accepted steps that may have met a switch, and for those that slide. */
void sx_lookout_watch(SxLookout *self, guint count);
gboolean sx_lookout_may_cross(const SxLookout *self, guint lane);
