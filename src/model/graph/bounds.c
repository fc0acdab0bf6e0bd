#include "model/graph/bounds.h"

#include <math.h>

/* How fast a node can grow near a point at which it is undefined. */
typedef enum {
    BOUNDED,
    LOGARITHMIC, /* as ln(k/x)² does, which any zero outweighs */
    POLYNOMIAL,  /* as 1 + k/x does */
    UNKNOWN,
} Growth;

static const SxRange anything = {-INFINITY, INFINITY};
static const SxRange not_negative = {0, INFINITY};
static const SxRange either_truth = {0, 1};
static const SxRange undefined = {NAN, NAN};

gboolean
sx_bounds_are_zero(SxRange bounds)
{
    return bounds.lo == 0 && bounds.hi == 0;
}

static SxRange
exactly(double value)
{
    return isfinite(value) ? (SxRange){value, value} : undefined;
}

static SxRange
hull(SxRange a, SxRange b)
{
    return isnan(a.lo) || isnan(b.lo) ? undefined : (SxRange){MIN(a.lo, b.lo), MAX(a.hi, b.hi)};
}

/* An infinite bound is never attained, so its product with 0 is 0. */
static SxRange
scale(SxRange a, double factor)
{
    double lo = a.lo == 0 || factor == 0 ? 0 : a.lo * factor;
    double hi = a.hi == 0 || factor == 0 ? 0 : a.hi * factor;

    return (SxRange){MIN(lo, hi), MAX(lo, hi)};
}

static SxRange
multiply(SxRange a, SxRange b)
{
    return hull(scale(a, b.lo), scale(a, b.hi));
}

static SxRange
divide(SxRange a, SxRange b)
{
    if (sx_bounds_are_zero(b))
        return undefined;
    if (b.lo >= 0)
        return multiply(a, (SxRange){1 / b.hi, 1 / fabs(b.lo)});
    return multiply(a, b.hi < 0 ? (SxRange){1 / b.hi, 1 / b.lo} : anything);
}

static SxRange
power(SxRange base, SxRange exponent)
{
    if (sx_bounds_are_zero(base) && exponent.lo > 0)
        return base;
    return base.lo >= 0 ? not_negative : anything;
}

/* Exactly on a threshold both results count, since the other side is arbitrarily near. */
static SxRange
is_below(SxRange a, SxRange b)
{
    if (a.hi < b.lo)
        return exactly(1);
    return a.lo > b.hi ? exactly(0) : either_truth;
}

static SxRange
choose(SxRange condition, SxRange then, SxRange otherwise)
{
    if (sx_bounds_are_zero(condition))
        return otherwise;
    return condition.lo > 0 || condition.hi < 0 ? then : hull(then, otherwise);
}

static SxRange
bound_jump(SxOp op, SxRange a, SxRange b)
{
    switch (op) {
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
        return is_below(a, b);
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return is_below(b, a);
    case SX_OP_HEAV:
        return is_below(exactly(0), a);
    case SX_OP_SIGN:
        return (SxRange){a.lo > 0 ? 1 : -1, a.hi < 0 ? -1 : 1};
    case SX_OP_FLOOR:
        return (SxRange){ceil(a.lo) - 1, floor(a.hi)};
    default:
        return (SxRange){ceil(a.lo), floor(a.hi) + 1};
    }
}

static gboolean
jumps(SxOp op)
{
    return (op >= SX_OP_LESS && op <= SX_OP_GREATER_EQUAL) || op == SX_OP_HEAV ||
           op == SX_OP_SIGN || op == SX_OP_FLOOR || op == SX_OP_CEIL;
}

static SxRange
bound_unknown(SxOp op, SxRange a, SxRange b)
{
    switch (op) {
    case SX_OP_ADD:
        return (SxRange){a.lo + b.lo, a.hi + b.hi};
    case SX_OP_SUBTRACT:
        return (SxRange){a.lo - b.hi, a.hi - b.lo};
    case SX_OP_NEGATE:
        return scale(a, -1);
    case SX_OP_MULTIPLY:
        return multiply(a, b);
    case SX_OP_DIVIDE:
        return divide(a, b);
    case SX_OP_POWER:
        return power(a, b);
    case SX_OP_MIN:
    case SX_OP_MAX:
    case SX_OP_EXP:
    case SX_OP_EXPM1:
    case SX_OP_ERF:
    case SX_OP_ATAN:
    case SX_OP_TANH:
        return (SxRange){sx_op_apply(op, a.lo, b.lo, 0), sx_op_apply(op, a.hi, b.hi, 0)};
    case SX_OP_ERFC:
        return (SxRange){erfc(a.hi), erfc(a.lo)};
    case SX_OP_SQRT:
    case SX_OP_ABS:
    case SX_OP_COSH:
        return not_negative;
    case SX_OP_SIN:
    case SX_OP_COS:
        return (SxRange){-1, 1};
    case SX_OP_AND:
        return choose(a, choose(b, exactly(1), exactly(0)), exactly(0));
    case SX_OP_OR:
    case SX_OP_NOT:
    case SX_OP_EQUAL:
    case SX_OP_NOT_EQUAL:
        return either_truth;
    default:
        return jumps(op) ? bound_jump(op, a, b) : anything;
    }
}

