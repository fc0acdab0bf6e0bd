/* The periodic solutions of a model that depends on time with a known period. */
#pragma once

#include "analysis/cycles/cycle.h"

/* Appends SxCycle to @cycles. @hints, earlier cycles, may be NULL. */
void sx_forced_cycles_find(const SxSearch *search, const GPtrArray *hints, GPtrArray *cycles);
