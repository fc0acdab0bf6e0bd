/* The points at which an orbit pierces a section, or is seen once in each period of its forcing. */
#pragma once

#include "integrate/record/orbit.h"

typedef struct {
    guint variable;
    double level;
    int sense; /* +1 for upward crossings, -1 for downward, 0 for both */
} SxPoincareSection;

/* These return GArray of doubles: the times, to be read with sx_orbit_state_at(). */
GArray *sx_poincare_cut(const SxOrbit *orbit, SxPoincareSection cut);
GArray *sx_poincare_strobe(const SxOrbit *orbit, double period);

/* Upward through the middle of what @variable covers in the second half of @orbit. */
SxPoincareSection sx_poincare_suggest(const SxOrbit *orbit, guint variable);
