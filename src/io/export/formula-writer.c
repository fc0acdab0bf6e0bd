#include "io/export/formula-writer.h"

#include <string.h>

/* A pattern may use an operand twice, so the text could grow exponentially. */
#define MOST_BYTES (16 << 20)

typedef enum {
    BINDS_OR,
    BINDS_AND,
    BINDS_RELATION,
    BINDS_SUM,
    BINDS_SIGN,
    BINDS_PRODUCT,
    BINDS_POWER,
    BINDS_ATOM,
} Binding;

static gboolean
is_op(const SxExpr *expr, SxOp op)
{
    return expr->kind == SX_EXPR_OP && expr->op == op;
}

static gboolean
is_condition(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_OP && expr->op >= SX_OP_LESS && expr->op <= SX_OP_NOT;
}

static gboolean
is_pattern(const char *spelling)
{
    return spelling && strpbrk(spelling, "$#");
}

static const SxExpr *
find_leftmost(const SxFormulaWriter *self, const SxExpr *expr)
{
    while (is_op(expr, SX_OP_MULTIPLY) ||
           (is_op(expr, SX_OP_DIVIDE) && !is_pattern(self->syntax->spellings[SX_OP_DIVIDE])))
        expr = expr->operands[0];
    return expr;
}

static Binding
binding_of(const SxFormulaWriter *self, const SxExpr *expr)
{
    const SxExpr *first = find_leftmost(self, expr);

    if (is_op(first, SX_OP_NEGATE) || (first->kind == SX_EXPR_NUMBER && first->number < 0))
        return BINDS_SIGN;
    if (expr->kind != SX_EXPR_OP)
        return BINDS_ATOM;

    switch (expr->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return BINDS_SUM;
    case SX_OP_MULTIPLY:
    case SX_OP_DIVIDE:
        return first == expr ? BINDS_POWER : BINDS_PRODUCT;
    case SX_OP_POWER:
        return BINDS_POWER;
    case SX_OP_OR:
    case SX_OP_IF:
        return BINDS_OR;
    case SX_OP_AND:
    case SX_OP_NOT:
        return BINDS_AND;
    default:
        return is_condition(expr) ? BINDS_RELATION : BINDS_ATOM;
    }
}

static void write_bare(SxFormulaWriter *self, const SxExpr *expr);

static void
write_bracketed(SxFormulaWriter *self, const SxExpr *expr, gboolean bracketed)
{
    g_string_append(self->text, bracketed ? self->syntax->open : "");
    write_bare(self, expr);
    g_string_append(self->text, bracketed ? self->syntax->close : "");
}

static void
write_number(SxFormulaWriter *self, const SxExpr *expr, Binding least)
{
    gboolean converted = is_condition(expr) && self->syntax->truth_as_number;

    g_string_append(self->text, converted ? self->syntax->truth_as_number : "");
    write_bracketed(self, expr, converted || binding_of(self, expr) < least);
}

static void
write_truth(SxFormulaWriter *self, const SxExpr *expr, Binding least)
{
    SxExpr zero = {SX_EXPR_NUMBER};
    SxExpr *sides[] = {(SxExpr *)expr, &zero};
    SxExpr unequal = {SX_EXPR_OP, SX_OP_NOT_EQUAL, .n_operands = 2, .operands = sides};

    if (!is_condition(expr))
        expr = &unequal;
    write_bracketed(self, expr, binding_of(self, expr) < least);
}

static void
write_pattern(SxFormulaWriter *self, const SxExpr *expr, const char *pattern)
{
    for (const char *at = pattern; *at; at++) {
        if (*at != '$' && *at != '#') {
            g_string_append_c(self->text, *at);
            continue;
        }

        Binding least = *at == '#' ? BINDS_ATOM : BINDS_OR;
        guint index = (guint)(*++at - '1');
        if (index == 0 && (expr->op == SX_OP_IF || expr->op == SX_OP_NOT))
            write_truth(self, expr->operands[0], least);
        else
            write_number(self, expr->operands[index], least);
    }
}

static void
write_infix(SxFormulaWriter *self, const SxExpr *expr, const char *sign)
{
    const SxExpr *left = expr->operands[0], *right = expr->operands[1];
    const SxExpr *next = find_leftmost(self, right);
    gboolean is_logic = expr->op == SX_OP_AND || expr->op == SX_OP_OR;
    Binding least[2] = {BINDS_SUM, BINDS_SUM};

    if (is_condition(expr) && self->syntax->brackets_logic)
        least[0] = least[1] = BINDS_ATOM;
    else if (is_logic)
        least[0] = least[1] = BINDS_RELATION;
    else if (!is_condition(expr))
        least[1] = expr->op <= SX_OP_SUBTRACT ? BINDS_PRODUCT : BINDS_POWER;
    if (expr->op == SX_OP_MULTIPLY || expr->op == SX_OP_DIVIDE)
        least[0] = BINDS_SIGN;

    next = is_op(next, SX_OP_POWER) ? next->operands[0] : next;
    if (expr->op == SX_OP_MULTIPLY && self->syntax->digit_times &&
        (next->kind == SX_EXPR_NUMBER ||
         (left->kind == SX_EXPR_NUMBER && is_op(next, SX_OP_DIVIDE))))
        sign = self->syntax->digit_times;

    (is_logic ? write_truth : write_number)(self, left, least[0]);
    g_string_append(self->text, sign);
    (is_logic ? write_truth : write_number)(self, right, least[1]);
}

static void
write_bare(SxFormulaWriter *self, const SxExpr *expr)
{
    const char *spelling = expr->kind == SX_EXPR_OP ? self->syntax->spellings[expr->op] : NULL;

    self->too_long |= self->text->len > MOST_BYTES;
    if (self->too_long)
        return;
    if (expr->kind != SX_EXPR_OP) {
        self->syntax->write_leaf(self, expr);
        for (guint i = 0; i < expr->n_operands; i++) {
            g_string_append(self->text, i == 0 ? self->syntax->open : ", ");
            sx_formula_write(self, expr->operands[i]);
        }
        g_string_append(self->text, expr->n_operands > 0 ? self->syntax->close : "");
    } else if (expr->op == SX_OP_NEGATE) {
        g_string_append_c(self->text, '-');
        write_number(self, expr->operands[0], BINDS_PRODUCT);
    } else if (!spelling) {
        self->missing = self->missing ? self->missing : sx_op_name(expr->op);
    } else if (is_pattern(spelling)) {
        write_pattern(self, expr, spelling);
    } else {
        write_infix(self, expr, spelling);
    }
}

void
sx_formula_write(SxFormulaWriter *self, const SxExpr *expr)
{
    write_number(self, expr, BINDS_OR);
}

void
sx_formula_write_condition(SxFormulaWriter *self, const SxExpr *expr)
{
    write_truth(self, expr, BINDS_OR);
}

void
sx_formula_write_factor(SxFormulaWriter *self, const SxExpr *expr)
{
    write_number(self, expr, BINDS_PRODUCT);
}
