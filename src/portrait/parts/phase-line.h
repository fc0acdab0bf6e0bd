/* The phase line of one variable, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns SxPhaseLineSegment; NULL unless the plane shows the one variable of an autonomous model
 * against time. */
gpointer sx_phase_line_compute(SxPartJob *job);
