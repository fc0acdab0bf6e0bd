#include "numerics/op.h"

#include "numerics/special.h"

#include <math.h>

static double
sign(double x)
{
    return isnan(x) ? x : (x > 0) - (x < 0);
}

static double
heaviside(double x)
{
    return isnan(x) ? x : x >= 0;
}

static const struct {
    const char *name;
    guint arity;
    double (*function)(double);
} ops[SX_N_OPS] = {
    [SX_OP_ADD] = {"+", 2},
    [SX_OP_SUBTRACT] = {"-", 2},
    [SX_OP_MULTIPLY] = {"*", 2},
    [SX_OP_DIVIDE] = {"/", 2},
    [SX_OP_POWER] = {"^", 2},
    [SX_OP_NEGATE] = {"-", 1},
    [SX_OP_LESS] = {"<", 2},
    [SX_OP_LESS_EQUAL] = {"<=", 2},
    [SX_OP_GREATER] = {">", 2},
    [SX_OP_GREATER_EQUAL] = {">=", 2},
    [SX_OP_EQUAL] = {"==", 2},
    [SX_OP_NOT_EQUAL] = {"!=", 2},
    [SX_OP_AND] = {"and", 2},
    [SX_OP_OR] = {"or", 2},
    [SX_OP_NOT] = {"not", 1},
    [SX_OP_IF] = {"if", 3},
    [SX_OP_CALL] = {"()", 2},
    [SX_OP_PAIR] = {",", 2},
    [SX_OP_EXP] = {"exp", 1, exp},
    [SX_OP_EXPM1] = {"expm1", 1, expm1},
    [SX_OP_LN] = {"ln", 1, log},
    [SX_OP_LOG1P] = {"log1p", 1, log1p},
    [SX_OP_LOG10] = {"log10", 1, log10},
    [SX_OP_SQRT] = {"sqrt", 1, sqrt},
    [SX_OP_ABS] = {"abs", 1, fabs},
    [SX_OP_SIGN] = {"sign", 1, sign},
    [SX_OP_MIN] = {"min", 2},
    [SX_OP_MAX] = {"max", 2},
    [SX_OP_FLOOR] = {"floor", 1, floor},
    [SX_OP_CEIL] = {"ceil", 1, ceil},
    [SX_OP_MOD] = {"mod", 2},
    [SX_OP_HEAV] = {"heav", 1, heaviside},
    [SX_OP_ERF] = {"erf", 1, erf},
    [SX_OP_ERFC] = {"erfc", 1, erfc},
    [SX_OP_SIN] = {"sin", 1, sin},
    [SX_OP_COS] = {"cos", 1, cos},
    [SX_OP_TAN] = {"tan", 1, tan},
    [SX_OP_ASIN] = {"asin", 1, asin},
    [SX_OP_ACOS] = {"acos", 1, acos},
    [SX_OP_ATAN] = {"atan", 1, atan},
    [SX_OP_ATAN2] = {"atan2", 2},
    [SX_OP_SINH] = {"sinh", 1, sinh},
    [SX_OP_COSH] = {"cosh", 1, cosh},
    [SX_OP_TANH] = {"tanh", 1, tanh},
    [SX_OP_ASINH] = {"asinh", 1, asinh},
    [SX_OP_ACOSH] = {"acosh", 1, acosh},
    [SX_OP_ATANH] = {"atanh", 1, atanh},
    [SX_OP_GAMMA] = {"Gamma", 1, sx_special_gamma},
    [SX_OP_LGAMMA] = {"lgamma", 1, sx_special_lgamma},
    [SX_OP_POLYGAMMA] = {"polygamma", 2},
    [SX_OP_BESSEL_J] = {"besselj", 2},
    [SX_OP_BESSEL_Y] = {"bessely", 2},
    [SX_OP_BESSEL_I] = {"besseli", 2},
    [SX_OP_BESSEL_K] = {"besselk", 2},
};

const char *
sx_op_name(SxOp op)
{
    return ops[op].name;
}

guint
sx_op_arity(SxOp op)
{
    return ops[op].arity;
}

gboolean
sx_op_is_function(SxOp op)
{
    return op >= SX_OP_EXP;
}

static double
apply_binary(SxOp op, double a, double b)
{
    switch (op) {
    case SX_OP_ADD:
        return a + b;
    case SX_OP_SUBTRACT:
        return a - b;
    case SX_OP_MULTIPLY:
        return a * b;
    case SX_OP_DIVIDE:
        return a / b;
    case SX_OP_POWER:
        return pow(a, b);
    case SX_OP_LESS:
        return a < b;
    case SX_OP_LESS_EQUAL:
        return a <= b;
    case SX_OP_GREATER:
        return a > b;
    case SX_OP_GREATER_EQUAL:
        return a >= b;
    case SX_OP_EQUAL:
        return a == b;
    case SX_OP_NOT_EQUAL:
        return a != b;
    case SX_OP_MIN:
        return MIN(a, b);
    case SX_OP_MAX:
        return MAX(a, b);
    case SX_OP_MOD:
        return a - b * floor(a / b);
    case SX_OP_ATAN2:
        return atan2(a, b);
    case SX_OP_POLYGAMMA:
        return sx_special_polygamma(a, b);
    case SX_OP_BESSEL_J:
        return sx_special_bessel_j(a, b);
    case SX_OP_BESSEL_Y:
        return sx_special_bessel_y(a, b);
    case SX_OP_BESSEL_I:
        return sx_special_bessel_i(a, b);
    case SX_OP_BESSEL_K:
        return sx_special_bessel_k(a, b);
    case SX_OP_CALL:
    case SX_OP_PAIR:
        return NAN;
    default:
        g_return_val_if_reached(NAN);
    }
}

double
sx_op_apply(SxOp op, double a, double b, double c)
{
    if (ops[op].function)
        return ops[op].function(a);
    if (isnan(a))
        return a;

    switch (op) {
    case SX_OP_NEGATE:
        return -a;
    case SX_OP_NOT:
        return a == 0;
    case SX_OP_IF:
        return a != 0 ? b : c;
    /* The left side may guard the right, as in `x > 0 and ln(x) < 1`. */
    case SX_OP_AND:
        return a == 0 ? 0 : fabs(sign(b));
    case SX_OP_OR:
        return a != 0 ? 1 : fabs(sign(b));
    default:
        return isnan(b) ? b : apply_binary(op, a, b);
    }
}
