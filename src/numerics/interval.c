#include "numerics/interval.h"

#include <float.h>

#define LIBRARY_ERROR 4     /* in units of DBL_EPSILON */
#define SPECIAL_ERROR 1e-10 /* relative, of a gamma or Bessel function */

static const SxInterval empty = {NAN, NAN, false, true};
static const SxInterval everything = {-INFINITY, INFINITY, false, true};

/* A bound below what was rounded to @x. It keeps the sign, also that of an underflow to ±0. */
static double
below(double x, double epsilons)
{
    if (signbit(x))
        return x * (1 + epsilons * DBL_EPSILON) - DBL_MIN;
    return fmax(fmin(x, DBL_MAX) * (1 - epsilons * DBL_EPSILON) - DBL_MIN, 0);
}

static double
above(double x, double epsilons)
{
    return -below(-x, epsilons);
}

/* Knuth's two-sum tells which way a sum was rounded, so exact sums stay exact. */
static double
sum_below(double a, double b)
{
    double sum = a + b, part = sum - a;

    if (isinf(sum))
        return fmin(sum, DBL_MAX);
    return (a - (sum - part)) + (b - part) >= 0 ? sum : below(sum, 1);
}

/* An infinite end is never attained, so its product with an exact 0 is 0. */
static double
product_below(double a, double b)
{
    if (a == 0 || b == 0)
        return 0;
    return fabs(a) == 1 || fabs(b) == 1 ? fmin(a * b, DBL_MAX) : below(a * b, 1);
}

static SxInterval
make(double lo, double hi, bool nonzero, bool rough)
{
    return (SxInterval){lo + 0.0, hi + 0.0, nonzero || lo > 0 || hi < 0, rough};
}

static SxInterval
roughen(SxInterval a, bool rough)
{
    a.rough |= rough;
    return a;
}

SxInterval
sx_interval_hull(SxInterval a, SxInterval b)
{
    if (sx_interval_is_empty(a) || sx_interval_is_empty(b))
        return roughen(sx_interval_is_empty(a) ? b : a, true);

    double lo = MIN(a.lo, b.lo), hi = MAX(a.hi, b.hi);
    return make(lo, hi, a.nonzero && b.nonzero && (lo >= 0 || hi <= 0), a.rough || b.rough);
}

SxInterval
sx_interval_intersect(SxInterval a, SxInterval b)
{
    double lo = MAX(a.lo, b.lo), hi = MIN(a.hi, b.hi);
    bool nonzero = a.nonzero || b.nonzero;

    if (sx_interval_is_empty(a) || sx_interval_is_empty(b) || lo > hi ||
        (nonzero && lo == 0 && hi == 0))
        return empty;
    return make(lo, hi, nonzero, a.rough);
}

static SxInterval
negate(SxInterval a)
{
    return make(-a.hi, -a.lo, a.nonzero, a.rough);
}

SxInterval
sx_interval_add(SxInterval a, SxInterval b)
{
    if (sx_interval_is_empty(a) || sx_interval_is_empty(b))
        return empty;

    bool same_side = (a.lo >= 0 && b.lo >= 0) || (a.hi <= 0 && b.hi <= 0);
    return make(sum_below(a.lo, b.lo), -sum_below(-a.hi, -b.hi),
                same_side && (a.nonzero || b.nonzero), a.rough || b.rough);
}

SxInterval
sx_interval_subtract(SxInterval a, SxInterval b)
{
    return sx_interval_add(a, negate(b));
}

static double
least_product(SxInterval a, SxInterval b)
{
    if (a.lo >= 0)
        return product_below(b.lo >= 0 ? a.lo : a.hi, b.lo);
    if (a.hi <= 0)
        return product_below(b.hi <= 0 ? a.hi : a.lo, b.hi);
    return fmin(product_below(a.lo, b.hi), product_below(a.hi, b.lo));
}

SxInterval
sx_interval_multiply(SxInterval a, SxInterval b)
{
    if (sx_interval_is_empty(a) || sx_interval_is_empty(b))
        return empty;
    return make(least_product(a, b), -least_product(a, negate(b)), a.nonzero && b.nonzero,
                a.rough || b.rough);
}

static SxInterval
absolute(SxInterval a)
{
    if (sx_interval_is_empty(a))
        return empty;
    return make(fmax(fmax(a.lo, -a.hi), 0), sx_interval_magnitude(a), a.nonzero, a.rough);
}

