/* Turns a nearly closed orbit into a cycle, in any number of variables. */
#pragma once

#include "analysis/cycles/cycles.h"
#include "analysis/cycles/return-map.h"

/* The gap, as a share of an orbit's size, below which it plainly repeats itself. */
#define SX_SHOOTING_CLOSED 1e-4

/* Beyond this many variables a shot is dear, and is made more sparingly. */
#define SX_SHOOTING_MANY_VARIABLES 8

/* log₁₀ of a population that a state of doubles would soon lose. */
#define SX_SHOOTING_DEEP_TROUGH (-250)

/* Whether a population goes through such a trough, and is also far above it. */
static inline gboolean
sx_shooting_dives(const SxVariableSummary *variable)
{
    return isfinite(variable->log10_min) && variable->log10_min < SX_SHOOTING_DEEP_TROUGH &&
           log10(variable->max) > SX_SHOOTING_DEEP_TROUGH / 10.0;
}

/* A section for an orbit with these ranges: through the middle of the variable that swings most, or
 * of the one that dives deepest. */
SxSection sx_shooting_choose_section(const SxSearch *search, const SxSummary *ranges);

/* After how many returns @passage, which has at least two, nearly repeats itself; 0 if it does not.
 * Writes a guess for the cycle, and the gap as a share of @size. */
guint sx_shooting_suggest(SxReturnMap *map, const SxPassage *passage, double size, double *guess,
                          double *gap);

/* @guess lies on @section and comes back near itself after @returns returns, as time runs in
 * @direction. Gives NULL if no isolated cycle is found from there. */
SxCycle *sx_shooting_find_cycle(SxReturnMap *map, SxSection section, const double *guess,
                                guint returns, int direction);

/* Moves @state near a fixed point of the map, if it can, at a small part of that cost. */
gboolean sx_shooting_approach(SxReturnMap *map, SxSection section, double *state);
