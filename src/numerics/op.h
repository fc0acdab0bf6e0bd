/* The operations that expressions are made of, and what each means for plain numbers. */
#pragma once

#include <glib.h>

#define SX_OP_MAX_OPERANDS 3

/* Comparisons and logic give 1 or 0, and take anything but 0 as true. */
typedef enum {
    SX_OP_ADD,
    SX_OP_SUBTRACT,
    SX_OP_MULTIPLY,
    SX_OP_DIVIDE,
    SX_OP_POWER,
    SX_OP_NEGATE,
    SX_OP_LESS,
    SX_OP_LESS_EQUAL,
    SX_OP_GREATER,
    SX_OP_GREATER_EQUAL,
    SX_OP_EQUAL,
    SX_OP_NOT_EQUAL,
    SX_OP_AND,
    SX_OP_OR,
    SX_OP_NOT,
    SX_OP_IF,
    SX_OP_CALL, /* these two have a value only in a graph: see model/graph/routine.h */
    SX_OP_PAIR,
    SX_OP_EXP,
    SX_OP_EXPM1,
    SX_OP_LN,
    SX_OP_LOG1P,
    SX_OP_LOG10,
    SX_OP_SQRT,
    SX_OP_ABS,
    SX_OP_SIGN,
    SX_OP_MIN,
    SX_OP_MAX,
    SX_OP_FLOOR,
    SX_OP_CEIL,
    SX_OP_MOD,
    SX_OP_HEAV,
    SX_OP_ERF,
    SX_OP_ERFC,
    SX_OP_SIN,
    SX_OP_COS,
    SX_OP_TAN,
    SX_OP_ASIN,
    SX_OP_ACOS,
    SX_OP_ATAN,
    SX_OP_ATAN2,
    SX_OP_SINH,
    SX_OP_COSH,
    SX_OP_TANH,
    SX_OP_ASINH,
    SX_OP_ACOSH,
    SX_OP_ATANH,
    SX_OP_GAMMA,
    SX_OP_LGAMMA,
    SX_OP_POLYGAMMA, /* from here on, the first operand is a whole order */
    SX_OP_BESSEL_J,
    SX_OP_BESSEL_Y,
    SX_OP_BESSEL_I,
    SX_OP_BESSEL_K,
    SX_N_OPS,
} SxOp;

/* Its symbol or function name, as the language writes it. */
const char *sx_op_name(SxOp op);
guint sx_op_arity(SxOp op);

/* Whether it is written name(…); these run from SX_OP_EXP to the end. */
gboolean sx_op_is_function(SxOp op);

/* Operands beyond the arity are ignored. NaN propagates, except from the unused branch of `if`. */
double sx_op_apply(SxOp op, double a, double b, double c);
