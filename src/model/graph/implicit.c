#include "model/graph/implicit.h"

#include "model/graph/derivative.h"
#include "model/graph/nodes.h"
#include "model/graph/shorthand.h"

#define MAX_UNKNOWNS SX_BRANCH_MAX_UNKNOWNS
#define MAX_NODES 10000 /* their values lie on the stack */

/* The equations have a graph of their own. There the unknowns are variables, and the arguments are
 * parameters: the guesses, then each largest part that holds no unknown. */
typedef struct {
    SxRoutine routine;
    SxGraph *graph;
    guint count;
    const SxNode *residuals[MAX_UNKNOWNS];
    const SxNode *sizes[MAX_UNKNOWNS];
    const SxNode *jacobian[MAX_UNKNOWNS][MAX_UNKNOWNS]; /* by unknown, then by equation */
    GPtrArray *order;                                   /* the nodes that those need */
    guint n_values;
    const SxNode **slopes; /* by argument, then by unknown */
} Implicit;

typedef struct {
    const Implicit *implicit;
    const double *arguments;
    double *values; /* by id */
} Problem;

static void
linearise(const double *unknowns, SxLinearisation *result, gpointer data)
{
    const Problem *problem = data;
    const Implicit *self = problem->implicit;
    double *values = problem->values;

    for (guint k = 0; k < self->order->len; k++) {
        const SxNode *node = self->order->pdata[k];

        values[node->id] = node->kind == SX_NODE_OP          ? sx_node_apply(node, values)
                           : node->kind == SX_NODE_VARIABLE  ? unknowns[node->index]
                           : node->kind == SX_NODE_PARAMETER ? problem->arguments[node->index]
                                                             : node->value;
    }
    for (guint i = 0; i < self->count; i++) {
        result->residuals[i] = values[self->residuals[i]->id];
        result->sizes[i] = values[self->sizes[i]->id];
        for (guint j = 0; j < self->count; j++)
            result->jacobian[i][j] = values[self->jacobian[j][i]->id];
    }
}

static double
apply(const SxRoutine *routine, guint output, const double *arguments)
{
    const Implicit *self = (const Implicit *)routine;
    Problem problem = {self, arguments, g_newa(double, self->n_values)};
    double unknowns[MAX_UNKNOWNS];

    memcpy(unknowns, arguments, self->count * sizeof(double));
    return sx_branch_newton_solve(linearise, &problem, self->count, unknowns) ? unknowns[output]
                                                                              : NAN;
}

/* Nothing is proved about a root: it may be anywhere, or not exist. */
static SxInterval
bound(const SxRoutine *routine, guint output, const SxInterval *arguments)
{
    return (SxInterval){-INFINITY, INFINITY, .rough = true};
}

static const SxNode *
find_outer_input(SxGraph *graph, const SxNode *input, gpointer data)
{
    const SxCall *call = data;

    if (input->kind == SX_NODE_PARAMETER)
        return call->arguments[input->index];
    return sx_graph_call(graph, call->routine, input->index, call->arguments, call->n_arguments);
}

static const SxNode *
derive(SxGraph *graph, const SxCall *call, const SxNode *const *slopes)
{
    const Implicit *self = (const Implicit *)call->routine;
    const SxNode *sum = NUMBER(0);

    for (guint j = self->count; j < call->n_arguments; j++) {
        const SxNode *partial = self->slopes[j * self->count + call->output];

        if (sx_node_is_constant(slopes[j], 0))
            continue;
        sx_nodes_copy(self->graph, &partial, 1, graph, find_outer_input, (gpointer)call, &partial);
        sum = ADD(sum, MUL(partial, slopes[j]));
    }
    return sum;
}

static void
clear(SxRoutine *routine)
{
    Implicit *self = (Implicit *)routine;

    g_clear_pointer(&self->order, g_ptr_array_unref);
    g_free(self->slopes);
    sx_graph_free(self->graph);
}

static const SxRoutineClass implicit_class = {apply, bound, derive, clear};

typedef struct {
    const SxImplicitEquations *equations;
    SxGraph *graph;
    GHashTable *copies;
    GPtrArray *arguments;
    gboolean coupled;
} Extraction;

static const SxNode *
extract(Extraction *self, const SxNode *node)
{
    const SxNode *copy = g_hash_table_lookup(self->copies, node);

    if (copy)
        return copy;
    if (node->kind == SX_NODE_CONSTANT) {
        copy = sx_graph_copy_constant(self->graph, node);
    } else if (node->kind == SX_NODE_UNKNOWN) {
        guint index = node->index - self->equations->first;

        self->coupled |= index >= self->equations->count;
        copy = sx_graph_input(self->graph, SX_NODE_VARIABLE, index);
    } else if (node->reads & SX_READS(SX_NODE_UNKNOWN) || sx_node_is_op(node, SX_OP_PAIR)) {
        const SxNode *operands[SX_OP_MAX_OPERANDS] = {NULL};

        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            operands[i] = extract(self, node->operands[i]);
        copy = sx_graph_op(self->graph, node->op, operands);
    } else {
        copy = sx_graph_input(self->graph, SX_NODE_PARAMETER, self->arguments->len);
        g_ptr_array_add(self->arguments, (gpointer)node);
    }
    g_hash_table_insert(self->copies, (gpointer)node, (gpointer)copy);
    return copy;
}