static SxRange
bound_call(const SxNode *node, const SxRange *bounds)
{
    SxCall call;
    SxInterval arguments[SX_ROUTINE_MAX_ARGUMENTS];
    double values[SX_ROUTINE_MAX_ARGUMENTS];
    gboolean known = TRUE;

    sx_call_read(&call, node->operands);
    for (guint i = 0; i < call.n_arguments; i++) {
        SxRange range = bounds[call.arguments[i]->id];

        arguments[i] = sx_interval(range.lo, range.hi);
        values[i] = range.lo;
        known &= range.lo == range.hi;
    }
    if (known)
        return exactly(call.routine->type->apply(call.routine, call.output, values));

    SxInterval result = call.routine->type->bound(call.routine, call.output, arguments);
    return (SxRange){result.lo, result.hi};
}

static SxRange
bound_op(const SxNode *node, const SxRange *bounds)
{
    SxRange a = bounds[node->operands[0]->id];
    SxRange b = node->operands[1] ? bounds[node->operands[1]->id] : a;

    if (node->op == SX_OP_CALL)
        return bound_call(node, bounds);

    /* The series equals the closed form, so bound the closed form, whose sign is clearer. */
    if (node->operands[2] && sx_node_is_series_cutoff(node->operands[0]) && !(a.lo > 0))
        return bounds[node->operands[2]->id];
    if (node->operands[2])
        return choose(a, b, bounds[node->operands[2]->id]);
    if (isnan(a.lo) || isnan(b.lo))
        return undefined;
    if (a.lo == a.hi && b.lo == b.hi && !(jumps(node->op) && sx_node_varies(node)))
        return exactly(sx_op_apply(node->op, a.lo, b.lo, 0));
    if (node->op == SX_OP_MULTIPLY && node->operands[0] == node->operands[1])
        return (SxRange){MAX(multiply(a, a).lo, 0), multiply(a, a).hi};
    return bound_unknown(node->op, a, b);
}

/* For a node whose bounds are NaN. */
static Growth
find_growth(const SxNode *node, const SxRange *bounds, const Growth *growths)
{
    if (node->kind != SX_NODE_OP || !sx_node_varies(node))
        return UNKNOWN;

    const SxNode *first = node->operands[0];
    const SxNode *second = node->operands[1] ? node->operands[1] : first;
    Growth a = growths[first->id], b = growths[second->id];
    gboolean at_zero = sx_bounds_are_zero(bounds[second->id]);

    switch (node->op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
    case SX_OP_MULTIPLY:
    case SX_OP_NEGATE:
    case SX_OP_ABS:
    case SX_OP_MIN:
    case SX_OP_MAX:
        return MAX(a, b);
    case SX_OP_SQRT:
    case SX_OP_POWER:
        return a != BOUNDED && (node->op == SX_OP_SQRT || b == BOUNDED) ? a : UNKNOWN;
    case SX_OP_DIVIDE:
        return b != BOUNDED ? UNKNOWN : at_zero ? MAX(a, POLYNOMIAL) : a;
    case SX_OP_LN:
    case SX_OP_LOG10:
    case SX_OP_LOG1P:
        return a == UNKNOWN || (a == BOUNDED && !at_zero) ? UNKNOWN : LOGARITHMIC;
    default:
        return UNKNOWN;
    }
}

static gboolean
has_limit_zero(const SxNode *node, const SxRange *bounds, Growth growth)
{
    return growth == LOGARITHMIC && node->op == SX_OP_MULTIPLY &&
           (sx_bounds_are_zero(bounds[node->operands[0]->id]) ||
            sx_bounds_are_zero(bounds[node->operands[1]->id]));
}

SxRange *
sx_bounds_find(const SxGraph *graph, const GPtrArray *order, const SxRange *variables,
               const SxRange *parameters)
{
    SxRange *bounds = g_new0(SxRange, sx_graph_size(graph));
    g_autofree Growth *growths = NULL;

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        if (node->kind == SX_NODE_OP)
            bounds[node->id] = bound_op(node, bounds);
        else if (node->kind == SX_NODE_CONSTANT)
            bounds[node->id] = exactly(node->value);
        else if (node->kind == SX_NODE_VARIABLE)
            bounds[node->id] = variables[node->index];
        else
            bounds[node->id] = node->kind == SX_NODE_PARAMETER ? parameters[node->index] : anything;
        if (!isnan(bounds[node->id].lo))
            continue;

        growths = growths ? growths : g_new0(Growth, sx_graph_size(graph));
        Growth growth = find_growth(node, bounds, growths);
        if (has_limit_zero(node, bounds, growth))
            bounds[node->id] = exactly(0);
        else
            growths[node->id] = growth;
    }
    return bounds;
}
