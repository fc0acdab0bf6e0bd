/* Near an invariant level, a variable is followed by the logarithm of its distance from that level.
 * So it returns on time from any distance. Observers still get the variable itself. */
#pragma once

#include "integrate/state/position.h"

/* The values of u within which the variable neither comes near a level nor leaves one. */
SxRange sx_near_level_range(const SxPosition *position, guint variable);

/* Changes the coordinates of the variables that have left that range. Returns whether any had. */
gboolean sx_near_level_update(SxPosition *position);

gboolean sx_near_level_holds_any(const SxPosition *position);

/* Rewrites @step, which is in the coordinates of @position, from @theta on in terms of the
 * variables, as far as one polynomial each will do. The result is held in @pieces, and @theta moves
 * to its end. */
SxStep sx_near_level_translate(const SxPosition *position, const SxStep *step, double *theta,
                               SxPiece *pieces);
