#include "model/evaluate.h"

typedef struct {
    gboolean known;
    double value;
} Memo;

typedef struct {
    const SxModel *model;
    double time;
    const double *state;
    Memo *quantities;
} Walk;

static double evaluate(const Walk *self, const SxExpr *expr, const double *arguments);

static double
evaluate_quantity(const Walk *self, guint index)
{
    g_assert(self->quantities);
    Memo *memo = &self->quantities[index];
    if (!memo->known)
        *memo = (Memo){TRUE, evaluate(self, self->model->quantities[index].body, NULL)};
    return memo->value;
}

static double
evaluate_application(const Walk *self, const SxExpr *expr, const double *arguments)
{
    g_autofree double *operands = g_new0(double, MAX(expr->n_operands, SX_OP_MAX_OPERANDS));
    for (guint i = 0; i < expr->n_operands; i++)
        operands[i] = evaluate(self, expr->operands[i], arguments);

    if (expr->kind == SX_EXPR_CALL)
        return evaluate(self, self->model->functions[expr->index].body, operands);
    return sx_op_apply(expr->op, operands[0], operands[1], operands[2]);
}

static double
evaluate(const Walk *self, const SxExpr *expr, const double *arguments)
{
    switch (expr->kind) {
    case SX_EXPR_NUMBER:
    case SX_EXPR_CONSTANT:
        return expr->number;
    case SX_EXPR_TIME:
        return self->time;
    case SX_EXPR_STATE:
        return expr->index == 0;
    case SX_EXPR_VARIABLE:
        g_assert(self->state);
        return self->state[expr->index];
    case SX_EXPR_PARAMETER:
        return self->model->parameters[expr->index].value;
    case SX_EXPR_QUANTITY:
        return evaluate_quantity(self, expr->index);
    case SX_EXPR_NORMAL:
        return evaluate(self, expr->operands[0], arguments);
    case SX_EXPR_UNIFORM:
        return evaluate(self, expr->operands[0], arguments) / 2 +
               evaluate(self, expr->operands[1], arguments) / 2;
    case SX_EXPR_ARGUMENT:
        g_assert(arguments);
        return arguments[expr->index];
    default:
        return evaluate_application(self, expr, arguments);
    }
}

double
sx_expr_evaluate_at(const SxExpr *expr, const SxModel *model, double time, const double *state)
{
    gboolean is_leaf = expr->n_operands == 0 && expr->kind != SX_EXPR_QUANTITY;
    g_autofree Memo *quantities = model && !is_leaf ? g_new0(Memo, model->n_quantities) : NULL;

    return evaluate(&(Walk){model, time, state, quantities}, expr, NULL);
}

double
sx_expr_evaluate(const SxExpr *expr, const SxModel *model, const double *state)
{
    return sx_expr_evaluate_at(expr, model, 0, state);
}

/* @seen has a flag for each quantity, then for each function. */
static gboolean
reads(const SxExpr *expr, const SxModel *model, SxExprKind kind, gboolean *seen)
{
    if (expr->kind == kind)
        return TRUE;
    for (guint i = 0; i < expr->n_operands; i++) {
        if (reads(expr->operands[i], model, kind, seen))
            return TRUE;
    }
    if (expr->kind != SX_EXPR_QUANTITY && expr->kind != SX_EXPR_CALL)
        return FALSE;

    gboolean is_call = expr->kind == SX_EXPR_CALL;
    gboolean *flag = &seen[expr->index + (is_call ? model->n_quantities : 0)];
    if (*flag)
        return FALSE;
    *flag = TRUE;
    return reads((is_call ? model->functions : model->quantities)[expr->index].body, model, kind,
                 seen);
}

gboolean
sx_expr_reads(const SxExpr *expr, const SxModel *model, SxExprKind kind)
{
    g_autofree gboolean *seen = g_new0(gboolean, model->n_quantities + model->n_functions + 1);

    return reads(expr, model, kind, seen);
}
