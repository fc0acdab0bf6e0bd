/* XPPAUT runs the events of one instant in rounds: those that are due, in the order written, and
 * then those that they set off. A variable changes at once. Parameters change at the end of the
 * round, and `!` quantities with them. Fixed quantities keep their values from before the instant.
 *
 * The document's resets run in the same rounds, but each makes its changes at once, and its
 * quantities are always current. So earlier changes are written into later formulas, and where one
 * event would see too much of another, a variable of the kind SX_XPP_MEMORY keeps the value. */
#include "io/import/xppaut/events.h"

#include "io/import/xppaut/substitution.h"
#include "io/import/xppaut/symbols.h"
#include "io/import/xppaut/uses.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>

#define DEFINITIONS (1U << SX_XPP_FUNCTION | 1U << SX_XPP_QUANTITY)

typedef struct {
    SxXppImporter *importer;
    GHashTable *pending; /* from a parameter to the memory of its next value */
    GHashTable *earlier; /* from a fixed quantity to a node for its value before the instant */
    GArray *memos;       /* SxXppChange: a memory, and the quantity that it keeps */
    SxXppNode *instant;  /* the memory of when they were kept */
} Translator;

/* Values for some symbols, and the order in which they first got one. */
typedef struct {
    GHashTable *values;
    GPtrArray *targets;
} State;

static void
state_clear(State *self)
{
    g_hash_table_unref(self->values);
    g_ptr_array_unref(self->targets);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(State, state_clear)

static void
state_set(State *self, SxXppSymbol *target, SxXppNode *value)
{
    if (g_hash_table_insert(self->values, target, value))
        g_ptr_array_add(self->targets, target);
}

static SxXppNode *
choose(SxXppImporter *self, SxXppNode *condition, SxXppNode *yes, SxXppNode *no)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_OP, yes->span, .op = SX_OP_IF},
                           (SxXppNode *[]){condition, yes, no}, 3);
}

static SxXppNode *
time_node(SxXppImporter *self, SxSpan span)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_TIME, span}, NULL, 0);
}

static gboolean
uses_time(const SxXppNode *node)
{
    gboolean found = node->kind == SX_XPP_NODE_TIME;

    for (guint i = 0; i < node->n_operands && !found; i++)
        found = uses_time(node->operands[i]);
    return found;
}

static gboolean
is_fixed(const SxXppSymbol *symbol)
{
    return symbol->kind == SX_XPP_QUANTITY && !symbol->derived;
}

/* A `!` quantity that reads the state is held between the events that set a parameter. */
static void
classify_symbols(SxXppImporter *self)
{
    g_autoptr(GHashTable) moving = g_hash_table_new(NULL, NULL);
    const GPtrArray *parameters = self->symbols[SX_XPP_PARAMETER];
    GHashTableIter iter;
    SxXppSymbol *symbol = NULL;

    g_hash_table_iter_init(&iter, self->by_name);
    while (g_hash_table_iter_next(&iter, NULL, (gpointer *)&symbol))
        if (symbol->kind == SX_XPP_VARIABLE || symbol->kind == SX_XPP_MARKOV || is_fixed(symbol) ||
            (symbol->formula && uses_time(symbol->formula)))
            g_hash_table_add(moving, symbol);
    sx_xpp_add_dependents(self, moving, DEFINITIONS);
    g_hash_table_iter_init(&iter, moving);
    while (g_hash_table_iter_next(&iter, (gpointer *)&symbol, NULL))
        symbol->is_held = symbol->derived;

    for (guint i = 0; i < parameters->len; i++)
        if (((SxXppSymbol *)parameters->pdata[i])->is_held)
            g_hash_table_add(moving, parameters->pdata[i]);
    sx_xpp_add_dependents(self, moving, DEFINITIONS);
    g_hash_table_iter_init(&iter, moving);
    while (g_hash_table_iter_next(&iter, (gpointer *)&symbol, NULL))
        symbol->varies = TRUE;
}

static SxXppNode *
write_in(SxXppImporter *self, GHashTable *values, SxXppNode *node)
{
    return sx_xpp_substitute(&(SxXppSubstitution){self, values}, node);
}

static SxXppNode *
add_memory(SxXppImporter *self, const char *stem, const char *ending, SxSpan span)
{
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    SxXppSymbol *memory = sx_xpp_add_symbol(
        self, SX_XPP_MEMORY, sx_arena_copy_text(&self->arena, name, strlen(name)), span);

    memory->is_held = TRUE;
    return sx_xpp_node_symbol(self, span, memory);
}

