#include "model/taylor-formula.h"

#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/system-private.h"

#define MOST_SERIES 512
#define MOST_DEPTH 512

/* The series of a smaller population would sink among the subnormal numbers, on which some
 * processors are a hundred times as slow. It counts as constant for one step. */
#define LEAST_POPULATION 1e-260

/* A node less its value at the start of the step: a series times a factor, which may be 0. */
typedef struct {
    guint series;
    const SxNode *factor;
} Change;

typedef struct {
    SxSystem *system;
    SxGraph *graph;
    const SxNode *const *rates;
    GArray *changes; /* by id; without a factor until it is known */
    GArray *recurrences;
    GPtrArray *factors;
    guint depth;
    gboolean failed;
} Builder;

static Change expand(Builder *self, const SxNode *node);

static Change *
find_change(Builder *self, const SxNode *node)
{
    g_array_set_size(self->changes, sx_graph_size(self->graph));
    return &g_array_index(self->changes, Change, node->id);
}

static Change
no_change(const Builder *self)
{
    return (Change){0, sx_graph_constant(self->graph, 0)};
}

static gboolean
is_constant(Change change)
{
    return sx_node_is_constant(change.factor, 0);
}

static Change
scale(const Builder *self, Change change, const SxNode *by)
{
    SxGraph *graph = self->graph;

    return (Change){change.series, MUL(change.factor, by)};
}

static Change
fail(Builder *self)
{
    self->failed = TRUE;
    return no_change(self);
}

static guint
add_factor(Builder *self, const SxNode *factor)
{
    sx_nodes_add(self->factors, factor);
    return self->factors->len - 1;
}

static guint
next_series(const Builder *self)
{
    return self->system->dimension + 1 + self->recurrences->len;
}

static Change
add_recurrence(Builder *self, SxRecurrenceKind kind, Change a, Change b, Change c)
{
    Change result = {next_series(self), sx_graph_constant(self->graph, 1)};
    SxRecurrence recurrence = {kind, a.series, b.series, c.series};

    recurrence.p = add_factor(self, a.factor);
    recurrence.q = add_factor(self, b.factor);
    recurrence.r = add_factor(self, c.factor);
    g_array_append_val(self->recurrences, recurrence);
    self->failed |= next_series(self) > MOST_SERIES;
    return result;
}

static Change
add(Builder *self, Change a, Change b)
{
    SxGraph *graph = self->graph;

    if (is_constant(a) || is_constant(b))
        return is_constant(a) ? b : a;
    if (a.series == b.series)
        return (Change){a.series, ADD(a.factor, b.factor)};
    return add_recurrence(self, SX_RECURRENCE_SUM, a, b, no_change(self));
}

static Change
multiply(Builder *self, const SxNode *node, Change a, Change b)
{
    Change by_a = scale(self, a, node->operands[1]), by_b = scale(self, b, node->operands[0]);

    if (is_constant(a) || is_constant(b))
        return add(self, by_a, by_b);
    return add_recurrence(self, SX_RECURRENCE_PRODUCT, by_a, by_b, scale(self, a, b.factor));
}

/* The quotient times the divisor is the dividend, and that is solved for the newest term. */
static Change
divide(Builder *self, const SxNode *node, Change a, Change b)
{
    SxGraph *graph = self->graph;
    const SxNode *reciprocal = DIV(NUMBER(1), node->operands[1]);

    if (is_constant(b))
        return scale(self, a, reciprocal);

    Change own = {next_series(self), MUL(CALL(NEGATE, b.factor), reciprocal)};
    return add_recurrence(self, SX_RECURRENCE_PRODUCT, scale(self, a, reciprocal),
                          (Change){b.series, MUL(own.factor, node)}, own);
}

/* For @node, a function of what has the change @inner. Its @slope has @value, and may read @node
 * itself, since the newest term needs only the slope's earlier ones. */
static Change
compose(Builder *self, const SxNode *node, Change inner, const SxNode *slope, const SxNode *value)
{
    guint index = self->recurrences->len;
    Change result = add_recurrence(self, SX_RECURRENCE_CHAIN, no_change(self),
                                   scale(self, inner, value), no_change(self));

    *find_change(self, node) = result;

    Change outer = scale(self, expand(self, slope), inner.factor);
    SxRecurrence *recurrence = &g_array_index(self->recurrences, SxRecurrence, index);
    recurrence->c = outer.series;
    SX_NODES(self->factors)[recurrence->r] = outer.factor;
    return result;
}

static Change
expand_power(Builder *self, const SxNode *node, Change a, Change b)
{
    SxGraph *graph = self->graph;
    const SxNode *base = node->operands[0], *exponent = node->operands[1];
    const SxNode *slope = MUL(exponent, DIV(node, base));

    if (is_constant(b))
        return compose(self, node, a, slope, slope);
    return compose(self, node, expand(self, MUL(exponent, CALL(LN, base))), node, node);
}

