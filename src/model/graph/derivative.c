#include "model/graph/derivative.h"

#include "model/graph/dependents.h"
#include "model/graph/shorthand.h"

#include <math.h>

typedef struct {
    SxInputRate rate;
    gpointer data;
} Direction;

const SxNode *
sx_derivative_of_function(SxGraph *graph, const SxNode *f)
{
    const SxNode *a = f->operands[0];
    const SxNode *one = NUMBER(1);

    switch (f->op) {
    case SX_OP_EXP:
        return f;
    case SX_OP_EXPM1:
        return CALL(EXP, a);
    case SX_OP_LN:
        return DIV(one, a);
    case SX_OP_LOG1P:
        return DIV(one, ADD(one, a));
    case SX_OP_LOG10:
        return DIV(NUMBER(1 / G_LN10), a);
    case SX_OP_SQRT:
        return DIV(NUMBER(0.5), f);
    case SX_OP_ABS:
        return CALL(SIGN, a);
    case SX_OP_ERF:
        return MUL(NUMBER(M_2_SQRTPI), CALL(EXP, CALL(NEGATE, MUL(a, a))));
    case SX_OP_ERFC:
        return MUL(NUMBER(-M_2_SQRTPI), CALL(EXP, CALL(NEGATE, MUL(a, a))));
    case SX_OP_SIN:
        return CALL(COS, a);
    case SX_OP_COS:
        return CALL(NEGATE, CALL(SIN, a));
    case SX_OP_TAN:
        return ADD(one, MUL(f, f));
    case SX_OP_ASIN:
        return DIV(one, CALL(SQRT, SUB(one, MUL(a, a))));
    case SX_OP_ACOS:
        return DIV(NUMBER(-1), CALL(SQRT, SUB(one, MUL(a, a))));
    case SX_OP_ATAN:
        return DIV(one, ADD(one, MUL(a, a)));
    case SX_OP_SINH:
        return CALL(COSH, a);
    case SX_OP_COSH:
        return CALL(SINH, a);
    case SX_OP_TANH:
        return SUB(one, MUL(f, f));
    case SX_OP_ASINH:
        return DIV(one, CALL(SQRT, ADD(MUL(a, a), one)));
    case SX_OP_ACOSH:
        return DIV(one, CALL(SQRT, SUB(MUL(a, a), one)));
    case SX_OP_ATANH:
        return DIV(one, SUB(one, MUL(a, a)));
    case SX_OP_GAMMA:
        return MUL(f, sx_graph_binary(graph, SX_OP_POLYGAMMA, NUMBER(0), a));
    case SX_OP_LGAMMA:
        return sx_graph_binary(graph, SX_OP_POLYGAMMA, NUMBER(0), a);
    default:
        return NUMBER(0);
    }
}

/* The same for a function of an order and x, by the recurrence between its orders. */
static const SxNode *
ordered_slope(SxGraph *graph, const SxNode *f)
{
    const SxNode *order = f->operands[0], *x = f->operands[1];
    const SxNode *above = sx_graph_binary(graph, f->op, ADD(order, NUMBER(1)), x);

    if (f->op == SX_OP_POLYGAMMA)
        return above;

    const SxNode *below = sx_graph_binary(graph, f->op, SUB(order, NUMBER(1)), x);
    if (f->op == SX_OP_BESSEL_J || f->op == SX_OP_BESSEL_Y)
        return MUL(NUMBER(0.5), SUB(below, above));
    return MUL(NUMBER(f->op == SX_OP_BESSEL_I ? 0.5 : -0.5), ADD(below, above));
}

/* Where a branch holds the inner function still, as in sqrt(max(x, 0)), the outer slope may be
 * infinite and must not count. */
static const SxNode *
chain(SxGraph *graph, const SxNode *outer, const SxNode *inner)
{
    const SxNode *product = MUL(outer, inner);

    return sx_node_is_op(inner, SX_OP_IF) ? sx_graph_if(graph, inner, product, NUMBER(0)) : product;
}

static const SxNode *
derive_power(SxGraph *graph, const SxNode *power, const SxNode *const *d)
{
    const SxNode *base = power->operands[0];
    const SxNode *exponent = power->operands[1];
    const SxNode *lower = sx_graph_binary(graph, SX_OP_POWER, base, SUB(exponent, NUMBER(1)));
    const SxNode *by_base = sx_graph_if(graph, exponent, MUL(exponent, lower), NUMBER(0));
    const SxNode *by_exponent = sx_graph_if(graph, power, MUL(power, CALL(LN, base)), NUMBER(0));

    return ADD(chain(graph, by_base, d[0]), MUL(by_exponent, d[1]));
}

