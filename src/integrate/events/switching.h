/* The vector fields on the two sides of a switch, for drawing it and for finding pseudo-equilibria
 * on it. SX_FORMULA_GUARDS says where the switches lie. It belongs to one thread. */
#pragma once

#include "model/system.h"

typedef struct {
    double guard;      /* 0 on the switch; for a staircase, on its nearest stair */
    double rate_below; /* the guard's rate under the field of either side */
    double rate_above;
    gboolean differ; /* whether the fields differ; in `a and b`, a switch matters only in part */
} SxSides;

typedef struct SxSwitching SxSwitching;

SxSwitching *sx_switching_new(SxSystem *system);
void sx_switching_free(SxSwitching *self);

/* Both fields are continued smoothly to @state, which may lie off the switch. @sliding, which
 * may be NULL, gets the mean of the two that keeps the guard constant. */
SxSides sx_switching_at(SxSwitching *self, guint index, double time, const double *state,
                        double *sliding);

/* Whether both fields press on the switch, so that orbits slide along it. */
static inline gboolean
sx_sides_attract(SxSides sides)
{
    return sides.rate_below > 0 && sides.rate_above < 0;
}

static inline gboolean
sx_sides_repel(SxSides sides)
{
    return sides.rate_below < 0 && sides.rate_above > 0;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSwitching, sx_switching_free)
