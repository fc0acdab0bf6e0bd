/* The stable cycles of a delay equation. They have no multipliers. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/delays/settling.h"

/* Appends to @cycles. @hints, unless NULL, are cycles of a similar system, which
 * serve as pasts. */
void sx_delay_cycles_find(const SxSearch *search, const GPtrArray *equilibria,
                          const GPtrArray *hints, GPtrArray *cycles);

/* The cycle on which the orbit settles that has @past, a cycle of a similar system, as its past.
 * NULL if it settles on none. */
SxCycle *sx_delay_cycles_follow(const SxSearch *search, const SxCycle *past);

/* The cycle that a periodic orbit has reached. */
SxCycle *sx_delay_cycles_record(const SxSearch *search, const SxSettling *settling);
