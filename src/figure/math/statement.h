/* The statements of a model as rows to be set: a left side, a sign and a right side. */
#pragma once

#include "figure/math/equation.h"

typedef struct SxStatementKind SxStatementKind;

typedef struct {
    const SxStatementKind *kind;
    guint index; /* in the document's list of that kind */
} SxStatement;

/* Returns SxStatement: the equations, then what jumps or switches, then the definitions. */
GArray *sx_statements_list(const SxModel *model);

SxMathBox *sx_statement_set_left(SxStatement self, const SxEquationContext *context);
SxMathBox *sx_statement_set_sign(SxStatement self, const SxEquationContext *context);
SxMathBox *sx_statement_set_right(SxStatement self, const SxEquationContext *context);
