/* Cycles that go round an angle, as a pendulum does over the top. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/cycles/return-map.h"

/* Appends SxCycle to @cycles, some maybe twice. @hints, earlier cycles, may be NULL. */
void sx_rotations_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                       GPtrArray *cycles);