SxInterval
sx_interval_square(SxInterval a)
{
    return sx_interval_multiply(absolute(a), absolute(a));
}

SxInterval
sx_interval_divide(SxInterval a, SxInterval b)
{
    if (sx_interval_is_empty(a) || sx_interval_is_empty(b) || (b.lo == 0 && b.hi == 0))
        return empty;
    if (b.hi <= 0)
        return sx_interval_divide(negate(a), negate(b));

    SxInterval inverse = {-INFINITY, INFINITY, true, b.rough || !b.nonzero || b.lo < 0};
    if (b.lo >= 0) {
        inverse.lo = below(1 / b.hi, 1);
        inverse.hi = above(1 / fabs(b.lo), 1);
    }
    return sx_interval_multiply(a, inverse);
}

static SxInterval
restrict_to(SxInterval a, double lo, double hi)
{
    return roughen(sx_interval_intersect(a, sx_interval(lo, hi)), a.lo < lo || a.hi > hi);
}

static SxInterval
widen(double p, double q, bool rough)
{
    return make(below(MIN(p, q), LIBRARY_ERROR), above(MAX(p, q), LIBRARY_ERROR), false, rough);
}

/* For a function that is monotone from @lo to @hi, and has no value elsewhere. */
static SxInterval
monotone(SxOp op, SxInterval a, double lo, double hi)
{
    a = restrict_to(a, lo, hi);
    if (sx_interval_is_empty(a))
        return empty;

    double p = sx_op_apply(op, a.lo, 0, 0), q = sx_op_apply(op, a.hi, 0, 0);
    if (p == q && isinf(p) && (a.lo == lo || a.lo == hi))
        return empty;

    SxInterval result = widen(p, q,
                              a.rough || (isinf(p) && a.lo == lo && isfinite(lo)) ||
                                  (isinf(q) && a.hi == hi && isfinite(hi)));
    if (sx_op_apply(op, 0, 0, 0) == 0) {
        result.nonzero |= a.nonzero;
        result.hi = a.hi == 0 ? 0 : result.hi;
    }
    return result;
}

static SxInterval
positive(SxInterval a)
{
    a.nonzero = !sx_interval_is_empty(a);
    return a;
}

/* Whether @a may hold @phase + k @period for a whole k. */
static bool
may_hold_phase(SxInterval a, double phase, double period)
{
    double slack = 8 * DBL_EPSILON * (1 + sx_interval_magnitude(a));

    return !(floor((a.hi + slack - phase) / period) < (a.lo - slack - phase) / period);
}

/* A sine wave that has the value 1 at @crest. */
static SxInterval
wave(SxOp op, SxInterval a, double crest)
{
    SxInterval ends = widen(sx_op_apply(op, a.lo, 0, 0), sx_op_apply(op, a.hi, 0, 0), false);

    return make(may_hold_phase(a, crest + G_PI, 2 * G_PI) ? -1 : fmax(ends.lo, -1),
                may_hold_phase(a, crest, 2 * G_PI) ? 1 : fmin(ends.hi, 1), false, a.rough);
}

/* With a base that is not negative, the extremes of a power lie at the corners. */
static SxInterval
power_of_positive(SxInterval base, SxInterval exponent)
{
    SxInterval result = sx_interval_hull(
        widen(pow(fabs(base.lo), exponent.lo), pow(fabs(base.lo), exponent.hi), false),
        widen(pow(base.hi, exponent.lo), pow(base.hi, exponent.hi), false));

    result.nonzero |= base.nonzero;
    if (base.hi == 0 && exponent.lo > 0)
        result.hi = 0;
    return roughen(result, base.rough || exponent.rough || (!base.nonzero && exponent.lo < 0));
}

static SxInterval
power(SxInterval base, SxInterval exponent)
{
    if (base.lo >= 0)
        return power_of_positive(base, exponent);
    if (floor(exponent.hi) < exponent.lo)
        return base.hi < 0 ? empty : power(restrict_to(base, 0, INFINITY), exponent);
    if (exponent.lo != exponent.hi)
        return everything;

    SxInterval sizes = power_of_positive(absolute(base), exponent);
    if (fmod(exponent.lo, 2) == 0)
        return sizes;
    if (base.hi <= 0)
        return negate(sizes);
    return sx_interval_hull(negate(power(make(0, -base.lo, false, base.rough), exponent)),
                            power(make(0, base.hi, false, base.rough), exponent));
}

