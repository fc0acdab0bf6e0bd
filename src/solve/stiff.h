/* One stiff orbit, by GSL's backward differentiation formulae. */
#pragma once

#include "solve/error-floor.h"

typedef struct SxStiff SxStiff;

/* Goes on from @position, which it borrows, with a first step of @size (above 0). */
SxStiff *sx_stiff_new(SxPosition *position, double tolerance, double size);
void sx_stiff_free(SxStiff *self);

/* Moves the position one step, of at most @longest, toward @end_time, and writes the pieces on
 * the way. FALSE if the solver gives up; the position is then as it was. */
gboolean sx_stiff_step(SxStiff *self, double end_time, double longest, SxPiece *pieces);

SxStepping sx_stiff_get_stepping(const SxStiff *self);

/* Whether many steps have been rejected since this last said so. */
gboolean sx_stiff_keeps_failing(SxStiff *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxStiff, sx_stiff_free)
