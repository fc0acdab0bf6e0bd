/* One stiff orbit, by the backward differentiation formulae of orders 1 to 5. */
#pragma once

#include "integrate/state/error-floor.h"

typedef struct SxStiff SxStiff;

typedef enum {
    SX_STIFF_ACCEPTED,
    SX_STIFF_REJECTED,
    SX_STIFF_COLLAPSED, /* no step is short enough */
} SxStiffOutcome;

/* Goes on from @position, which it borrows, with a first step of @size (above 0). */
SxStiff *sx_stiff_new(SxPosition *position, double tolerance, double size);
void sx_stiff_free(SxStiff *self);

/* Tries one step, of at most @longest, toward @end_time. If that is accepted, it moves the position
 * and writes the pieces on the way. */
SxStiffOutcome sx_stiff_try(SxStiff *self, double end_time, double longest, SxPiece *pieces);

SxStepping sx_stiff_get_stepping(const SxStiff *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxStiff, sx_stiff_free)
