/* Finds where a step first leaves the modes that it was taken in. */
#pragma once

#include "solve/field.h"

typedef struct {
    double theta;
    guint index;     /* of the switch */
    gboolean upward; /* the side that it leaves by */
} SxCrossing;

typedef struct SxCrossingFinder SxCrossingFinder;

SxCrossingFinder *sx_crossing_finder_new(SxSystem *system);
void sx_crossing_finder_free(SxCrossingFinder *self);

/* @position has the step's modes. The crossing lies just beyond the switch. @resolved says
 * whether the guards were smooth enough on this step for a longer one to be safe. */
gboolean sx_crossing_find(SxCrossingFinder *self, const SxPosition *position, const SxStep *step,
                          SxCrossing *crossing, gboolean *resolved);

/* Whether a step of @size stayed so far from every switch, by the guards at its two ends, that
 * there is no need to look. */
gboolean sx_crossing_is_ruled_out(const SxPosition *position, const SxGuard *before,
                                  const SxGuard *after, double size);

/* How far @position is from leaving by one side of a switch: negative once it has, infinite if
 * there is no such side. */
double sx_crossing_margin(const SxPosition *position, guint index, gboolean upward, SxGuard guard);