static Change
expand_variable(Builder *self, const SxNode *node)
{
    SxGraph *graph = self->graph;
    Change coordinate = {node->index, NUMBER(1)};

    if (sx_node_is_constant(self->rates[node->index], 0))
        return no_change(self);
    if (!self->system->proportional[node->index])
        return coordinate;

    const SxNode *is_tiny =
        sx_graph_binary(graph, SX_OP_LESS, CALL(ABS, node), NUMBER(LEAST_POPULATION));
    return compose(self, node, coordinate, node, sx_graph_if(graph, is_tiny, NUMBER(0), node));
}

/* Without switches, a condition can only choose between a series and a closed form. */
static Change
expand_choice(Builder *self, const SxNode *node)
{
    const SxNode *condition = node->operands[0];

    if (sx_node_varies(condition) && !sx_node_is_series_cutoff(condition))
        return fail(self);

    Change then = expand(self, node->operands[1]), otherwise = expand(self, node->operands[2]);
    return add_recurrence(self, SX_RECURRENCE_CHOICE, then, otherwise, (Change){0, condition});
}

/* The slopes of these functions lead to no more than a few others. */
static gboolean
is_elementary(SxOp op)
{
    return (op >= SX_OP_EXP && op <= SX_OP_SQRT) ||
           (op >= SX_OP_ERF && op <= SX_OP_ATANH && op != SX_OP_ATAN2);
}

static Change
expand_operation(Builder *self, const SxNode *node)
{
    SxGraph *graph = self->graph;

    if (node->op == SX_OP_IF)
        return expand_choice(self, node);
    if (node->op > SX_OP_NEGATE && !is_elementary(node->op))
        return fail(self);

    Change a = expand(self, node->operands[0]);
    Change b = node->operands[1] ? expand(self, node->operands[1]) : no_change(self);

    /* The slope of an operand may have led here already. */
    if (find_change(self, node)->factor)
        return *find_change(self, node);
    if (is_constant(a) && is_constant(b))
        return a;
    switch (node->op) {
    case SX_OP_ADD:
        return add(self, a, b);
    case SX_OP_SUBTRACT:
        return add(self, a, scale(self, b, NUMBER(-1)));
    case SX_OP_NEGATE:
        return scale(self, a, NUMBER(-1));
    case SX_OP_MULTIPLY:
        return multiply(self, node, a, b);
    case SX_OP_DIVIDE:
        return divide(self, node, a, b);
    case SX_OP_POWER:
        return expand_power(self, node, a, b);
    default: {
        const SxNode *slope = sx_derivative_of_function(graph, node);

        return compose(self, node, a, slope, slope);
    }
    }
}

static Change
expand(Builder *self, const SxNode *node)
{
    Change change = *find_change(self, node);

    if (change.factor)
        return change;
    if (self->failed || !sx_node_varies(node))
        return no_change(self);
    if (self->depth == MOST_DEPTH)
        return fail(self);
    self->depth++;
    if (node->kind == SX_NODE_TIME)
        change = (Change){self->system->dimension, sx_graph_constant(self->graph, 1)};
    else if (node->kind == SX_NODE_VARIABLE)
        change = expand_variable(self, node);
    else
        change = node->kind == SX_NODE_OP ? expand_operation(self, node) : fail(self);
    self->depth--;
    *find_change(self, node) = change;
    return change;
}

static void
build(SxSystem *system)
{
    g_autoptr(GPtrArray) list = sx_formula_build(system, SX_FORMULA_LOCKED_RATES);
    g_autoptr(GArray) changes = g_array_new(FALSE, TRUE, sizeof(Change));
    g_autoptr(GPtrArray) factors = g_ptr_array_new();
    GArray *recurrences = sx_arena_own(
        &system->arena, g_array_new(FALSE, FALSE, sizeof(SxRecurrence)), g_array_unref);
    Builder builder = {system, system->graph, SX_NODES(list), changes, recurrences, factors};
    guint n_outputs = list->len - system->level_rates->len;
    SxScaledSeries *outputs = sx_arena_new(&system->arena, SxScaledSeries, n_outputs);

    for (guint k = 0; k < n_outputs; k++) {
        Change change = expand(&builder, SX_NODES(list)[k]);

        outputs[k] = (SxScaledSeries){change.series, add_factor(&builder, change.factor)};
    }
    if (builder.failed)
        return;
    system->taylor = sx_arena_new(&system->arena, SxTaylorFormula, 1);
    *system->taylor = (SxTaylorFormula){(SxRecurrence *)recurrences->data, recurrences->len,
                                        outputs, factors->len};
    g_ptr_array_extend(list, factors, NULL, NULL);
    system->taylor_nodes = sx_arena_own(&system->arena, g_steal_pointer(&list), g_ptr_array_unref);
}

const SxTaylorFormula *
sx_system_get_taylor_formula(SxSystem *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    guint n_switches = 0;

    sx_system_get_switches(self, &n_switches);
    if (!self->sought_taylor && n_switches == 0 && !sx_model_has_delays(self->model) &&
        self->dimension < MOST_SERIES)
        build(self);
    self->sought_taylor = TRUE;
    return self->taylor;
}
