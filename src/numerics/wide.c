#include "numerics/wide.h"

#include <math.h>

/* Exponents are multiples of this, and mantissas keep within half of it either way. So a product of
 * two mantissas is a double, and each number has one form. */
#define STRIDE 512
#define UP 0x1p512
#define DOWN 0x1p-512
#define MOST_MANTISSA 0x1p256
#define LEAST_MANTISSA 0x1p-256

/* The limits of clamped values, which leave room within the doubles for some arithmetic. */
#define LEAST_VALUE 1e-305
#define MOST_VALUE 1e305

static inline SxWide
make(double mantissa, double exponent)
{
    if (G_LIKELY(fabs(mantissa) >= LEAST_MANTISSA && fabs(mantissa) < MOST_MANTISSA))
        return (SxWide){mantissa, exponent};
    if (mantissa == 0 || !isfinite(mantissa))
        return (SxWide){mantissa, 0};
    for (; fabs(mantissa) < LEAST_MANTISSA; exponent -= STRIDE)
        mantissa *= UP;
    for (; fabs(mantissa) >= MOST_MANTISSA; exponent += STRIDE)
        mantissa *= DOWN;
    return (SxWide){mantissa, exponent};
}

SxWide
sx_wide(double value)
{
    return make(value, 0);
}

SxWide
sx_wide_exp(double log)
{
    if (!(fabs(log) > 700) || isinf(log))
        return sx_wide(exp(log));

    double rest = remainder(log, STRIDE * G_LN2);
    return make(exp(rest), STRIDE * round((log - rest) / (STRIDE * G_LN2)));
}

double
sx_wide_value(SxWide self)
{
    if (self.exponent == 0)
        return self.mantissa;
    return ldexp(self.mantissa, (int)CLAMP(self.exponent, -4 * STRIDE, 4 * STRIDE));
}

double
sx_wide_clamped(SxWide self)
{
    if (self.exponent == 0)
        return self.mantissa;

    double size = fabs(sx_wide_value(self));
    return copysign(CLAMP(size, LEAST_VALUE, MOST_VALUE), self.mantissa);
}

double
sx_wide_log(SxWide self)
{
    return log(fabs(self.mantissa)) + self.exponent * G_LN2;
}

SxWide
sx_wide_multiply(SxWide a, SxWide b)
{
    return make(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

SxWide
sx_wide_divide(SxWide a, SxWide b)
{
    return make(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

static SxWide
negate(SxWide a)
{
    return (SxWide){-a.mantissa, a.exponent};
}

static SxWide
add(SxWide a, SxWide b)
{
    if (a.exponent == b.exponent || !isfinite(a.mantissa + b.mantissa))
        return make(a.mantissa + b.mantissa, a.exponent);
    if (a.mantissa == 0 || b.mantissa == 0)
        return a.mantissa == 0 ? b : a;

    SxWide large = a.exponent > b.exponent ? a : b, small = a.exponent > b.exponent ? b : a;
    return large.exponent - small.exponent > STRIDE
               ? large
               : make(large.mantissa + small.mantissa * DOWN, large.exponent);
}

static SxWide
power(SxWide base, double exponent)
{
    double plain = pow(sx_wide_clamped(base), exponent);

    if ((base.exponent == 0 && isnormal(plain)) || isnan(plain) || base.mantissa == 0 ||
        !isfinite(base.mantissa + exponent))
        return sx_wide(plain);

    SxWide size = sx_wide_exp(exponent * sx_wide_log(base));
    return signbit(plain) ? negate(size) : size;
}

/* Negative, 0, positive or NaN, as a − b is. */
static double
compare(SxWide a, SxWide b)
{
    return a.mantissa == b.mantissa && isinf(a.mantissa) ? 0 : add(a, negate(b)).mantissa;
}

static SxWide
apply_to_doubles(SxOp op, SxWide a, SxWide b)
{
    return sx_wide(sx_op_apply(op, sx_wide_clamped(a), sx_wide_clamped(b), 0));
}

SxWide
sx_wide_apply(SxOp op, SxWide a, SxWide b, SxWide c)
{
    switch (op) {
    case SX_OP_ADD:
        return add(a, b);
    case SX_OP_SUBTRACT:
        return add(a, negate(b));
    case SX_OP_MULTIPLY:
        return sx_wide_multiply(a, b);
    case SX_OP_DIVIDE:
        return sx_wide_divide(a, b);
    case SX_OP_POWER:
        return power(a, sx_wide_value(b));
    case SX_OP_NEGATE:
        return negate(a);
    case SX_OP_ABS:
        return (SxWide){fabs(a.mantissa), a.exponent};
    case SX_OP_SQRT:
        return fmod(a.exponent, 2 * STRIDE) == 0
                   ? make(sqrt(a.mantissa), a.exponent / 2)
                   : make(sqrt(a.mantissa * UP), (a.exponent - STRIDE) / 2);
    case SX_OP_EXP:
        return sx_wide_exp(sx_wide_value(a));
    case SX_OP_LN:
    case SX_OP_LOG10:
        return sx_wide(a.mantissa < 0 ? NAN : sx_wide_log(a) / (op == SX_OP_LN ? 1 : G_LN10));
    case SX_OP_IF:
        return isnan(a.mantissa) ? a : a.mantissa != 0 ? b : c;
    case SX_OP_MIN:
    case SX_OP_MAX:
        return isnan(compare(a, b))                       ? sx_wide(NAN)
               : (compare(a, b) < 0) == (op == SX_OP_MIN) ? a
                                                          : b;
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
    case SX_OP_EQUAL:
    case SX_OP_NOT_EQUAL:
        return sx_wide(sx_op_apply(op, compare(a, b), 0, 0));
    case SX_OP_ATAN2:
        return a.exponent < 0 && b.exponent < 0 && b.mantissa != 0
                   ? apply_to_doubles(op, make(a.mantissa, a.exponent - b.exponent),
                                      sx_wide(b.mantissa))
                   : apply_to_doubles(op, a, b);
    case SX_OP_ERF:
        return a.exponent < 0 ? sx_wide_multiply(a, sx_wide(M_2_SQRTPI))
                              : apply_to_doubles(op, a, b);
    case SX_OP_EXPM1:
    case SX_OP_LOG1P:
    case SX_OP_SIN:
    case SX_OP_TAN:
    case SX_OP_ASIN:
    case SX_OP_ATAN:
    case SX_OP_SINH:
    case SX_OP_TANH:
    case SX_OP_ASINH:
    case SX_OP_ATANH:
        return a.exponent < 0 ? a : apply_to_doubles(op, a, b);
    default:
        return apply_to_doubles(op, a, b);
    }
}
