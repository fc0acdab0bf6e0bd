#include "model/graph/terms.h"

#include "base/hash.h"
#include "model/system-private.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define MAX_PRODUCT 256 /* terms; a larger product is left as one factor */
#define MAX_TERMS 1000000
#define ROUNDING (4 * DBL_EPSILON)
#define GREATEST_ERROR 1e-10
#define COMPARED_BITS 40

typedef struct {
    guint64 hash; /* the same for a sum in any order */
    guint64 reads;
    double values[2]; /* unless it varies */
    GArray *sum;
} Expanded;

typedef struct {
    SxGraph *graph;
    const SxModel *model;
    const SxFreeParameter *freed;
    guint n_freed;
    Expanded *nodes; /* by id */
    gsize n_terms;   /* made so far */
} Expander;

/* Value number @point of free parameter number @index. */
static double
sample(const SxFreeParameter *freed, guint index, guint point)
{
    SxRange range = freed[index].range;

    return range.lo + (range.hi - range.lo) * fmod((index + 1) * G_PI / 7 + point / G_E, 1);
}

SxCoefficient
sx_coefficient_constant(SxGraph *graph, double value)
{
    return (SxCoefficient){sx_graph_constant(graph, value), value, value, 0};
}

SxCoefficient
sx_coefficient_apply(SxGraph *graph, SxOp op, SxCoefficient a, SxCoefficient b)
{
    double value = sx_op_apply(op, a.value, b.value, 0), error = a.error + b.error;

    if (op == SX_OP_MULTIPLY)
        error = a.error * fabs(b.value) + b.error * fabs(a.value);
    else if (op == SX_OP_DIVIDE)
        error = (a.error + b.error * fabs(value)) / fabs(b.value);
    /* The error bound doubles with each step of a long elimination, though the true error does not.
     */
    error = fmin(error, GREATEST_ERROR *
                            (op <= SX_OP_SUBTRACT ? fabs(a.value) + fabs(b.value) : fabs(value)));
    if (fabs(value) <= error)
        return sx_coefficient_constant(graph, 0);

    double other = sx_op_apply(op, a.other, b.other, 0);
    error += ROUNDING * fabs(value);
    if (fabs(other - value) <= error)
        return (SxCoefficient){sx_graph_constant(graph, value), value, value, error};
    return (SxCoefficient){sx_graph_binary(graph, op, a.node, b.node), value, other, error};
}

static GArray *
sum_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(SxTerm));
}

static void
append(GArray *sum, SxTerm term)
{
    if (term.coefficient.value != 0)
        g_array_append_val(sum, term);
}

static int
compare_keys(gconstpointer a, gconstpointer b)
{
    guint64 p = ((const SxTerm *)a)->key, q = ((const SxTerm *)b)->key;

    return (p > q) - (p < q);
}

const SxTerm *
sx_terms_find(const GArray *sum, guint64 key)
{
    return sum->len == 0
               ? NULL
               : bsearch(&(SxTerm){key}, sum->data, sum->len, sizeof(SxTerm), compare_keys);
}

GArray *
sx_terms_add(SxGraph *graph, const GArray *a, SxCoefficient factor, const GArray *b)
{
    GArray *sum = sum_new();
    guint i = 0;

    for (guint j = 0; j < b->len; j++) {
        SxTerm term = g_array_index(b, SxTerm, j);

        while (i < a->len && g_array_index(a, SxTerm, i).key < term.key)
            append(sum, g_array_index(a, SxTerm, i++));
        term.coefficient = sx_coefficient_apply(graph, SX_OP_MULTIPLY, factor, term.coefficient);
        if (i < a->len && g_array_index(a, SxTerm, i).key == term.key)
            term.coefficient = sx_coefficient_apply(
                graph, SX_OP_ADD, g_array_index(a, SxTerm, i++).coefficient, term.coefficient);
        append(sum, term);
    }
    while (i < a->len)
        append(sum, g_array_index(a, SxTerm, i++));
    return sum;
}

static SxTerm
as_factor(const Expander *self, const Expanded *node)
{
    return (SxTerm){sx_hash(node->hash), 0, node->reads, sx_coefficient_constant(self->graph, 1)};
}

