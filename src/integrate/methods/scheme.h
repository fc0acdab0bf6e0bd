/* Euler's scheme and the classic Runge–Kutta scheme at a fixed step, applied to the equations
 * exactly as written: no logarithms, and no event located between iterates. */
#pragma once

#include "integrate/course.h"

void sx_scheme_run(SxSystem *system, const SxRun *run);
