/* The periodic solutions of a model that depends on time with a known period. */
#pragma once

#include "analysis/cycles/cycle.h"

/* Appends SxCycle to @cycles. @hints, earlier cycles, may be NULL. */
void sx_forced_cycles_find(const SxSearch *search, const GPtrArray *hints, GPtrArray *cycles);

/* Roughly, the state of a known solution at the start of one of its periods. */
typedef struct {
    const double *state;
    const double *errors;
    guint periods; /* that the solution lasts */
    gboolean stable;
    gboolean is_first; /* of that solution's states */
} SxKnownState;

/* The same, but takes no time over those that are @known, or that last more than @most_periods. */
void sx_forced_cycles_find_others(const SxSearch *search, const GArray *known, guint most_periods,
                                  GPtrArray *cycles);
