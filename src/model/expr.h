/* An expression as it was typed, with every name resolved. Its model owns it. */
#pragma once

#include "base/source.h"
#include "numerics/op.h"

typedef enum {
    SX_EXPR_NUMBER,
    SX_EXPR_CONSTANT, /* pi or e: has a name and a number */
    SX_EXPR_TIME,
    SX_EXPR_VARIABLE,
    SX_EXPR_PARAMETER,
    SX_EXPR_QUANTITY,
    SX_EXPR_STATE,    /* of the environment: 1 while it holds, else 0 */
    SX_EXPR_ARGUMENT, /* of the function being defined */
    SX_EXPR_CALL,     /* of one of the model's functions */
    SX_EXPR_NORMAL,   /* a draw from a source of a map: has a mean and a standard deviation */
    SX_EXPR_UNIFORM,  /* likewise, with its least and greatest values */
    SX_EXPR_OP,       /* has exactly sx_op_arity() operands */
} SxExprKind;

typedef struct SxExpr SxExpr;
struct SxExpr {
    SxExprKind kind;
    SxOp op;
    double number;
    guint index; /* into the model's list of that kind */
    const char *name;
    guint n_operands;
    SxExpr **operands;
    gboolean chained; /* an `and` that stands for a <= b <= c */
    SxSpan span;
};
