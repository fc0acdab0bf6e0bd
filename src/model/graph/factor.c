#include "model/graph/factor.h"

#include "model/graph/bounds.h"
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"

#include <float.h>

/* A sum such as 1 − k/(k + x) is known to this share of its terms. */
#define ROUNDING_OF_SUM (64 * DBL_EPSILON)

typedef struct {
    SxGraph *graph;
    const SxNode *variable;
    const SxRange *bounds;
    const SxNode **quotients; /* by id */
} Division;

static gboolean
vanishes(const Division *self, const SxNode *node)
{
    return sx_bounds_are_zero(self->bounds[node->id]);
}

/* A bit for each operand to divide in place of @node; 0 if @node must be divided as a whole. */
static guint
divisible_operands(const Division *self, const SxNode *node)
{
    const SxNode *const *operands = node->operands;

    if (node->kind != SX_NODE_OP || !sx_node_varies(node))
        return 0;
    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return vanishes(self, operands[0]) && vanishes(self, operands[1]) ? 0x3 : 0;
    case SX_OP_MULTIPLY:
        return vanishes(self, operands[0]) ? 0x1 : vanishes(self, operands[1]) ? 0x2 : 0;
    case SX_OP_DIVIDE:
    case SX_OP_NEGATE:
    case SX_OP_POWER:
        return vanishes(self, operands[0]) ? 0x1 : 0;
    case SX_OP_IF:
        return vanishes(self, operands[1]) && vanishes(self, operands[2]) ? 0x6 : 0;
    default:
        return 0;
    }
}

static const SxNode *
halve_variable(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer variable)
{
    if (node == variable)
        return MUL(node, NUMBER(0.5));
    return sx_graph_rebuild(graph, node, images);
}

/* f(x)/x as it stands, except near 0, where f′(x/2) has the same value and slope. A sum loses
 * its digits there, so the latter serves wherever the two agree to within that loss. */
static const SxNode *
divide_whole(const Division *self, const SxNode *node)
{
    SxGraph *graph = self->graph;
    const SxNode *quotient = DIV(node, self->variable);
    const SxNode *limit = NULL;

    sx_derivative_partial(graph, &node, 1, self->variable, &limit);
    sx_graph_map(graph, &limit, 1, halve_variable, (gpointer)self->variable, &limit);

    if (sx_node_is_op(node, SX_OP_ADD) || sx_node_is_op(node, SX_OP_SUBTRACT)) {
        const SxNode *gap = SUB(node, MUL(limit, self->variable));
        const SxNode *loss = MUL(node->operands[0], NUMBER(ROUNDING_OF_SUM));
        const SxNode *differ =
            sx_graph_binary(graph, SX_OP_GREATER, CALL(ABS, gap), CALL(ABS, loss));

        quotient = sx_graph_if(graph, differ, quotient, limit);
    }
    return sx_graph_if(graph, self->variable, quotient, limit);
}

static const SxNode *
divide(const Division *self, const SxNode *node)
{
    SxGraph *graph = self->graph;
    guint divisible = divisible_operands(self, node);

    if (node == self->variable || !sx_node_varies(node))
        return NUMBER(node == self->variable);
    if (!divisible)
        return divide_whole(self, node);

    const SxNode *operands[SX_OP_MAX_OPERANDS] = {NULL};
    for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
        operands[i] =
            divisible >> i & 1 ? self->quotients[node->operands[i]->id] : node->operands[i];
    if (node->op != SX_OP_POWER)
        return sx_graph_op(graph, node->op, operands);

    const SxNode *less = SUB(operands[1], NUMBER(1));
    return MUL(operands[0], sx_graph_binary(graph, SX_OP_POWER, node->operands[0], less));
}

const SxNode *
sx_factor_divide_out(SxGraph *graph, const SxNode *rate, const SxNode *variable,
                     const SxRange *bounds)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, &rate, 1);
    g_autofree guint8 *wanted = g_new0(guint8, rate->id + 1);
    g_autofree const SxNode **quotients = g_new0(const SxNode *, rate->id + 1);
    Division self = {graph, variable, bounds, quotients};

    wanted[rate->id] = TRUE;
    for (guint k = order->len; k-- > 0;) {
        const SxNode *node = order->pdata[k];
        guint divisible = wanted[node->id] ? divisible_operands(&self, node) : 0;

        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            wanted[node->operands[i]->id] |= (guint8)(divisible >> i & 1);
    }
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        if (wanted[node->id])
            quotients[node->id] = divide(&self, node);
    }
    return quotients[rate->id];
}