static void
add_change(SxXppImporter *self, SxXppChanges *list, SxXppNode *target, SxXppNode *value)
{
    list->items = sx_arena_grow(&self->arena, list->items, list->count, sizeof(SxXppChange));
    list->items[list->count++] = (SxXppChange){target, value};
}

/* Makes the changes of @event in @state, and returns whether it sets a parameter. */
static gboolean
apply(SxXppImporter *self, const SxXppEvent *event, State *state)
{
    SxXppChanges parameters = {0};

    for (guint i = 0; i < event->n_changes; i++) {
        SxXppNode *target = event->changes[i].target;
        SxXppNode *value = write_in(self, state->values, event->changes[i].value);

        if (target->symbol->kind == SX_XPP_VARIABLE)
            state_set(state, target->symbol, value);
        else
            add_change(self, &parameters, target, value);
    }
    for (guint i = 0; i < parameters.count; i++)
        state_set(state, parameters.items[i].target->symbol, parameters.items[i].value);
    return parameters.count > 0;
}

/* An event of sign 0 does not see its condition pass through 0, only jump to it or across it. So
 * the events that move the condition raise a flag, and its reset waits for that. */
static void
raise_flag(SxXppImporter *self, SxXppEvent *event, State *state)
{
    SxXppNode *before = event->condition;
    SxXppNode *after = write_in(self, state->values, before);
    SxXppNode *product = sx_xpp_node_op(self, SX_OP_MULTIPLY, before, after);
    SxXppNode *jump =
        sx_xpp_node_op(self, SX_OP_ABS, sx_xpp_node_op(self, SX_OP_SUBTRACT, after, before), NULL);
    SxXppNode *crosses =
        sx_xpp_node_op(self, SX_OP_LESS_EQUAL, product, sx_xpp_node_number(self, before->span, 0));
    SxXppNode *moves = sx_xpp_node_op(self, SX_OP_GREATER, jump,
                                      sx_xpp_node_number(self, before->span, SX_XPP_LEAST_JUMP));

    if (!event->flag)
        event->flag = add_memory(self, "event", "_due", before->span);

    /* A jump back across 0 in the same round lowers the flag again. */
    SxXppNode *raised = sx_xpp_node_op(self, SX_OP_NOT_EQUAL, event->flag,
                                       sx_xpp_node_op(self, SX_OP_AND, crosses, moves));
    if (!self->error)
        state_set(state, event->flag->symbol, raised);
}

/* They are worked out when all changes of the round are made. */
static void
update_derived(SxXppImporter *self, SxXppEvent *event)
{
    const GPtrArray *quantities = self->symbols[SX_XPP_QUANTITY];

    for (guint i = 0; i < quantities->len && !self->error; i++) {
        SxXppSymbol *quantity = quantities->pdata[i];

        if (quantity->is_held)
            add_change(self, &event->updates, sx_xpp_node_symbol(self, quantity->span, quantity),
                       sx_xpp_substitute(&(SxXppSubstitution){self, NULL, SX_XPP_EXPAND_HELD},
                                         quantity->formula));
    }
}

/* Adds to @queue the events of sign 0 that @event is the first to be able to set off. */
static void
make_simultaneous(SxXppImporter *self, SxXppEvent *event, GPtrArray *queue)
{
    g_auto(State) state = {g_hash_table_new(NULL, NULL), g_ptr_array_new()};

    if (apply(self, event, &state))
        update_derived(self, event);
    if (event->flag && !self->error)
        state_set(&state, event->flag->symbol, sx_xpp_node_number(self, event->flag->span, 0));
    for (guint i = 0; i < self->events->len && !self->error; i++) {
        SxXppEvent *other = self->events->pdata[i];

        if (other == event || other->direction != 0 ||
            !sx_xpp_find_use(other->condition, state.values))
            continue;
        if (!other->flag)
            g_ptr_array_add(queue, other);
        raise_flag(self, other, &state);
    }

    for (guint i = 0; i < state.targets->len; i++) {
        SxXppSymbol *target = state.targets->pdata[i];

        add_change(self, &event->assignments,
                   sx_xpp_node_symbol(self, event->condition->span, target),
                   g_hash_table_lookup(state.values, target));
    }
}

