/* Compares a fixed scheme's orbit with the true one. */
#pragma once

#include "integrate/record/orbit.h"
#include "lang/document.h"

/* The first time at which a variable differs by 5% of its range in @box, or at which only one of
 * the orbits ends early; NaN if there is none. Both run forward from the same start. */
double sx_departure_time(const SxOrbit *scheme, const SxOrbit *accurate, const SxRange *box);
