/* Interval arithmetic, rounded outward: a result holds every value that the operation takes on its
 * operands. It assumes that the C library's functions are right to four units in the last place. */
#pragma once

#include "numerics/op.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    double lo; /* either end may be infinite; both are NaN if there is no value anywhere */
    double hi;
    bool nonzero; /* 0 is excluded even if it is an end, as for an exp(x) that underflows */
    bool rough;   /* the expression may jump, or have no value in places */
} SxInterval;

static inline SxInterval
sx_interval(double lo, double hi)
{
    return (SxInterval){lo, hi, lo > 0 || hi < 0};
}

static inline gboolean
sx_interval_is_empty(SxInterval self)
{
    return !(self.lo <= self.hi);
}

static inline gboolean
sx_interval_holds_zero(SxInterval self)
{
    return self.lo <= 0 && self.hi >= 0 && !self.nonzero;
}

static inline double
sx_interval_magnitude(SxInterval self)
{
    return fmax(-self.lo, self.hi);
}

SxInterval sx_interval_hull(SxInterval a, SxInterval b);
SxInterval sx_interval_intersect(SxInterval a, SxInterval b);

SxInterval sx_interval_add(SxInterval a, SxInterval b);
SxInterval sx_interval_subtract(SxInterval a, SxInterval b);
SxInterval sx_interval_multiply(SxInterval a, SxInterval b);
SxInterval sx_interval_divide(SxInterval a, SxInterval b);

/* Tighter than a × a, which treats its two factors as independent. */
SxInterval sx_interval_square(SxInterval a);

/* As sx_op_apply(). */
SxInterval sx_interval_apply(SxOp op, SxInterval a, SxInterval b, SxInterval c);
