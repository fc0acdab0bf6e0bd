#include "model/graph/graph.h"

#include <math.h>

#define LARGEST_UNROLLED_POWER 16
#define SCANS_FOR_A_SORT 64 /* of one node */

/* The square of the value below which a series replaces a closed form. Its last bit is set so that
 * it differs from any typed constant, and can be recognised after the graph is rewritten. */
#define SQUARED_CUTOFF 0x1.0000000000001p-8

struct SxGraph {
    GPtrArray *nodes;
    GHashTable *known;
};

static guint64
value_bits(const SxNode *node)
{
    union {
        double value;
        guint64 bits;
    } pun = {node->value};
    return pun.bits;
}

static guint
hash_node(gconstpointer key)
{
    const SxNode *node = key;
    guint64 hash = value_bits(node) + node->kind + ((guint64)node->op << 8) + node->index * 65537UL;

    for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
        hash = hash * 0x9E3779B97F4A7C15 + node->operands[i]->id;
    return (guint)(hash ^ (hash >> 32));
}

static gboolean
nodes_equal(gconstpointer first, gconstpointer second)
{
    const SxNode *a = first;
    const SxNode *b = second;

    return a->kind == b->kind && a->op == b->op && a->index == b->index &&
           value_bits(a) == value_bits(b) && a->operands[0] == b->operands[0] &&
           a->operands[1] == b->operands[1] && a->operands[2] == b->operands[2];
}

static void
free_node(gpointer data)
{
    SxNode *node = data;

    g_clear_pointer(&node->routine, sx_routine_unref);
    g_free(node);
}

SxGraph *
sx_graph_new(void)
{
    SxGraph *self = g_new(SxGraph, 1);

    self->nodes = g_ptr_array_new_with_free_func(free_node);
    self->known = g_hash_table_new(hash_node, nodes_equal);
    return self;
}

void
sx_graph_free(SxGraph *self)
{
    g_hash_table_unref(self->known);
    g_ptr_array_unref(self->nodes);
    g_free(self);
}

guint
sx_graph_size(const SxGraph *self)
{
    return self->nodes->len;
}

static const SxNode *
intern(SxGraph *self, const SxNode *pattern)
{
    SxNode *node = g_hash_table_lookup(self->known, pattern);

    if (!node) {
        node = g_memdup2(pattern, sizeof *pattern);
        node->id = self->nodes->len;
        if (node->routine)
            sx_routine_ref(node->routine);
        g_ptr_array_add(self->nodes, node);
        g_hash_table_add(self->known, node);
    }
    return node;
}

const SxNode *
sx_graph_constant(SxGraph *self, double value)
{
    return intern(self, &(SxNode){.kind = SX_NODE_CONSTANT, .value = value == 0 ? 0 : value});
}

const SxNode *
sx_graph_input(SxGraph *self, SxNodeKind kind, guint index)
{
    return intern(self, &(SxNode){.kind = kind, .index = index, .reads = SX_READS(kind)});
}

/* Its value is part of the digest, so that whatever compares nodes tells routines apart. */
static const SxNode *
name_routine(SxGraph *self, SxRoutine *routine, guint output)
{
    double digest = (double)(routine->digest >> 12) + 0.5;

    return intern(
        self, &(SxNode){SX_NODE_CONSTANT, .index = output, .value = digest, .routine = routine});
}

const SxNode *
sx_graph_copy_constant(SxGraph *self, const SxNode *constant)
{
    return intern(self, constant);
}

gboolean
sx_node_is_constant(const SxNode *self, double value)
{
    return self->kind == SX_NODE_CONSTANT && self->value == value;
}

gboolean
sx_node_is_op(const SxNode *self, SxOp op)
{
    return self->kind == SX_NODE_OP && self->op == op;
}

void
sx_call_read(SxCall *self, const SxNode *const *operands)
{
    const SxNode *list = operands[1];

    self->routine = operands[0]->routine;
    self->output = operands[0]->index;
    for (self->n_arguments = 0; sx_node_is_op(list, SX_OP_PAIR); list = list->operands[1])
        self->arguments[self->n_arguments++] = list->operands[0];
    self->arguments[self->n_arguments++] = list;
}

/* From the @values of nodes by id; or with NULL, from constant arguments. */
static double
apply_call(const SxNode *const *operands, const double *values)
{
    SxCall call;
    double arguments[SX_ROUTINE_MAX_ARGUMENTS];

    sx_call_read(&call, operands);
    for (guint i = 0; i < call.n_arguments; i++)
        arguments[i] = values ? values[call.arguments[i]->id] : call.arguments[i]->value;
    return call.routine->type->apply(call.routine, call.output, arguments);
}