static void
remember(Translator *self, SxXppNode *quantity)
{
    SxXppImporter *importer = self->importer;

    if (!self->instant) {
        self->instant = add_memory(importer, "t", "_event", quantity->span);
        if (!importer->error)
            self->instant->symbol->value = importer->start_time - 1;
    }

    SxXppChange memo = {add_memory(importer, quantity->symbol->spelling, "_before", quantity->span),
                        quantity};
    SxXppNode *same_instant =
        sx_xpp_node_op(importer, SX_OP_EQUAL, time_node(importer, quantity->span), self->instant);
    g_array_append_val(self->memos, memo);
    g_hash_table_insert(self->earlier, quantity->symbol,
                        choose(importer, same_instant, memo.target, quantity));
}

/* Gives a memory to each fixed quantity in @node that is in @changed, and each parameter that is in
 * @postponed. Without the two sets, each fixed quantity gets one. */
static void
add_memories(Translator *self, SxXppNode *node, GHashTable *changed, GHashTable *postponed)
{
    SxXppSymbol *symbol = node->kind == SX_XPP_NODE_SYMBOL ? node->symbol : NULL;

    if (symbol && is_fixed(symbol) && (!changed || g_hash_table_contains(changed, symbol)) &&
        !g_hash_table_contains(self->earlier, symbol))
        remember(self, node);
    if (symbol && symbol->kind == SX_XPP_PARAMETER && postponed &&
        g_hash_table_contains(postponed, symbol) && !g_hash_table_contains(self->pending, symbol))
        g_hash_table_insert(self->pending, symbol,
                            add_memory(self->importer, symbol->spelling, "_next", node->span));
    for (guint i = 0; i < node->n_operands; i++)
        add_memories(self, node->operands[i], changed, postponed);
}

static void
add_targets(GHashTable *symbols, const SxXppEvent *event)
{
    for (guint i = 0; i < event->assignments.count; i++)
        g_hash_table_add(symbols, event->assignments.items[i].target->symbol);
}

/* XPPAUT sees a change in a fixed quantity only after its next step. So an event that another one
 * sets off through such a quantity has an instant of its own. */
static gboolean
comes_a_step_later(const SxXppImporter *self, const SxXppEvent *event, GHashTable *changed)
{
    const SxXppNode *use = sx_xpp_find_use(event->condition, changed);

    for (guint i = 0; use && i < self->events->len; i++) {
        const SxXppEvent *other = self->events->pdata[i];

        if (other != event && sx_xpp_node_equal(other->condition, event->condition))
            return FALSE;
    }
    return use && is_fixed(use->symbol);
}

static gboolean
reads_quantity_or_held(const SxXppNode *node)
{
    gboolean found =
        node->kind == SX_XPP_NODE_SYMBOL && (is_fixed(node->symbol) || node->symbol->is_held);

    for (guint i = 0; i < node->n_operands && !found; i++)
        found = reads_quantity_or_held(node->operands[i]);
    return found;
}

static gboolean
may_need_memories(const SxXppEvent *event)
{
    for (guint i = 0; i < event->assignments.count; i++)
        if (reads_quantity_or_held(event->assignments.items[i].value))
            return TRUE;
    return FALSE;
}

/* Returns whether @event is to read fixed quantities from their memories. */
static gboolean
plan_memories(Translator *self, const SxXppEvent *event, GHashTable *set_before)
{
    SxXppImporter *importer = self->importer;
    g_autoptr(GHashTable) changed = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < importer->events->len; i++)
        if (importer->events->pdata[i] != event)
            add_targets(changed, importer->events->pdata[i]);
    sx_xpp_add_dependents(importer, changed, DEFINITIONS);

    gboolean later = comes_a_step_later(importer, event, changed);
    if (later)
        g_hash_table_remove_all(changed);
    for (guint i = 0; i < event->assignments.count; i++)
        add_memories(self, event->assignments.items[i].value, changed, set_before);
    return !later;
}

/* The updates come after the event's own changes too. */
static void
plan_updates(Translator *self, const SxXppEvent *event)
{
    for (guint i = 0; i < event->updates.count; i++)
        add_memories(self, event->updates.items[i].value, NULL, NULL);
}

