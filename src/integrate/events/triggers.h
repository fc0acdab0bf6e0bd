/* Applies a model's triggers, which are its resets and its extinction thresholds, to a position. */
#pragma once

#include "integrate/end.h"
#include "integrate/state/field.h"

typedef struct SxTriggers SxTriggers;

/* With a @field, which it borrows, conditions follow the position's modes, and those are kept
 * current. Without one they follow the state, as a fixed scheme needs. */
SxTriggers *sx_triggers_new(SxArena *arena, SxSystem *system, SxField *field);

/* At a start: a reset whose condition holds already must wait for the next time. */
void sx_triggers_arm(SxTriggers *self, SxPosition *position);

/* Whether any would fire, had the orbit moved to @position. */
gboolean sx_triggers_are_due(SxTriggers *self, const SxPosition *position);

/* Fires all whose conditions have become true, then those that this makes true. Returns
 * SX_END_TIME if the orbit can go on; @jumped says whether the state was changed. */
SxEnd sx_triggers_fire(SxTriggers *self, SxPosition *position, gboolean *jumped);