double
sx_node_apply(const SxNode *self, const double *values)
{
    double operands[SX_OP_MAX_OPERANDS] = {0};

    if (self->op == SX_OP_CALL)
        return apply_call(self->operands, values);
    for (guint i = 0; i < SX_OP_MAX_OPERANDS && self->operands[i]; i++)
        operands[i] = values[self->operands[i]->id];
    return sx_op_apply(self->op, operands[0], operands[1], operands[2]);
}

gboolean
sx_node_varies(const SxNode *self)
{
    return (self->reads & ~SX_READS(SX_NODE_PARAMETER)) != 0;
}

/* Each simplify_…() gives NULL if it knows nothing better. */

static const SxNode *
simplify_sum(const SxNode *a, const SxNode *b)
{
    if (sx_node_is_constant(a, 0))
        return b;
    return sx_node_is_constant(b, 0) ? a : NULL;
}

/* 1 − exp(−a x), Ivlev's response, would lose a tiny x altogether. */
static const SxNode *
simplify_difference(SxGraph *self, const SxNode *a, const SxNode *b)
{
    if (sx_node_is_constant(b, 0))
        return a;
    if (sx_node_is_constant(a, 0))
        return sx_graph_unary(self, SX_OP_NEGATE, b);
    if (sx_node_is_op(a, SX_OP_EXP) && sx_node_is_constant(b, 1))
        return sx_graph_unary(self, SX_OP_EXPM1, a->operands[0]);
    if (sx_node_is_constant(a, 1) && sx_node_is_op(b, SX_OP_EXP))
        return sx_graph_unary(self, SX_OP_NEGATE, simplify_difference(self, b, a));
    return NULL;
}

static const SxNode *
simplify_product(const SxNode *a, const SxNode *b)
{
    if (sx_node_is_constant(a, 0) || sx_node_is_constant(b, 1))
        return a;
    return sx_node_is_constant(b, 0) || sx_node_is_constant(a, 1) ? b : NULL;
}

static const SxNode *
unroll_power(SxGraph *self, const SxNode *base, int exponent)
{
    if (exponent < 0)
        return sx_graph_binary(self, SX_OP_DIVIDE, sx_graph_constant(self, 1),
                               unroll_power(self, base, -exponent));
    if (exponent == 0)
        return sx_graph_constant(self, 1);

    const SxNode *root = unroll_power(self, base, exponent / 2);
    const SxNode *square = sx_graph_binary(self, SX_OP_MULTIPLY, root, root);
    return exponent % 2 ? sx_graph_binary(self, SX_OP_MULTIPLY, square, base) : square;
}

static const SxNode *
simplify_power(SxGraph *self, const SxNode *base, const SxNode *exponent)
{
    if (sx_node_is_constant(base, G_E))
        return sx_graph_unary(self, SX_OP_EXP, exponent);
    if (sx_node_is_constant(exponent, 0.5))
        return sx_graph_unary(self, SX_OP_SQRT, base);
    if (exponent->kind == SX_NODE_CONSTANT && exponent->value == floor(exponent->value) &&
        fabs(exponent->value) <= LARGEST_UNROLLED_POWER)
        return unroll_power(self, base, (int)exponent->value);
    return NULL;
}

static const SxNode *
simplify_logarithm(SxGraph *self, const SxNode *a)
{
    for (guint i = 0; i < 2 && sx_node_is_op(a, SX_OP_ADD); i++) {
        if (sx_node_is_constant(a->operands[i], 1))
            return sx_graph_unary(self, SX_OP_LOG1P, a->operands[1 - i]);
    }
    return NULL;
}

static const SxNode *
simplify(SxGraph *self, SxOp op, const SxNode *const *operands)
{
    const SxNode *a = operands[0];

    switch (op) {
    case SX_OP_ADD:
        return simplify_sum(a, operands[1]);
    case SX_OP_SUBTRACT:
        return simplify_difference(self, a, operands[1]);
    case SX_OP_MULTIPLY:
        return simplify_product(a, operands[1]);
    case SX_OP_DIVIDE:
        return sx_node_is_constant(a, 0) || sx_node_is_constant(operands[1], 1) ? a : NULL;
    case SX_OP_POWER:
        return simplify_power(self, a, operands[1]);
    case SX_OP_NEGATE:
        return sx_node_is_op(a, SX_OP_NEGATE) ? a->operands[0] : NULL;
    case SX_OP_LN:
        return simplify_logarithm(self, a);
    case SX_OP_IF:
        if (a->kind == SX_NODE_CONSTANT && !isnan(a->value))
            return operands[a->value != 0 ? 1 : 2];
        return operands[1] == operands[2] ? operands[1] : NULL;
    default:
        return NULL;
    }
}

