#include "model/tape/interval-evaluator.h"

#include "model/system-private.h"

/* A node, with its operands' places among the others. */
typedef struct {
    SxNodeKind kind;
    SxOp op;
    guint index;
    guint operands[SX_OP_MAX_OPERANDS];
    gboolean varies;
    gboolean seam;
    gboolean narrowed; /* in the contraction at hand */
    SxInterval value;
    SxRoutine *routine; /* as for the node */
} Entry;

struct SxIntervalEvaluator {
    Entry *entries; /* operands first */
    guint n_entries;
    guint *outputs;
    guint n_outputs;
    const double *modes; /* NULL for any */
};

static gboolean
is_square(const Entry *entry)
{
    return entry->op == SX_OP_MULTIPLY && entry->operands[0] == entry->operands[1];
}

static SxInterval
apply_call(const Entry *entries, const Entry *call)
{
    const Entry *name = &entries[call->operands[0]], *list = &entries[call->operands[1]];
    SxInterval arguments[SX_ROUTINE_MAX_ARGUMENTS];
    guint count = 0;

    for (; list->kind == SX_NODE_OP && list->op == SX_OP_PAIR; list = &entries[list->operands[1]])
        arguments[count++] = entries[list->operands[0]].value;
    arguments[count] = list->value;
    return name->routine->type->bound(name->routine, name->index, arguments);
}

static SxInterval
apply(const Entry *entries, const Entry *entry)
{
    SxInterval a = entries[entry->operands[0]].value;

    if (is_square(entry))
        return sx_interval_square(a);
    if (entry->op == SX_OP_CALL)
        return apply_call(entries, entry);

    SxInterval b = entries[entry->operands[1]].value, c = entries[entry->operands[2]].value;
    SxInterval value = sx_interval_apply(entry->op, a, b, c);

    /* A series and a closed form agree where they meet. */
    if (entry->op == SX_OP_IF && entries[entry->operands[0]].seam && a.lo < a.hi)
        value.rough = b.rough || c.rough;
    return value;
}

static SxInterval
exactly(double value)
{
    return isfinite(value) ? sx_interval(value, value) : sx_interval(NAN, NAN);
}

SxIntervalEvaluator *
sx_interval_evaluator_new_for_nodes(const SxGraph *graph, const SxNode *const *outputs, guint count,
                                    const SxModel *model)
{
    SxIntervalEvaluator *self = g_new(SxIntervalEvaluator, 1);
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, outputs, count);
    g_autofree guint *places = g_new0(guint, sx_graph_size(graph) + 1);

    *self = (SxIntervalEvaluator){g_new0(Entry, order->len + 1), order->len, g_new(guint, count),
                                  count};
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        Entry *entry = &self->entries[places[node->id] = k];

        *entry = (Entry){node->kind,
                         node->op,
                         node->index,
                         .varies = sx_node_varies(node),
                         .seam = sx_node_is_series_cutoff(node),
                         .routine = node->routine ? sx_routine_ref(node->routine) : NULL};
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            entry->operands[i] = places[node->operands[i]->id];

        if (node->kind == SX_NODE_CONSTANT)
            entry->value = exactly(node->value);
        else if (node->kind == SX_NODE_PARAMETER)
            entry->value = exactly(model->parameters[node->index].value);
        else if (!entry->varies)
            entry->value = apply(self->entries, entry);
    }
    for (guint i = 0; i < count; i++)
        self->outputs[i] = places[outputs[i]->id];
    return self;
}

SxIntervalEvaluator *
sx_interval_evaluator_new(SxSystem *system, SxFormula formula)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&system->lock);
    g_autoptr(GPtrArray) outputs = sx_formula_build(system, formula);

    return sx_interval_evaluator_new_for_nodes(system->graph, SX_NODES(outputs), outputs->len,
                                               system->model);
}

void
sx_interval_evaluator_free(SxIntervalEvaluator *self)
{
    for (guint k = 0; k < self->n_entries; k++)
        g_clear_pointer(&self->entries[k].routine, sx_routine_unref);
    g_free(self->entries);
    g_free(self->outputs);
    g_free(self);
}

guint
sx_interval_evaluator_n_operations(const SxIntervalEvaluator *self)
{
    return self->n_entries;
}

void
sx_interval_evaluator_hold_modes(SxIntervalEvaluator *self, const double *modes)
{
    self->modes = modes;
}

