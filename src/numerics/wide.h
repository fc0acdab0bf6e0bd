/* Numbers with the digits of a double and an exponent of any size, for populations that are too
 * small for a double or for the products of doubles. */
#pragma once

#include "numerics/op.h"

/* mantissa · 2^exponent. The exponent is 0 for all ordinary sizes, and for 0, ∞ and NaN. */
typedef struct {
    double mantissa;
    double exponent;
} SxWide;

SxWide sx_wide(double value);
SxWide sx_wide_exp(double log);

/* Rounds to 0 or ∞ beyond the range of a double. */
double sx_wide_value(SxWide self);

/* The same, except that the result is 0 or infinite only if @self is. */
double sx_wide_clamped(SxWide self);

/* ln |@self|. */
double sx_wide_log(SxWide self);

SxWide sx_wide_multiply(SxWide a, SxWide b);
SxWide sx_wide_divide(SxWide a, SxWide b);

/* As sx_op_apply(). */
SxWide sx_wide_apply(SxOp op, SxWide a, SxWide b, SxWide c);
