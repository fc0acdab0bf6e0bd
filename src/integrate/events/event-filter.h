/* Tells, from the guards at the two ends of the steps in all lanes, which of them stayed so far
 * from every switch that there is no need to look for a crossing. */
#pragma once

#include "integrate/state/field.h"
#include "integrate/trial-steps.h"

typedef struct SxEventFilter SxEventFilter;

/* It borrows @trials, and @field, which must have been evaluated at their ends. */
SxEventFilter *sx_event_filter_new(SxSystem *system, guint lanes, SxTrialSteps *trials,
                                   const SxField *field);
void sx_event_filter_free(SxEventFilter *self);

/* @guards, one for each switch, are those at @position. */
void sx_event_filter_load(SxEventFilter *self, guint lane, const SxPosition *position,
                          const SxGuard *guards);
void sx_event_filter_get_guards(const SxEventFilter *self, guint lane, SxGuard *guards);

/* Raises the alarm for the accepted steps that may have met a switch, and for those that slide. */
void sx_event_filter_run(SxEventFilter *self, guint count);