void
sx_interval_evaluator_run(SxIntervalEvaluator *self, SxInterval time, const SxInterval *box)
{
    for (Entry *entry = self->entries; entry < self->entries + self->n_entries; entry++) {
        if (!entry->varies)
            continue;
        if (entry->kind == SX_NODE_OP)
            entry->value = apply(self->entries, entry);
        else if (entry->kind == SX_NODE_VARIABLE)
            entry->value = box[entry->index];
        else if (entry->kind == SX_NODE_MODE && self->modes)
            entry->value = exactly(self->modes[entry->index]);
        else if (entry->kind == SX_NODE_LOG)
            entry->value = sx_interval_apply(SX_OP_LN, box[entry->index], time, time);
        else
            entry->value = entry->kind == SX_NODE_TIME ? time : sx_interval(-INFINITY, INFINITY);
    }
}

SxInterval
sx_interval_evaluator_output(const SxIntervalEvaluator *self, guint output)
{
    return self->entries[self->outputs[output]].value;
}

static gboolean
narrow(Entry *entry, SxInterval allowed)
{
    SxInterval value = sx_interval_intersect(entry->value, allowed);

    if (entry->varies && (value.lo > entry->value.lo || value.hi < entry->value.hi)) {
        entry->value = value;
        entry->narrowed = TRUE;
    }
    return !sx_interval_is_empty(value);
}

/* Narrows @entry to the values that, times some value in @other, lie in @product. */
static gboolean
narrow_factor(Entry *entry, SxInterval product, SxInterval other)
{
    if (sx_interval_holds_zero(product) && sx_interval_holds_zero(other))
        return TRUE;
    return narrow(entry, sx_interval_divide(product, other));
}

static SxInterval
call(SxOp op, SxInterval a)
{
    return sx_interval_apply(op, a, a, a);
}

/* To the values whose size lies in @sizes. */
static gboolean
narrow_size(Entry *entry, SxInterval sizes)
{
    return narrow(entry,
                  sx_interval_hull(sx_interval_intersect(entry->value, sizes),
                                   sx_interval_intersect(entry->value, call(SX_OP_NEGATE, sizes))));
}

static gboolean
narrow_operands(Entry *entries, const Entry *entry)
{
    Entry *a = &entries[entry->operands[0]], *b = &entries[entry->operands[1]];
    SxInterval value = entry->value;

    switch (entry->op) {
    case SX_OP_ADD:
        return narrow(a, sx_interval_subtract(value, b->value)) &&
               narrow(b, sx_interval_subtract(value, a->value));
    case SX_OP_SUBTRACT:
        return narrow(a, sx_interval_add(value, b->value)) &&
               narrow(b, sx_interval_subtract(a->value, value));
    case SX_OP_MULTIPLY:
        if (is_square(entry))
            return narrow_size(a, call(SX_OP_SQRT, value));
        return narrow_factor(a, value, b->value) && narrow_factor(b, value, a->value);
    case SX_OP_DIVIDE:
        return narrow(a, sx_interval_multiply(value, b->value)) &&
               narrow_factor(b, a->value, value);
    case SX_OP_POWER:
        if (a->value.lo < 0 || b->value.lo <= 0)
            return TRUE;
        return narrow(a, sx_interval_apply(SX_OP_POWER, value,
                                           sx_interval_divide(sx_interval(1, 1), b->value), value));
    case SX_OP_NEGATE:
        return narrow(a, call(SX_OP_NEGATE, value));
    case SX_OP_EXP:
        return narrow(a, call(SX_OP_LN, value));
    case SX_OP_LN:
        return narrow(a, call(SX_OP_EXP, value));
    case SX_OP_SQRT:
        return narrow(a, sx_interval_square(value));
    default:
        return TRUE;
    }
}

/* The backward pass of HC4 (Benhamou, Goualard, Granvilliers and Puget). */
gboolean
sx_interval_evaluator_contract(SxIntervalEvaluator *self, const gboolean *wanted, SxInterval *box)
{
    for (guint k = 0; k < self->n_entries; k++)
        self->entries[k].narrowed = FALSE;
    for (guint i = 0; i < self->n_outputs; i++) {
        if (wanted[i] && !narrow(&self->entries[self->outputs[i]], sx_interval(0, 0)))
            return FALSE;
    }
    for (guint k = self->n_entries; k-- > 0;) {
        const Entry *entry = &self->entries[k];

        if (entry->narrowed && entry->kind == SX_NODE_VARIABLE)
            box[entry->index] = entry->value;
        if (entry->narrowed && entry->kind == SX_NODE_OP && !narrow_operands(self->entries, entry))
            return FALSE;
    }
    return TRUE;
}