const SxNode *
sx_graph_op(SxGraph *self, SxOp op, const SxNode *const *operands)
{
    SxNode node = {.kind = SX_NODE_OP, .op = op};
    double values[SX_OP_MAX_OPERANDS] = {0};
    guint arity = sx_op_arity(op);

    for (guint i = 0; i < SX_OP_MAX_OPERANDS && i < arity; i++) {
        g_assert(operands[i]);
        node.operands[i] = operands[i];
        node.reads |= operands[i]->reads;
        values[i] = operands[i]->value;
    }
    if (!node.reads && op == SX_OP_CALL)
        return sx_graph_constant(self, apply_call(operands, NULL));
    if (!node.reads && op != SX_OP_PAIR)
        return sx_graph_constant(self, sx_op_apply(op, values[0], values[1], values[2]));

    const SxNode *simpler = simplify(self, op, operands);
    if (simpler)
        return simpler;

    gboolean commutes = op == SX_OP_ADD || op == SX_OP_MULTIPLY;
    if (commutes && node.operands[1] && node.operands[0]->id > node.operands[1]->id) {
        node.operands[0] = operands[1];
        node.operands[1] = operands[0];
    }
    return intern(self, &node);
}

const SxNode *
sx_graph_unary(SxGraph *self, SxOp op, const SxNode *a)
{
    return sx_graph_op(self, op, (const SxNode *[]){a, a, a});
}

const SxNode *
sx_graph_binary(SxGraph *self, SxOp op, const SxNode *a, const SxNode *b)
{
    return sx_graph_op(self, op, (const SxNode *[]){a, b, b});
}

const SxNode *
sx_graph_if(SxGraph *self, const SxNode *condition, const SxNode *then, const SxNode *otherwise)
{
    return sx_graph_op(self, SX_OP_IF, (const SxNode *[]){condition, then, otherwise});
}

const SxNode *
sx_graph_add_product(SxGraph *self, const SxNode *sum, const SxNode *a, const SxNode *b)
{
    return sx_graph_binary(self, SX_OP_ADD, sum, sx_graph_binary(self, SX_OP_MULTIPLY, a, b));
}

const SxNode *
sx_graph_call(SxGraph *self, SxRoutine *routine, guint output, const SxNode *const *arguments,
              guint count)
{
    const SxNode *list = arguments[count - 1];

    for (guint i = count - 1; i-- > 0;)
        list = sx_graph_binary(self, SX_OP_PAIR, arguments[i], list);
    return sx_graph_binary(self, SX_OP_CALL, name_routine(self, routine, output), list);
}

const SxNode *
sx_graph_is_small(SxGraph *self, const SxNode *a)
{
    return sx_graph_binary(self, SX_OP_LESS, sx_graph_binary(self, SX_OP_MULTIPLY, a, a),
                           sx_graph_constant(self, SQUARED_CUTOFF));
}

gboolean
sx_node_is_series_cutoff(const SxNode *self)
{
    return sx_node_is_op(self, SX_OP_LESS) &&
           sx_node_is_constant(self->operands[1], SQUARED_CUTOFF);
}

const SxNode *
sx_graph_rebuild(SxGraph *self, const SxNode *node, const SxNode *const *operands)
{
    return node->kind == SX_NODE_OP ? sx_graph_op(self, node->op, operands) : node;
}

static int
compare_ids(gconstpointer a, gconstpointer b)
{
    guint p = (*(const SxNode *const *)a)->id, q = (*(const SxNode *const *)b)->id;

    return (p > q) - (p < q);
}

void
sx_nodes_sort(GPtrArray *nodes)
{
    g_ptr_array_sort(nodes, compare_ids);
}

static void
visit(GPtrArray *found, guint8 *needed, const SxNode *node)
{
    if (!needed[node->id])
        g_ptr_array_add(found, (gpointer)node);
    needed[node->id] = TRUE;
}

/* A few nodes of a large graph are sorted, and otherwise they are picked out in order. */
GPtrArray *
sx_graph_reach(const SxGraph *self, const SxNode *const *roots, guint count)
{
    g_autofree guint8 *needed = g_new0(guint8, self->nodes->len + 1);
    GPtrArray *order = g_ptr_array_new();

    for (guint i = 0; i < count; i++)
        visit(order, needed, roots[i]);
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            visit(order, needed, node->operands[i]);
    }
    if (order->len < self->nodes->len / SCANS_FOR_A_SORT) {
        sx_nodes_sort(order);
        return order;
    }
    for (guint id = 0, k = 0; k < order->len; id++) {
        if (needed[id])
            order->pdata[k++] = self->nodes->pdata[id];
    }
    return order;
}

void
sx_graph_map(SxGraph *self, const SxNode *const *roots, guint count, SxGraphRule rule,
             gpointer data, const SxNode **images)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self, roots, count);
    g_autofree const SxNode **image_of = g_new(const SxNode *, self->nodes->len + 1);

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        const SxNode *operands[SX_OP_MAX_OPERANDS] = {NULL};

        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            operands[i] = image_of[node->operands[i]->id];
        image_of[node->id] = rule(self, node, operands, data);
    }
    for (guint i = 0; i < count; i++)
        images[i] = image_of[roots[i]->id];
}
