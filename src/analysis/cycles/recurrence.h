/* Tells from an orbit's returns to a section whether it nearly repeats itself. Such an orbit is a
 * guess for shooting. */
#pragma once

#include "analysis/cycles/shooting.h"

/* The gap below which an orbit clearly repeats itself. */
#define SX_RECURRENCE_CLOSED 1e-4

/* log₁₀ of a population that a state of doubles would soon lose. */
#define SX_RECURRENCE_DEEP_TROUGH (-250)

typedef struct {
    double *state; /* the start, and later the guess for the cycle; not owned */
    SxSection section;
    int sense;   /* as in SxPassage */
    double size; /* of the orbit, in box widths */

    gboolean lost; /* it has come to rest or stopped returning */
    guint returns; /* after which it nearly repeats; 0 if it does not */
    double gap;    /* between the repeats, as a share of the size */
} SxRecurrence;

/* Follows each of @orbits, which holds SxRecurrence, through @wanted more returns and updates its
 * guess. An orbit that makes fewer than @least, which is 2 or more, is lost. */
void sx_recurrence_advance(SxReturnMap *map, const GPtrArray *orbits, guint wanted, guint least);

/* Whether a population goes through a deep trough, and is also far above it. */
gboolean sx_recurrence_has_deep_trough(const SxVariableSummary *variable);

/* A section for an orbit with these ranges: through the middle of the variable with the deepest
 * trough, or else of the one with the widest range. */
SxSection sx_recurrence_choose_section(const SxSearch *search, const SxSummary *ranges);

/* The stable cycle that an orbit converges to, or NULL. @late sums up the last part of that orbit,
 * which started at time 0. */
SxCycle *sx_recurrence_find_limit_cycle(const SxSearch *search, const SxSummary *late,
                                        double max_time);
