/* Expressions as text in another language, with the brackets that its precedence needs. */
#pragma once

#include "model/expr.h"

typedef struct SxFormulaWriter SxFormulaWriter;

typedef struct {
    /* For an arithmetic sign, a comparison or logic, the sign itself. For other operations a
     * pattern, in which $1 is the first operand and #1 the same in brackets unless it is an atom.
     * NULL where the language lacks the operation. A quotient or a power may have either. */
    const char *spellings[SX_N_OPS];
    const char *open;
    const char *close;
    const char *digit_times;     /* the product's sign before a number; NULL for the usual one */
    const char *truth_as_number; /* a function that makes 1 or 0 of a condition; NULL if needless */
    gboolean brackets_logic;     /* its comparisons and logic bind tighter than sums */

    /* A number, or a name without its arguments. */
    void (*write_leaf)(SxFormulaWriter *writer, const SxExpr *leaf);
} SxSyntax;

struct SxFormulaWriter {
    const SxSyntax *syntax;
    GString *text;
    gpointer data;
    const char *missing; /* the first function that the language lacks, or NULL */
    gboolean too_long;   /* the text was cut short */
};

void sx_formula_write(SxFormulaWriter *self, const SxExpr *expr);
void sx_formula_write_condition(SxFormulaWriter *self, const SxExpr *expr);

/* In brackets if it could not be a factor without. */
void sx_formula_write_factor(SxFormulaWriter *self, const SxExpr *expr);