static const SxNode *
derive_call(SxGraph *graph, const SxNode *node, const SxNode *slope)
{
    SxCall call;
    const SxNode *slopes[SX_ROUTINE_MAX_ARGUMENTS];

    /* A list that ends early ends in the 0 that stands for all the rest. */
    sx_call_read(&call, node->operands);
    for (guint i = 0; i < call.n_arguments; i++) {
        gboolean goes_on = sx_node_is_op(slope, SX_OP_PAIR);

        slopes[i] = goes_on ? slope->operands[0] : slope;
        slope = goes_on ? slope->operands[1] : slope;
    }
    return call.routine->type->derive(graph, &call, slopes);
}

static const SxNode *
derive_op(SxGraph *graph, const SxNode *node, const SxNode *const *d)
{
    const SxNode *a = node->operands[0];
    const SxNode *b = node->operands[1];

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
    case SX_OP_NEGATE:
    case SX_OP_PAIR:
        return sx_graph_op(graph, node->op, d);
    case SX_OP_CALL:
        return derive_call(graph, node, d[1]);
    case SX_OP_MULTIPLY:
        return ADD(MUL(d[0], b), MUL(a, d[1]));
    case SX_OP_DIVIDE:
        return DIV(SUB(d[0], MUL(node, d[1])), b);
    case SX_OP_POWER:
        return derive_power(graph, node, d);
    case SX_OP_IF:
        return sx_graph_if(graph, a, d[1], d[2]);
    case SX_OP_MIN:
        return sx_graph_if(graph, sx_graph_binary(graph, SX_OP_LESS_EQUAL, a, b), d[0], d[1]);
    case SX_OP_MAX:
        return sx_graph_if(graph, sx_graph_binary(graph, SX_OP_GREATER_EQUAL, a, b), d[0], d[1]);
    case SX_OP_MOD:
        return SUB(d[0], MUL(d[1], CALL(FLOOR, DIV(a, b))));
    case SX_OP_ATAN2:
        return DIV(SUB(MUL(b, d[0]), MUL(a, d[1])), ADD(MUL(a, a), MUL(b, b)));
    default:
        if (node->op >= SX_OP_POLYGAMMA)
            return chain(graph, ordered_slope(graph, node), d[1]);
        return chain(graph, sx_derivative_of_function(graph, node), d[0]);
    }
}

static const SxNode *
derive_if_moving(SxGraph *graph, const SxNode *node, const SxNode *const *d)
{
    for (guint i = 0; i < SX_OP_MAX_OPERANDS && d[i]; i++) {
        if (!sx_node_is_constant(d[i], 0))
            return derive_op(graph, node, d);
    }
    return d[0];
}

static const SxNode *
derive(SxGraph *graph, const SxNode *node, const SxNode *const *d, gpointer data)
{
    const Direction *direction = data;

    if (node->kind == SX_NODE_CONSTANT)
        return NUMBER(0);
    if (node->kind != SX_NODE_OP) {
        const SxNode *rate = direction->rate(graph, node, direction->data);
        return rate ? rate : NUMBER(0);
    }
    return derive_if_moving(graph, node, d);
}

void
sx_derivative_along(SxGraph *graph, const SxNode *const *roots, guint count, SxInputRate rate,
                    gpointer data, const SxNode **derivatives)
{
    sx_graph_map(graph, roots, count, derive, &(Direction){rate, data}, derivatives);
}

static const SxNode *
unit_rate(SxGraph *graph, const SxNode *input, gpointer moving)
{
    return input == moving ? NUMBER(1) : NULL;
}

void
sx_derivative_partial(SxGraph *graph, const SxNode *const *roots, guint count, const SxNode *input,
                      const SxNode **derivatives)
{
    sx_derivative_along(graph, roots, count, unit_rate, (gpointer)input, derivatives);
}

void
sx_derivative_jacobian(SxGraph *graph, const SxNode *const *roots, guint n, const SxNode **matrix)
{
    g_autoptr(SxDependents) dependents = sx_dependents_new(graph, roots, n);
    g_autofree const SxNode **slopes = g_new0(const SxNode *, sx_graph_size(graph) + 1);
    const SxNode *zero = NUMBER(0);

    for (gsize k = 0; k < (gsize)n * n; k++)
        matrix[k] = zero;
    for (guint j = 0; j < n; j++) {
        const SxNode *variable = sx_graph_input(graph, SX_NODE_VARIABLE, j);
        const GPtrArray *order = sx_dependents_find(dependents, variable);

        for (guint k = 0; k < order->len; k++) {
            const SxNode *node = order->pdata[k], *d[SX_OP_MAX_OPERANDS] = {zero, zero, zero};

            for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
                const SxNode *operand = node->operands[i];

                if (sx_dependents_include(dependents, operand))
                    d[i] = slopes[operand->id];
            }
            slopes[node->id] = node == variable ? NUMBER(1) : derive_if_moving(graph, node, d);
        }
        for (gsize i = 0; i < n; i++) {
            if (sx_dependents_include(dependents, roots[i]))
                matrix[i * n + j] = slopes[roots[i]->id];
        }
    }
}
