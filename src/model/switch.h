/* A place where the equations change: `if`, min, max, abs, sign, heav, floor, ceil or mod.
 *
 * Its guard is a smooth function of state and time. Its mode is 1 where the guard is above 0
 * and 0 below; for a staircase it is the guard rounded down. While the modes are held, the
 * equations are smooth, also a little beyond the switch, so a solver can step up to it. */
#pragma once

#include <glib.h>

typedef struct {
    gboolean staircase;
    gboolean in_rates;     /* as opposed to the condition of a reset or a threshold alone */
    gboolean jumps;        /* the rates may, so orbits may slide along it */
    gboolean closed_above; /* as written, a guard of exactly 0 counts as above */
} SxSwitch;
