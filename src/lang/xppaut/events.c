#include "lang/xppaut/events.h"

#include "lang/xppaut/uses.h"

#include <glib/gi18n.h>

/* @values maps a symbol to the node that takes its place. */
static SxXppNode *
substitute(SxXppImporter *self, SxXppNode *node, GHashTable *values)
{
    if (node->kind == SX_XPP_NODE_SYMBOL && g_hash_table_contains(values, node->symbol))
        return g_hash_table_lookup(values, node->symbol);
    if (node->n_operands == 0 || self->error)
        return node;

    g_autofree SxXppNode **operands = g_new(SxXppNode *, node->n_operands);
    for (guint i = 0; i < node->n_operands; i++)
        operands[i] = substitute(self, node->operands[i], values);
    return sx_xpp_node_new(self, *node, operands, node->n_operands);
}

/* XPPAUT makes the changes one after another, and each sees those before it; the document makes
 * them at once. So the earlier values are written into the later formulas. That cannot reach
 * inside one of the @opaque functions. */
static void
make_simultaneous(SxXppImporter *self, SxXppEvent *event, GHashTable *opaque)
{
    g_autoptr(GHashTable) values = g_hash_table_new(NULL, NULL);
    guint count = 0;

    for (guint i = 0; i < event->n_changes && !self->error; i++) {
        SxXppChange change = event->changes[i];
        const SxXppNode *call = i > 0 ? sx_xpp_find_use(change.value, opaque) : NULL;

        if (call)
            sx_xpp_note(self, call->span,
                        _("inside “%s” the variables have their values from before the event; "
                          "XPPAUT would use those just set"),
                        call->symbol->spelling);
        if (g_hash_table_insert(values, change.target->symbol,
                                substitute(self, change.value, values)))
            event->changes[count++] = change;
    }

    event->n_changes = count;
    for (guint i = 0; i < count; i++)
        event->changes[i].value = g_hash_table_lookup(values, event->changes[i].target->symbol);
}

/* With the sign 0 an event needs its condition to be exactly 0, which it is only by design: at the
 * start, to give initial values by formula. */
static void
apply_at_start(SxXppImporter *self, SxXppEvent *event)
{
    g_autoptr(GHashTable) starts = g_hash_table_new(NULL, NULL);
    const GPtrArray *variables = self->symbols[SX_XPP_VARIABLE];
    SxXppNode *zero = sx_xpp_node_number(self, event->condition->span, 0);

    if (event->condition->kind != SX_XPP_NODE_TIME)
        sx_xpp_refuse(self, event->condition->span,
                      _("events of sign 0, other than “global 0 t”,"));

    for (guint i = 0; i < variables->len; i++) {
        SxXppSymbol *variable = variables->pdata[i];

        g_hash_table_insert(starts, variable, variable->start ? variable->start : zero);
    }
    for (guint i = 0; i < event->n_changes; i++) {
        const SxXppChange *change = &event->changes[i];

        if (change->target->symbol->is_reset)
            sx_xpp_refuse(self, change->target->span,
                          _("events that set a parameter at the start"));
        change->target->symbol->start = substitute(self, change->value, starts);
    }
    event->n_changes = 0;
}

/* The functions that read something which an event sets, other than through their arguments. */
static GHashTable *
find_opaque_functions(const SxXppImporter *self)
{
    GHashTable *symbols = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) targets = g_ptr_array_new();

    for (guint i = 0; i < self->entries->len; i++) {
        const SxXppEvent *event = g_array_index(self->entries, SxXppEntry, i).event;

        for (guint k = 0; event && k < event->n_changes; k++)
            if (g_hash_table_add(symbols, event->changes[k].target->symbol))
                g_ptr_array_add(targets, event->changes[k].target->symbol);
    }
    sx_xpp_add_dependents(self, symbols, 1U << SX_XPP_FUNCTION);
    for (guint i = 0; i < targets->len; i++)
        g_hash_table_remove(symbols, targets->pdata[i]);
    return symbols;
}

void
sx_xpp_prepare_events(SxXppImporter *self)
{
    g_autoptr(GHashTable) opaque = find_opaque_functions(self);

    for (guint i = 0; i < self->entries->len && !self->error; i++) {
        SxXppEvent *event = g_array_index(self->entries, SxXppEntry, i).event;

        if (event)
            make_simultaneous(self, event, opaque);
        if (event && event->direction == 0)
            apply_at_start(self, event);
    }
}

/* The comparison includes 0, so that a start exactly there is no event, as in XPPAUT. */
void
sx_xpp_print_event(SxXppImporter *self, const SxXppEvent *event, GString *out)
{
    SxOp op = event->direction > 0 ? SX_OP_GREATER_EQUAL : SX_OP_LESS_EQUAL;
    SxXppNode *left = event->condition;
    SxXppNode *right = sx_xpp_node_number(self, left->span, 0);

    if (sx_xpp_node_is_op(left, SX_OP_SUBTRACT)) {
        right = left->operands[1];
        left = left->operands[0];
    }

    g_string_append(out, "when ");
    sx_xpp_node_print(sx_xpp_node_op(self, op, left, right), out);
    for (guint i = 0; i < event->n_changes; i++) {
        g_string_append_printf(out, "%s%s = ", i == 0 ? ": " : ", ",
                               event->changes[i].target->symbol->name);
        sx_xpp_node_print(event->changes[i].value, out);
    }
}
