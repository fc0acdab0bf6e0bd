/* Where the test functions of a continuation change sign. */
#pragma once

#include "numerics/continuer.h"

/* Evaluates the tests at each waypoint of @trail, and inserts a waypoint at each zero. A test that
 * jumps across 0 gets one too, so the caller checks what it has found. */
void sx_zeros_insert(SxContinuer *continuer, SxTrail *trail);

/* +1, -1, or 0 within the noise. */
int sx_test_value_sign(SxTestValue test);
