/* Finds the steps that stayed so far from every switch that they need no search for a crossing. It
 * works on all lanes at once, from the guards at the two ends of each step. */
#pragma once

#include "integrate/state/field.h"
#include "integrate/trial-steps.h"

typedef struct SxEventFilter SxEventFilter;

/* It borrows @trials, and @field, which must have been evaluated at their ends. */
SxEventFilter *sx_event_filter_new(SxArena *arena, SxSystem *system, guint lanes,
                                   SxTrialSteps *trials, const SxField *field);

/* @guards, one for each switch, are those at @position. */
void sx_event_filter_load(SxEventFilter *self, guint lane, const SxPosition *position,
                          const SxGuard *guards);
void sx_event_filter_get_guards(const SxEventFilter *self, guint lane, SxGuard *guards);

/* Sets `may_cross` for the steps that may have met a switch or that slide, and flags those of them
 * that were accepted. */
void sx_event_filter_run(SxEventFilter *self, guint count);
