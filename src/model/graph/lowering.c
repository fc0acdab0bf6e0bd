#include "model/graph/lowering.h"

#include "model/graph/implicit.h"
#include "model/graph/interpolant.h"
#include "model/graph/quotient.h"
#include "model/graph/shorthand.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_NODES 200000
#define MOST_VISITS 2000000 /* functions that call each other can repeat a few nodes for ever */
#define MOST_DEPTH 5000

struct SxLowering {
    const SxModel *model;
    SxGraph *graph;
    const SxNode *environment;
    const SxNode **quantities; /* NULL until first used */
    const SxNode **parameters; /* NULL unless bound */
    GPtrArray *draws;
    gboolean drawn;
    guint visits;
    guint depth;
    gboolean too_large;
    SxImplicitOutcome unsolved; /* of the first constraint that failed */
    SxSpan unsolved_span;
    SxSpan span; /* of the expression at hand, or the one that was too large */
};

SxLowering *
sx_lowering_new(const SxModel *model, SxGraph *graph, const SxNode *environment)
{
    SxLowering *self = g_new0(SxLowering, 1);

    self->model = model;
    self->graph = graph;
    self->environment = environment;
    self->quantities = g_new0(const SxNode *, model->n_quantities);
    self->parameters = g_new0(const SxNode *, model->n_parameters);
    return self;
}

void
sx_lowering_free(SxLowering *self)
{
    g_free(self->quantities);
    g_free(self->parameters);
    g_free(self);
}

void
sx_lowering_bind(SxLowering *self, guint parameter, const SxNode *node)
{
    self->parameters[parameter] = node;
}

void
sx_lowering_collect_draws(SxLowering *self, GPtrArray *terms, gboolean drawn)
{
    self->draws = terms;
    self->drawn = drawn;
}

static const SxNode *lower(SxLowering *self, const SxExpr *expr, const SxNode *const *arguments);

/* Quantities may read the unknowns, and the equations those quantities. They are lowered once for
 * the equations, and again for all else when the roots are known. */
static void
lower_constraint(SxLowering *self, const SxConstraint *constraint)
{
    SxImplicitEquations equations = {constraint->count, constraint->first};
    const SxNode **roots = self->quantities + constraint->first;

    for (guint i = 0; i < constraint->count; i++)
        roots[i] = sx_graph_input(self->graph, SX_NODE_UNKNOWN, constraint->first + i);
    for (gsize i = 0; i < constraint->count; i++) {
        const SxNode *left = lower(self, constraint->sides[2 * i], NULL);

        equations.residuals[i] = sx_graph_binary(self->graph, SX_OP_SUBTRACT, left,
                                                 lower(self, constraint->sides[2 * i + 1], NULL));
        equations.guesses[i] =
            lower(self, self->model->quantities[constraint->first + i].body, NULL);
    }
    for (guint i = 0; i < self->model->n_quantities; i++) {
        if (self->quantities[i] && self->quantities[i]->reads & SX_READS(SX_NODE_UNKNOWN) &&
            !self->model->quantities[i].constraint)
            self->quantities[i] = NULL;
    }

    SxImplicitOutcome outcome = sx_implicit_build(self->graph, &equations, roots);
    for (guint i = 0; outcome != SX_IMPLICIT_BUILT && i < constraint->count; i++)
        roots[i] = sx_graph_constant(self->graph, NAN);
    if (self->unsolved == SX_IMPLICIT_BUILT) {
        self->unsolved = outcome;
        self->unsolved_span = constraint->span;
    }
}

typedef struct {
    SxLowering *lowering;
    const SxExpr *body;
} TableFormula;

static const SxNode *
lower_at_knot(const SxNode *knot, gpointer data)
{
    const TableFormula *formula = data;

    return lower(formula->lowering, formula->body, &knot);
}

static const SxNode *
lower_call(SxLowering *self, const SxDefinition *function, const SxNode *const *operands)
{
    if (!function->table)
        return lower(self, function->body, operands);
    return sx_interpolant_build(self->graph, function->table, operands[0], lower_at_knot,
                                &(TableFormula){self, function->body});
}

static const SxNode *
lower_quantity(SxLowering *self, guint index)
{
    if (!self->quantities[index] && self->model->quantities[index].constraint)
        lower_constraint(self, self->model->quantities[index].constraint);
    if (!self->quantities[index])
        self->quantities[index] = lower(self, self->model->quantities[index].body, NULL);
    return self->quantities[index];
}

/* The normal distribution function turns a standard normal into a uniform draw. */
static const SxNode *
lower_draw(SxLowering *self, const SxExpr *expr, const SxNode *a, const SxNode *b)
{
    SxGraph *graph = self->graph;
    const SxNode *normal = sx_graph_input(graph, SX_NODE_STEP, 1 + expr->index);
    const SxNode *mean = a, *deviation = MUL(b, normal);

    if (expr->kind == SX_EXPR_UNIFORM) {
        mean = MUL(ADD(a, b), NUMBER(0.5));
        deviation = MUL(MUL(SUB(b, a), NUMBER(0.5)), CALL(ERF, DIV(normal, NUMBER(G_SQRT2))));
    }
    if (self->draws && !((a->reads | b->reads) & SX_READS(SX_NODE_UNKNOWN)))
        g_ptr_array_add(self->draws, (gpointer)ADD(mean, deviation));
    return self->drawn ? ADD(mean, deviation) : mean;
}

