/* The statements of a model as rows to be set: a left side, a sign and a right side. */
#pragma once

#include "figure/math/equation.h"

typedef struct {
    SxMathBox *(*left)(const SxEquationContext *context, guint index);
    const char *sign;
    SxMathBox *(*right)(const SxEquationContext *context, guint index);
} SxStatementKind;

typedef struct {
    const SxStatementKind *kind;
    guint index; /* in the document's list of that kind */
} SxStatement;

/* Returns SxStatement: the equations, then what jumps or switches, then the definitions. */
GArray *sx_statements_list(const SxModel *model);