/* The size of the terms that may cancel in a node, against which its rounding is judged. */
static const SxNode *
measure(SxGraph *graph, const SxNode *node, const SxNode *const *sizes, gpointer data)
{
    switch (node->kind == SX_NODE_OP ? node->op : SX_N_OPS) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return ADD(sizes[0], sizes[1]);
    case SX_OP_NEGATE:
        return sizes[0];
    case SX_OP_MULTIPLY:
        return MUL(sizes[0], sizes[1]);
    case SX_OP_DIVIDE:
        return DIV(sizes[0], CALL(ABS, node->operands[1]));
    case SX_OP_PAIR:
        return node;
    default:
        return CALL(ABS, node);
    }
}

/* By Laplace's expansion, over the columns from @column on and the @rows that have a bit. Unlike
 * elimination, that needs no choice of pivots. @minors has a place for each set of rows. */
static const SxNode *
expand_determinant(SxGraph *graph, const SxNode *(*columns)[MAX_UNKNOWNS], guint column, guint rows,
                   const SxNode **minors)
{
    if (rows == 0)
        return NUMBER(1);
    if (minors[rows])
        return minors[rows];

    const SxNode *sum = NUMBER(0);
    for (guint i = 0, place = 0; i < MAX_UNKNOWNS; i++) {
        if (!(rows >> i & 1))
            continue;

        const SxNode *minor =
            expand_determinant(graph, columns, column + 1, rows ^ 1U << i, minors);
        sum = sx_graph_binary(graph, place++ % 2 ? SX_OP_SUBTRACT : SX_OP_ADD, sum,
                              MUL(columns[column][i], minor));
    }
    return minors[rows] = sum;
}

/* Of the Jacobian, with @replacement for one column unless that is NULL. */
static const SxNode *
find_determinant(const Implicit *self, guint column, const SxNode *const *replacement)
{
    const SxNode *columns[MAX_UNKNOWNS][MAX_UNKNOWNS], *minors[1 << MAX_UNKNOWNS] = {NULL};

    memcpy(columns, self->jacobian, sizeof columns);
    if (replacement)
        memcpy(columns[column], replacement, sizeof columns[column]);
    return expand_determinant(self->graph, columns, 0, (1U << self->count) - 1, minors);
}

static void
prepare_newton(Implicit *self)
{
    SxGraph *graph = self->graph;
    g_autoptr(GPtrArray) roots = g_ptr_array_new();

    sx_graph_map(graph, self->residuals, self->count, measure, NULL, self->sizes);
    for (guint j = 0; j < self->count; j++) {
        sx_derivative_partial(graph, self->residuals, self->count,
                              sx_graph_input(graph, SX_NODE_VARIABLE, j), self->jacobian[j]);
        g_ptr_array_add(roots, (gpointer)self->residuals[j]);
        g_ptr_array_add(roots, (gpointer)self->sizes[j]);
        for (guint i = 0; i < self->count; i++)
            g_ptr_array_add(roots, (gpointer)self->jacobian[j][i]);
        sx_routine_digest(&self->routine, self->residuals[j]->id);
    }
    self->order = sx_graph_reach(graph, (const SxNode **)roots->pdata, roots->len);
    self->n_values = sx_graph_size(graph);

    for (guint k = 0; k < self->order->len; k++) {
        const SxNode *node = self->order->pdata[k];

        sx_routine_digest(&self->routine, node->kind * SX_N_OPS + node->op);
        sx_routine_digest(&self->routine, node->value);
        sx_routine_digest(&self->routine, node->index);
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            sx_routine_digest(&self->routine, node->operands[i]->id);
    }
}

/* ∂z/∂a = −(∂g/∂z)⁻¹ ∂g/∂a, by Cramer's rule. FALSE if ∂g/∂z is singular by its zeros alone. */
static gboolean
prepare_slopes(Implicit *self, guint n_arguments)
{
    SxGraph *graph = self->graph;
    const SxNode *determinant = find_determinant(self, 0, NULL);

    self->slopes = g_new0(const SxNode *, (gsize)n_arguments * self->count);
    for (guint j = self->count; j < n_arguments; j++) {
        const SxNode *column[MAX_UNKNOWNS] = {NULL};

        sx_derivative_partial(graph, self->residuals, self->count,
                              sx_graph_input(graph, SX_NODE_PARAMETER, j), column);
        for (guint k = 0; k < self->count; k++)
            self->slopes[j * self->count + k] =
                CALL(NEGATE, DIV(find_determinant(self, k, column), determinant));
    }
    return !sx_node_is_constant(determinant, 0);
}

SxImplicitOutcome
sx_implicit_build(SxGraph *graph, const SxImplicitEquations *equations, const SxNode **roots)
{
    Implicit *self = g_atomic_rc_box_new0(Implicit);
    g_autoptr(SxRoutine) routine = &self->routine;
    g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();

    *self = (Implicit){{&implicit_class}, sx_graph_new(), equations->count};

    Extraction extraction = {equations, self->graph, copies, arguments};
    for (guint i = 0; i < self->count; i++) {
        g_ptr_array_add(arguments, (gpointer)equations->guesses[i]);
        extraction.coupled |= (equations->guesses[i]->reads & SX_READS(SX_NODE_UNKNOWN)) != 0;
    }
    for (guint i = 0; i < self->count; i++)
        self->residuals[i] = extract(&extraction, equations->residuals[i]);
    if (extraction.coupled)
        return SX_IMPLICIT_COUPLED;

    prepare_newton(self);
    if (arguments->len > SX_ROUTINE_MAX_ARGUMENTS || self->n_values > MAX_NODES)
        return SX_IMPLICIT_TOO_LARGE;
    if (!prepare_slopes(self, arguments->len))
        return SX_IMPLICIT_SINGULAR;
    for (guint i = 0; i < self->count; i++)
        roots[i] =
            sx_graph_call(graph, routine, i, (const SxNode **)arguments->pdata, arguments->len);
    return SX_IMPLICIT_BUILT;
}