static SxInterval
truth(bool may_be_false, bool may_be_true, bool rough)
{
    return make(!may_be_false, may_be_true, false, rough || (may_be_false && may_be_true));
}

static bool
may_be_nonzero(SxInterval a)
{
    return a.lo < 0 || a.hi > 0;
}

/* Whether @a is above 0, or with @or_equal, not below it. */
static SxInterval
is_positive(SxInterval a, bool or_equal)
{
    bool zero = sx_interval_holds_zero(a);

    return truth(a.lo < 0 || (zero && !or_equal), a.hi > 0 || (zero && or_equal), a.rough);
}

static SxInterval
choose(SxInterval condition, SxInterval then, SxInterval otherwise)
{
    if (sx_interval_is_empty(condition))
        return empty;
    if (!sx_interval_holds_zero(condition))
        return roughen(then, condition.rough);
    if (!may_be_nonzero(condition))
        return roughen(otherwise, condition.rough);
    return roughen(sx_interval_hull(then, otherwise), true);
}

static SxInterval
as_truth(SxInterval a)
{
    return choose(a, sx_interval(1, 1), sx_interval(0, 0));
}

static SxInterval
staircase(SxOp op, SxInterval a)
{
    double lo = sx_op_apply(op, a.lo, 0, 0), hi = sx_op_apply(op, a.hi, 0, 0);

    return make(lo, hi, false, a.rough || lo != hi);
}

static SxInterval
modulo(SxInterval a, SxInterval b)
{
    SxInterval turns = staircase(SX_OP_FLOOR, sx_interval_divide(a, b));

    if (turns.lo == turns.hi)
        return sx_interval_subtract(a, sx_interval_multiply(b, turns));
    return make(MIN(b.lo, 0), MAX(b.hi, 0), false, true);
}

/* Off the cut along the negative axis, the extremes of the angle lie at the corners. */
static SxInterval
angle(SxInterval y, SxInterval x)
{
    if (x.lo <= 0 && y.lo <= 0 && y.hi >= 0)
        return widen(-G_PI, G_PI, true);
    return sx_interval_hull(widen(atan2(y.lo, x.lo), atan2(y.lo, x.hi), x.rough),
                            widen(atan2(y.hi, x.lo), atan2(y.hi, x.hi), y.rough));
}

/* What lies within @slack of the values @p and @q of a special function. */
static SxInterval
between_special(double p, double q, double slack, bool rough)
{
    double lo = fmin(p, q), hi = fmax(p, q);

    if (!isfinite(p) || !isfinite(q))
        return everything;
    return make(lo - SPECIAL_ERROR * fabs(lo) - slack, hi + SPECIAL_ERROR * fabs(hi) + slack, false,
                rough);
}

/* For x > 0 both Γ and ln Γ are convex, and least at one point. */
static SxInterval
gamma_function(SxOp op, SxInterval a)
{
    const double least_at = 1.4616321449683623;

    if (a.lo <= 0)
        return everything;
    return between_special(sx_op_apply(op, CLAMP(least_at, a.lo, a.hi), 0, 0),
                           fmax(sx_op_apply(op, a.lo, 0, 0), sx_op_apply(op, a.hi, 0, 0)),
                           SPECIAL_ERROR, a.rough);
}

/* J is at most 1 in size, and so is its slope. The slope of Y is the mean of two neighbouring
 * orders, each of which is bounded by a modulus that falls with x. The others are monotone. */
static SxInterval
ordered_function(SxOp op, SxInterval order, SxInterval x)
{
    double n = order.lo, p = sx_op_apply(op, n, x.lo, 0), q = sx_op_apply(op, n, x.hi, 0);
    double half = (x.hi - x.lo) / 2 + SPECIAL_ERROR;

    if (n != order.hi || (op != SX_OP_BESSEL_J && (op == SX_OP_BESSEL_I ? x.lo < 0 : x.lo <= 0)))
        return everything;
    if (op == SX_OP_BESSEL_J && !isnan(p + q))
        return sx_interval_intersect(between_special(p, q, half, x.rough), sx_interval(-1, 1));
    if (op == SX_OP_BESSEL_Y) {
        double modulus = hypot(sx_op_apply(SX_OP_BESSEL_J, fabs(n) + 1, x.lo, 0),
                               sx_op_apply(op, fabs(n) + 1, x.lo, 0));

        return isfinite(modulus) ? between_special(p, q, modulus * half, x.rough) : everything;
    }
    return between_special(p, q, op == SX_OP_POLYGAMMA ? SPECIAL_ERROR : DBL_MIN, x.rough);
}