static void
use_memories(const Translator *self, SxXppEvent *event)
{
    SxXppImporter *importer = self->importer;
    GHashTable *earlier = event->shares_instant ? self->earlier : NULL;
    g_autoptr(GHashTable) next_values = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < self->memos->len; i++) {
        const SxXppChange *memo = &g_array_index(self->memos, SxXppChange, i);

        add_change(importer, &event->assignments, memo->target, memo->value);
    }
    for (guint i = 0; i < event->assignments.count && !importer->error; i++) {
        SxXppChange *change = &event->assignments.items[i];
        SxXppNode *next = g_hash_table_lookup(self->pending, change->target->symbol);

        change->value = write_in(importer, earlier, change->value);
        if (next) {
            add_change(importer, &event->postponed, change->target, next);
            g_hash_table_insert(next_values, change->target->symbol, next);
            change->target = next;
        }
    }
    for (guint i = 0; i < event->updates.count && !importer->error; i++) {
        const SxXppChange *update = &event->updates.items[i];

        add_change(
            importer, &event->postponed, update->target,
            write_in(importer, next_values, write_in(importer, self->earlier, update->value)));
    }
    if (self->instant)
        add_change(importer, &event->assignments, self->instant,
                   time_node(importer, self->instant->span));
}

static void
keep_events_apart(SxXppImporter *self)
{
    g_autoptr(GHashTable) pending = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) earlier = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) set_before = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) memos = g_array_new(FALSE, FALSE, sizeof(SxXppChange));
    Translator translator = {self, pending, earlier, memos};

    for (guint i = 0; i < self->events->len && !self->error; i++) {
        SxXppEvent *event = self->events->pdata[i];

        event->shares_instant =
            !may_need_memories(event) || plan_memories(&translator, event, set_before);
        add_targets(set_before, event);
    }
    for (guint i = 0; i < self->events->len && !self->error; i++)
        plan_updates(&translator, self->events->pdata[i]);
    for (guint i = 0; i < self->events->len && !self->error; i++)
        if (((SxXppEvent *)self->events->pdata[i])->assignments.count > 0)
            use_memories(&translator, self->events->pdata[i]);
}

/* Inlines the definitions that read what a run changes, so that the formulas name it directly. */
static void
expand(SxXppImporter *self, SxXppEvent *event)
{
    for (guint i = 0; i < event->n_changes; i++)
        event->changes[i].value = write_in(self, NULL, event->changes[i].value);
    event->condition = write_in(self, NULL, event->condition);
    if (event->direction == 0 && event->condition->kind != SX_XPP_NODE_TIME)
        sx_xpp_note(self, event->condition->span,
                    _("as in XPPAUT, an event of sign 0 happens at the start or when another event "
                      "sets it off, and not when its condition passes through 0"));
}

void
sx_xpp_prepare_events(SxXppImporter *self)
{
    const GPtrArray *events = self->events;
    g_autoptr(GPtrArray) queue = g_ptr_array_new();

    if (events->len > SX_MAX_RESETS)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT,
                    ((SxXppEvent *)events->pdata[SX_MAX_RESETS])->condition->span,
                    _("there are too many events: the limit is %d"), SX_MAX_RESETS);
    classify_symbols(self);
    for (guint i = 0; i < events->len && !self->error; i++)
        expand(self, events->pdata[i]);
    for (guint i = 0; i < events->len && !self->error; i++)
        if (((SxXppEvent *)events->pdata[i])->direction != 0)
            g_ptr_array_add(queue, events->pdata[i]);
    for (guint i = 0; i < queue->len && !self->error; i++)
        make_simultaneous(self, queue->pdata[i], queue);
    keep_events_apart(self);
}

/* The comparison includes 0, so that a start exactly there is no event, as in XPPAUT. */
void
sx_xpp_print_reset(SxXppImporter *self, const SxXppEvent *event, const SxXppChanges *assignments,
                   GString *out)
{
    SxOp op = event->direction >= 0 ? SX_OP_GREATER_EQUAL : SX_OP_LESS_EQUAL;
    SxXppNode *left = event->flag ? event->flag : event->condition;
    SxXppNode *right = sx_xpp_node_number(self, left->span, event->flag ? 0.5 : 0);

    if (sx_xpp_node_is_op(left, SX_OP_SUBTRACT)) {
        right = left->operands[1];
        left = left->operands[0];
    }

    g_string_append(out, "when ");
    sx_xpp_node_print(sx_xpp_node_op(self, op, left, right), out);
    for (guint i = 0; i < assignments->count; i++) {
        g_string_append_printf(out, "%s%s = ", i == 0 ? ": " : ", ",
                               assignments->items[i].target->symbol->name);
        sx_xpp_node_print(assignments->items[i].value, out);
    }
}
