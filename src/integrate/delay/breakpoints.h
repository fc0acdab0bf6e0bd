/* The times at which a solution of a delay equation is not smooth. A kink or a jump comes back one
 * delay later, in the next higher derivative. Steps end at these times, and so keep their order. */
#pragma once

#include "base/arena.h"

typedef struct {
    double time;
    guint order; /* of the derivative that jumps; 0 for the value */
} SxBreakpoint;

typedef struct SxBreakpoints SxBreakpoints;

/* Only the @delays that are above 0 are tracked, so one that varies is given as NaN. */
SxBreakpoints *sx_breakpoints_new(SxArena *arena, const double *delays, guint count);

void sx_breakpoints_clear(SxBreakpoints *self);

/* Times that are closer than this count as one. */
double sx_breakpoints_resolution(const SxBreakpoints *self, double time);

/* Notes that the solution has just had @point. */
void sx_breakpoints_propagate(SxBreakpoints *self, SxBreakpoint point);

/* The time of the next one, or infinity. */
double sx_breakpoints_next(const SxBreakpoints *self);

/* Propagates those up to @time, and returns their lowest order; G_MAXUINT if there were none. */
guint sx_breakpoints_pass(SxBreakpoints *self, double time);
