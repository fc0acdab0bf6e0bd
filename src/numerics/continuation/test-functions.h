/* Where the test functions of a continuation change sign. */
#pragma once

#include "numerics/continuation/arclength.h"

/* Fills in the tests of @point, which may be NULL, and returns it. */
SxCurvePoint *sx_test_functions_evaluate(const SxArclength *arclength, SxCurvePoint *point);

/* Evaluates the tests at each point of @curve, and inserts a point at each zero. A test that
 * jumps across 0 gets one too, so the caller checks what it has found. */
void sx_test_functions_locate_zeros(SxArclength *arclength, SxArclengthCurve *curve);

/* +1, -1, or 0 within the noise. */
int sx_test_value_sign(SxTestValue test);