static SxInterval
apply_function(SxOp op, SxInterval a)
{
    switch (op) {
    case SX_OP_EXP:
    case SX_OP_ERFC:
        return positive(monotone(op, a, -INFINITY, INFINITY));
    case SX_OP_EXPM1:
    case SX_OP_ERF:
    case SX_OP_ATAN:
    case SX_OP_SINH:
    case SX_OP_TANH:
    case SX_OP_ASINH:
        return monotone(op, a, -INFINITY, INFINITY);
    case SX_OP_LN:
    case SX_OP_LOG10:
    case SX_OP_SQRT:
        return monotone(op, a, 0, INFINITY);
    case SX_OP_LOG1P:
        return monotone(op, a, -1, INFINITY);
    case SX_OP_ASIN:
    case SX_OP_ACOS:
    case SX_OP_ATANH:
        return monotone(op, a, -1, 1);
    case SX_OP_ACOSH:
        return monotone(op, a, 1, INFINITY);
    case SX_OP_COSH:
        return monotone(op, absolute(a), -INFINITY, INFINITY);
    case SX_OP_ABS:
        return absolute(a);
    case SX_OP_SIN:
        return wave(op, a, G_PI_2);
    case SX_OP_COS:
        return wave(op, a, 0);
    case SX_OP_TAN:
        return may_hold_phase(a, G_PI_2, G_PI) ? everything : monotone(op, a, -INFINITY, INFINITY);
    case SX_OP_SIGN:
    case SX_OP_FLOOR:
    case SX_OP_CEIL:
    case SX_OP_HEAV:
        return staircase(op, a);
    case SX_OP_GAMMA:
    case SX_OP_LGAMMA:
        return gamma_function(op, a);
    default:
        return everything;
    }
}

static SxInterval
apply_binary(SxOp op, SxInterval a, SxInterval b)
{
    bool rough = a.rough || b.rough;

    switch (op) {
    case SX_OP_ADD:
        return sx_interval_add(a, b);
    case SX_OP_SUBTRACT:
        return sx_interval_subtract(a, b);
    case SX_OP_MULTIPLY:
        return sx_interval_multiply(a, b);
    case SX_OP_DIVIDE:
        return sx_interval_divide(a, b);
    case SX_OP_POWER:
        return power(a, b);
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
        return is_positive(sx_interval_subtract(b, a), op == SX_OP_LESS_EQUAL);
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return is_positive(sx_interval_subtract(a, b), op == SX_OP_GREATER_EQUAL);
    case SX_OP_EQUAL:
        return choose(sx_interval_subtract(a, b), sx_interval(0, 0), sx_interval(1, 1));
    case SX_OP_NOT_EQUAL:
        return as_truth(sx_interval_subtract(a, b));
    case SX_OP_MIN:
        return make(MIN(a.lo, b.lo), MIN(a.hi, b.hi), false, rough);
    case SX_OP_MAX:
        return make(MAX(a.lo, b.lo), MAX(a.hi, b.hi), false, rough);
    case SX_OP_MOD:
        return modulo(a, b);
    case SX_OP_ATAN2:
        return angle(a, b);
    default:
        return op >= SX_OP_POLYGAMMA ? ordered_function(op, a, b) : everything;
    }
}

SxInterval
sx_interval_apply(SxOp op, SxInterval a, SxInterval b, SxInterval c)
{
    if (sx_interval_is_empty(a))
        return empty;

    switch (op) {
    case SX_OP_NEGATE:
        return negate(a);
    case SX_OP_NOT:
        return choose(a, sx_interval(0, 0), sx_interval(1, 1));
    case SX_OP_IF:
        return choose(a, b, c);
    case SX_OP_AND:
        return choose(a, as_truth(b), sx_interval(0, 0));
    case SX_OP_OR:
        return choose(a, sx_interval(1, 1), as_truth(b));
    default:
        if (sx_op_arity(op) == 1)
            return apply_function(op, a);
        return sx_interval_is_empty(b) ? empty : apply_binary(op, a, b);
    }
}
