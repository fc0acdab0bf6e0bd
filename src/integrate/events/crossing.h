/* Finds where a step first crosses a switch. The margin of a switch is the distance of its guard
 * from the values at which its mode changes. */
#pragma once

#include "integrate/state/field.h"

/* A margin is resolved while its fourth difference is below this share of its size. */
#define SX_GUARD_ROUGHNESS 0.01

typedef struct {
    double theta;
    guint index;     /* of the switch */
    gboolean upward; /* the side that it leaves by */
} SxSwitchCrossing;

typedef struct SxCrossingFinder SxCrossingFinder;

SxCrossingFinder *sx_crossing_finder_new(SxArena *arena, SxSystem *system);

/* @position has the step's modes. The crossing lies just beyond the switch. @resolved says
 * whether the guards were smooth enough on this step for a longer one to be safe. */
gboolean sx_crossing_find(SxCrossingFinder *self, const SxPosition *position, const SxStep *step,
                          SxSwitchCrossing *crossing, gboolean *resolved);

/* How far @position is from leaving by one side of a switch: negative once it has, infinite if
 * there is no such side. */
double sx_crossing_margin(const SxPosition *position, guint index, gboolean upward, SxGuard guard);
