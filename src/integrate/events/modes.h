/* Sets the modes of a position: which side of each switch it is on. @field is scratch space. */
#pragma once

#include "integrate/events/crossing.h"

/* From the state alone, as the equations are written: at a start and after a jump. */
void sx_modes_read(SxPosition *position, SxField *field);

/* Takes a position that has come to a switch across it, onto it or off it. FALSE if it would
 * have to slide along two switches at once, for which Filippov's rule gives no one answer. */
gboolean sx_modes_cross(SxPosition *position, SxField *field, SxSwitchCrossing crossing);