static const SxNode *
lower_application(SxLowering *self, const SxExpr *expr, const SxNode *const *arguments)
{
    g_autofree const SxNode **operands = g_new0(const SxNode *, expr->n_operands);

    for (guint i = 0; i < expr->n_operands; i++)
        operands[i] = lower(self, expr->operands[i], arguments);
    if (expr->kind == SX_EXPR_CALL)
        return lower_call(self, &self->model->functions[expr->index], operands);
    if (expr->kind == SX_EXPR_NORMAL || expr->kind == SX_EXPR_UNIFORM) {
        g_assert(expr->n_operands == 2);
        return lower_draw(self, expr, operands[0], operands[1]);
    }
    if (expr->op == SX_OP_DIVIDE)
        return sx_quotient_divide(self->graph, operands[0], operands[1]);
    if (expr->op == SX_OP_MULTIPLY)
        return sx_quotient_multiply(self->graph, operands[0], operands[1]);
    return sx_graph_op(self->graph, expr->op, operands);
}

static const SxNode *
lower_by_kind(SxLowering *self, const SxExpr *expr, const SxNode *const *arguments)
{
    switch (expr->kind) {
    case SX_EXPR_NUMBER:
    case SX_EXPR_CONSTANT:
        return sx_graph_constant(self->graph, expr->number);
    case SX_EXPR_TIME:
        if (self->model->start_time == 0)
            return sx_graph_input(self->graph, SX_NODE_TIME, 0);
        return sx_graph_binary(self->graph, SX_OP_ADD, sx_graph_input(self->graph, SX_NODE_TIME, 0),
                               sx_graph_constant(self->graph, self->model->start_time));
    case SX_EXPR_VARIABLE:
        return sx_graph_input(self->graph, SX_NODE_VARIABLE, expr->index);
    case SX_EXPR_PARAMETER:
        if (self->parameters[expr->index])
            return self->parameters[expr->index];
        return sx_graph_input(self->graph, SX_NODE_PARAMETER, expr->index);
    case SX_EXPR_QUANTITY:
        return lower_quantity(self, expr->index);
    case SX_EXPR_STATE:
        return sx_graph_binary(self->graph, SX_OP_EQUAL, self->environment,
                               sx_graph_constant(self->graph, expr->index));
    case SX_EXPR_ARGUMENT:
        g_assert(arguments);
        return arguments[expr->index];
    default:
        return lower_application(self, expr, arguments);
    }
}

static const SxNode *
lower(SxLowering *self, const SxExpr *expr, const SxNode *const *arguments)
{
    if (++self->visits > MOST_VISITS || self->depth > MOST_DEPTH ||
        sx_graph_size(self->graph) > MOST_NODES)
        self->too_large = TRUE;
    if (self->too_large)
        return sx_graph_constant(self->graph, NAN);

    self->depth++;
    const SxNode *node = lower_by_kind(self, expr, arguments);
    self->depth--;
    return node;
}

const SxNode *
sx_lowering_run(SxLowering *self, const SxExpr *expr)
{
    if (!self->too_large)
        self->span = expr->span;
    return lower(self, expr, NULL);
}

const SxNode *
sx_lowering_run_quantity(SxLowering *self, guint index)
{
    SxExpr quantity = {SX_EXPR_QUANTITY, .index = index,
                       .span = self->model->quantities[index].body->span};

    return sx_lowering_run(self, &quantity);
}

static const char *
explain_unsolved(SxImplicitOutcome outcome)
{
    if (outcome == SX_IMPLICIT_SINGULAR)
        return _("the equations do not decide these unknowns: each needs one that contains it");
    if (outcome == SX_IMPLICIT_COUPLED)
        return _(
            "a guess cannot use its unknowns, and unknowns that depend on each other belong in "
            "one “solve”");
    return _("the equations for these unknowns are too large");
}

gboolean
sx_lowering_check(const SxLowering *self, GError **error)
{
    if (self->too_large)
        sx_source_error_set(error, SX_SOURCE_ERROR_LIMIT, self->span,
                            _("the model is too large once its functions are written out: the "
                              "limits are %d operations and a depth of %d"),
                            MOST_NODES, MOST_DEPTH);
    else if (self->unsolved != SX_IMPLICIT_BUILT)
        sx_source_error_set(error, SX_SOURCE_ERROR_MEANING, self->unsolved_span, "%s",
                            explain_unsolved(self->unsolved));
    return !self->too_large && self->unsolved == SX_IMPLICIT_BUILT;
}
