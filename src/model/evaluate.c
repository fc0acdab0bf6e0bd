#include "model/evaluate.h"

#include "model/graph/interpolant.h"
#include "model/graph/lowering.h"
#include "model/graph/node-evaluator.h"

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

/* Solving needs derivatives, so this goes by way of a graph. */
static double
evaluate_unknown(const Walk *self, guint index)
{
    g_autoptr(SxGraph) graph = sx_graph_new();
    g_autoptr(SxLowering) lowering =
        sx_lowering_new(self->model, graph, sx_graph_constant(graph, 0));
    const SxNode *root = sx_lowering_run_quantity(lowering, index);
    g_autoptr(SxNodeEvaluator) evaluator = sx_node_evaluator_new(graph, &root, 1);
    g_autofree double *parameters = sx_model_copy_values(self->model);

    sx_node_evaluator_run(evaluator, self->time, self->state, parameters);
    return sx_node_evaluator_get(evaluator, root);
}

typedef struct {
    const Walk *walk;
    const SxExpr *body;
    SxGraph *graph;
} TableFormula;

static const SxNode *
evaluate_at_knot(const SxNode *knot, gpointer data)
{
    const TableFormula *formula = data;

    return sx_graph_constant(formula->graph, evaluate(formula->walk, formula->body, &knot->value));
}

/* In a graph, a table at a constant is a constant. */
static double
evaluate_call(const Walk *self, const SxDefinition *function, const double *arguments)
{
    if (!function->table)
        return evaluate(self, function->body, arguments);

    g_autoptr(SxGraph) graph = sx_graph_new();
    TableFormula formula = {self, function->body, graph};
    return sx_interpolant_build(graph, function->table, sx_graph_constant(graph, *arguments),
                                evaluate_at_knot, &formula)
        ->value;
}

static double
evaluate_quantity(const Walk *self, guint index)
{
    g_assert(self->model && self->quantities);
    Memo *memo = &self->quantities[index];
    if (!memo->known && self->model->quantities[index].constraint)
        *memo = (Memo){TRUE, evaluate_unknown(self, index)};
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

    if (expr->kind == SX_EXPR_CALL) {
        g_assert(self->model);
        return evaluate_call(self, &self->model->functions[expr->index], operands);
    }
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
        g_assert(self->model);
        return self->time + self->model->start_time;
    case SX_EXPR_STATE:
        return expr->index == 0;
    case SX_EXPR_VARIABLE:
        g_assert(self->state);
        return self->state[expr->index];
    case SX_EXPR_PARAMETER:
        g_assert(self->model);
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

    const SxDefinition *definition = &(is_call ? model->functions : model->quantities)[expr->index];
    for (guint i = 0; definition->constraint && i < 2 * definition->constraint->count; i++) {
        if (reads(definition->constraint->sides[i], model, kind, seen))
            return TRUE;
    }
    return reads(definition->body, model, kind, seen);
}

gboolean
sx_expr_reads(const SxExpr *expr, const SxModel *model, SxExprKind kind)
{
    g_autofree gboolean *seen = g_new0(gboolean, model->n_quantities + model->n_functions + 1);

    return reads(expr, model, kind, seen);
}