static GArray *
as_sum(SxTerm term)
{
    GArray *sum = sum_new();

    append(sum, term);
    return sum;
}

/* Adds @sum times @term to @total, which it takes. */
static GArray *
add_product(const Expander *self, GArray *total, const GArray *sum, SxTerm term)
{
    g_autoptr(GArray) before = total;
    g_autoptr(GArray) product = g_array_copy((GArray *)sum);

    for (guint k = 0; k < product->len; k++) {
        SxTerm *each = &g_array_index(product, SxTerm, k);

        each->linear = each->key == 0 ? term.linear : each->linear && term.key == 0;
        each->key += term.key;
        each->factors |= term.factors;
        each->reads |= term.reads;
    }
    g_array_sort(product, compare_keys);
    return sx_terms_add(self->graph, before, term.coefficient, product);
}

static GArray *
multiply(const Expander *self, const GArray *a, const GArray *b)
{
    if (a->len < b->len)
        return multiply(self, b, a);

    GArray *product = sum_new();
    for (guint k = 0; k < b->len; k++)
        product = add_product(self, product, a, g_array_index(b, SxTerm, k));
    return product;
}

/* A sum as a coefficient times one factor, which is the same for k + x and for 1 + x/k. */
static SxTerm
factor_out(const Expander *self, const Expanded *node)
{
    if (node->sum->len == 0)
        return as_factor(self, node);

    SxTerm first = g_array_index(node->sum, SxTerm, 0);
    guint64 hash = 0;

    for (guint k = 0; k < node->sum->len; k++) {
        const SxTerm *term = &g_array_index(node->sum, SxTerm, k);
        int exponent = 0;
        double mantissa =
            frexp(term->coefficient.value / first.coefficient.value * G_PI, &exponent);
        gint64 bits = isfinite(mantissa) ? llround(ldexp(mantissa, COMPARED_BITS)) : 0;

        hash += sx_hash(sx_hash(term->key + (guint64)exponent) + (guint64)bits);
    }
    return node->sum->len == 1 ? first : (SxTerm){sx_hash(hash), 0, node->reads, first.coefficient};
}

static GArray *
divide(const Expander *self, const GArray *a, const Expanded *b)
{
    SxTerm term = factor_out(self, b);
    SxCoefficient one = sx_coefficient_constant(self->graph, 1);

    return add_product(
        self, sum_new(), a,
        (SxTerm){-term.key, 0, term.reads,
                 sx_coefficient_apply(self->graph, SX_OP_DIVIDE, one, term.coefficient)});
}

/* NULL if the node is to be one factor. */
static GArray *
expand_op(const Expander *self, const SxNode *node)
{
    const Expanded *a = &self->nodes[node->operands[0]->id];
    const Expanded *b = node->operands[1] ? &self->nodes[node->operands[1]->id] : a;
    SxCoefficient sign = sx_coefficient_constant(self->graph, node->op == SX_OP_ADD ? 1 : -1);

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return sx_terms_add(self->graph, a->sum, sign, b->sum);
    case SX_OP_NEGATE:
        return add_product(self, sum_new(), a->sum, (SxTerm){.coefficient = sign});
    case SX_OP_MULTIPLY:
        if (MIN(a->sum->len, b->sum->len) > 1 && (gsize)a->sum->len * b->sum->len > MAX_PRODUCT)
            return NULL;
        return multiply(self, a->sum, b->sum);
    case SX_OP_DIVIDE:
        return divide(self, a->sum, b);
    case SX_OP_IF: {
        const GArray *otherwise = self->nodes[node->operands[2]->id].sum;
        g_autoptr(GArray) change = sx_terms_add(self->graph, b->sum, sign, otherwise);

        return add_product(self, g_array_copy((GArray *)otherwise), change,
                           as_factor(self, &(Expanded){a->hash + 1, a->reads}));
    }
    default:
        return NULL;
    }
}

static double
apply_call(const Expander *self, const SxNode *node, guint point)
{
    SxCall call;
    double arguments[SX_ROUTINE_MAX_ARGUMENTS];

    sx_call_read(&call, node->operands);
    for (guint i = 0; i < call.n_arguments; i++)
        arguments[i] = self->nodes[call.arguments[i]->id].values[point];
    return call.routine->type->apply(call.routine, call.output, arguments);
}

static void
describe(const Expander *self, const SxNode *node, Expanded *result)
{
    guint64 hashes[SX_OP_MAX_OPERANDS] = {0};
    double values[2][SX_OP_MAX_OPERANDS] = {{0}};

    *result = (Expanded){sx_hash(node->id + 1), 0, {node->value, node->value}};
    if (node->kind == SX_NODE_VARIABLE && node->index < SX_TERM_VARIABLES)
        result->reads = (guint64)1 << node->index;
    for (guint k = 0; node->kind == SX_NODE_PARAMETER && k < self->n_freed; k++) {
        for (guint point = 0; point < 2 && self->freed[k].parameter == node->index; point++)
            result->values[point] = sample(self->freed, k, point);
    }
    if (node->kind != SX_NODE_OP)
        return;

    for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
        const Expanded *operand = &self->nodes[node->operands[i]->id];

        hashes[i] = operand->hash;
        values[0][i] = operand->values[0];
        values[1][i] = operand->values[1];
        result->reads |= operand->reads;
    }
    for (guint point = 0; point < 2; point++)
        result->values[point] =
            node->op == SX_OP_CALL && !sx_node_varies(node)
                ? apply_call(self, node, point)
                : sx_op_apply(node->op, values[point][0], values[point][1], values[point][2]);
    result->hash = node->op == SX_OP_ADD
                       ? hashes[0] + hashes[1]
                       : sx_hash(sx_hash(sx_hash(hashes[0] + node->op) + hashes[1]) + hashes[2]);
}

static void
expand(Expander *self, const SxNode *node)
{
    Expanded *result = &self->nodes[node->id];

    describe(self, node, result);
    if (!sx_node_varies(node))
        result->sum = as_sum((SxTerm){.coefficient = {node, result->values[0], result->values[1],
                                                      ROUNDING * fabs(result->values[0])}});
    else if (node->kind == SX_NODE_OP && self->n_terms < MAX_TERMS)
        result->sum = expand_op(self, node);

    if (!result->sum) {
        SxTerm term = as_factor(self, result);

        term.linear = node->kind == SX_NODE_VARIABLE;
        term.factors = term.linear ? result->reads : 0;
        result->sum = as_sum(term);
    }
    self->n_terms += result->sum->len;
}

static const SxNode *
fix_parameter(SxGraph *graph, const SxNode *input, gpointer data)
{
    const Expander *self = data;

    for (guint k = 0; input->kind == SX_NODE_PARAMETER && k < self->n_freed; k++) {
        if (self->freed[k].parameter == input->index)
            return NULL;
    }
    if (input->kind != SX_NODE_PARAMETER)
        return NULL;
    return sx_graph_constant(graph, self->model->parameters[input->index].value);
}

SxExpansion *
sx_expansion_new(SxSystem *system, const SxFreeParameter *freed, guint n_freed)
{
    SxExpansion *self = g_new(SxExpansion, 1);
    guint n = system->model->n_variables;

    *self = (SxExpansion){sx_graph_new(), sx_nodes_new(n),
                          g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};

    Expander expander = {self->graph, system->model, freed, n_freed};
    g_mutex_lock(&system->lock);
    sx_nodes_copy(system->graph, SX_NODES(system->rates), n, self->graph, fix_parameter, &expander,
                  SX_NODES(self->rates));
    g_mutex_unlock(&system->lock);

    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates), n);
    g_autofree Expanded *nodes = expander.nodes = g_new0(Expanded, sx_graph_size(self->graph));
    for (guint k = 0; k < order->len; k++)
        expand(&expander, order->pdata[k]);
    for (guint i = 0; i < n; i++)
        g_ptr_array_add(self->sums, g_array_ref(nodes[SX_NODES(self->rates)[i]->id].sum));
    for (guint k = 0; k < order->len; k++)
        g_array_unref(nodes[SX_NODES(order)[k]->id].sum);
    return self;
}

void
sx_expansion_free(SxExpansion *self)
{
    g_ptr_array_unref(self->sums);
    g_ptr_array_unref(self->rates);
    sx_graph_free(self->graph);
    g_free(self);
}
