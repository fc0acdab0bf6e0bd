/* Events as `when` statements. Both fire as their condition turns true, and all assignments of one
 * use the state from before it. They differ at the start, in delays, and where several coincide. */
#include "io/import/sbml/importer.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

/* Replaces an earlier assignment to the same symbol. */
static void
assign(SxSbmlImporter *self, SxSbmlEvent *event, SxSbmlSymbol *target, SxSbmlTerm *value)
{
    guint at = 0;

    while (at < event->n_assignments && event->assignments[at].target != target)
        at++;
    if (at > SX_MAX_VARIABLES) {
        sx_sbml_fail(self, _("the event “%s” changes too many variables"), event->name);
        return;
    }
    if (at == event->n_assignments)
        event->assignments = sx_arena_grow(&self->arena, event->assignments, event->n_assignments++,
                                           sizeof(SxSbmlAssignment));
    event->assignments[at] = (SxSbmlAssignment){target, value};
}

static SxSbmlTerm *
read_optional(SxSbmlImporter *self, const ASTNode_t *math)
{
    return math ? sx_sbml_read_math(self, math, NULL) : NULL;
}

/* One without a trigger or without assignments has no effect. */
static void
read_event(SxSbmlImporter *self, Event_t *source, guint number)
{
    SxSbmlEvent *event = sx_arena_new(&self->arena, SxSbmlEvent, 1);
    Trigger_t *trigger = Event_getTrigger(source);
    Delay_t *delay = Event_getDelay(source);
    Priority_t *priority = Event_getPriority(source);

    sx_sbml_go_to(self, source);
    if (!trigger || !Trigger_getMath(trigger))
        return;
    event->source = source;
    event->name = Event_isSetName(source) ? Event_getName(source)
                  : Event_isSetId(source) ? Event_getId(source)
                                          : sx_sbml_print(self, "%u", number);
    event->trigger = sx_sbml_read_math(self, Trigger_getMath(trigger), NULL);
    event->delay = read_optional(self, delay ? Delay_getMath(delay) : NULL);
    event->priority = read_optional(self, priority ? Priority_getMath(priority) : NULL);
    for (guint i = 0; i < Event_getNumEventAssignments(source) && !self->error; i++) {
        EventAssignment_t *assignment = Event_getEventAssignment(source, i);
        SxSbmlSymbol *target = sx_sbml_find(self, EventAssignment_getVariable(assignment));
        SxSbmlTerm *value = read_optional(self, EventAssignment_getMath(assignment));

        if (target && value) {
            target->is_reset = TRUE;
            assign(self, event, target, value);
        }
    }
    if (event->n_assignments > 0)
        g_ptr_array_add(self->events, event);
}

void
sx_sbml_read_events(SxSbmlImporter *self)
{
    for (guint i = 0; i < Model_getNumEvents(self->model); i++)
        read_event(self, Model_getEvent(self->model, i), i + 1);
    if (self->events->len > SX_MAX_RESETS)
        sx_sbml_fail(self, _("the model has more than %d events"), SX_MAX_RESETS);
}

static Trigger_t *
get_trigger(const SxSbmlEvent *event)
{
    return Event_getTrigger((Event_t *)event->source);
}

static gboolean
is_level_3(const SxSbmlEvent *event)
{
    return SBase_getLevel((const SBase_t *)event->source) >= 3;
}

static gboolean
is_persistent(const SxSbmlEvent *event)
{
    return !is_level_3(event) || Trigger_getPersistent(get_trigger(event));
}

static gboolean
may_fire_at_start(const SxSbmlEvent *event)
{
    return is_level_3(event) && !Trigger_getInitialValue(get_trigger(event));
}

static gboolean
varies(SxSbmlImporter *self, const SxSbmlTerm *term)
{
    return sx_sbml_reads(self, term) & SX_SBML_VARIES;
}

/* The moment of a trigger such as t > 5, which then holds for good. NULL for any other. */
static SxSbmlTerm *
find_moment(SxSbmlImporter *self, const SxSbmlTerm *trigger)
{
    gboolean rises =
        sx_sbml_is_op(trigger, SX_OP_GREATER) || sx_sbml_is_op(trigger, SX_OP_GREATER_EQUAL);

    if (!rises && !sx_sbml_is_op(trigger, SX_OP_LESS) && !sx_sbml_is_op(trigger, SX_OP_LESS_EQUAL))
        return NULL;

    SxSbmlTerm *moment = sx_sbml_operand(trigger, rises);
    return sx_sbml_operand(trigger, !rises)->expr.kind == SX_EXPR_TIME && !varies(self, moment)
               ? moment
               : NULL;
}

static SxSbmlTerm *
find_value(const SxSbmlEvent *event, const SxSbmlSymbol *target)
{
    for (guint i = 0; i < event->n_assignments; i++) {
        if (event->assignments[i].target == target)
            return event->assignments[i].value;
    }
    return NULL;
}

/* A concentration that is set gives an amount, by the size from before the event. A change of size
 * keeps the amounts, so it scales the concentrations that are variables. */
static void
convert_assignments(SxSbmlImporter *self, SxSbmlEvent *event)
{
    for (guint i = 0; i < self->symbols->len && sx_sbml_enter(self); i++) {
        SxSbmlSymbol *species = self->symbols->pdata[i];
        SxSbmlTerm *size = species->role == SX_SBML_VARIABLE && species->compartment
                               ? find_value(event, species->compartment)
                               : NULL;

        sx_sbml_leave(self);
        if (!size)
            continue;

        SxSbmlTerm *value = find_value(event, species);
        value = sx_sbml_op(self, SX_OP_MULTIPLY, value ? value : sx_sbml_mention(self, species),
                           sx_sbml_mention(self, species->compartment));
        assign(self, event, species, sx_sbml_op(self, SX_OP_DIVIDE, value, size));
    }
    for (guint i = 0; i < event->n_assignments; i++) {
        SxSbmlAssignment *each = &event->assignments[i];

        if (each->target->amount)
            *each = (SxSbmlAssignment){
                each->target->amount, sx_sbml_op(self, SX_OP_MULTIPLY, each->value,
                                                 sx_sbml_mention(self, each->target->compartment))};
    }
}

/* With a constant delay, an event is due where its trigger turned true that long ago. This holds
 * however many firings are pending, but cannot call one off. */
static void
apply_delay(SxSbmlImporter *self, SxSbmlEvent *event)
{
    if (varies(self, event->delay))
        sx_sbml_fail(self, _("the event “%s” has a delay that varies, which is not supported"),
                     event->name);
    if (!is_persistent(event) && !find_moment(self, event->trigger))
        sx_sbml_fail(self,
                     _("the event “%s” can be called off during its delay, which is not supported"),
                     event->name);
    for (guint i = 0; i < event->n_assignments; i++) {
        SxSbmlTerm **value = &event->assignments[i].value;

        if (Event_getUseValuesFromTriggerTime(event->source))
            *value = sx_sbml_earlier(self, *value, event->delay, TRUE);
    }
}

static SxSbmlTerm *
join(SxSbmlImporter *self, SxSbmlTerm *a, SxSbmlTerm *b)
{
    return a && b ? sx_sbml_op(self, SX_OP_AND, a, b) : a ? a : b;
}

/* Its assignments are made only if @guard, which may be NULL, holds. */
static void
add_reset(SxSbmlImporter *self, const SxSbmlEvent *event, SxSbmlTerm *condition, SxSbmlTerm *guard)
{
    SxSbmlEvent *reset = sx_arena_new(&self->arena, SxSbmlEvent, 1);

    *reset = (SxSbmlEvent){event->source, event->name, condition, event->delay};
    for (guint i = 0; i < event->n_assignments; i++) {
        SxSbmlAssignment each = event->assignments[i];

        assign(self, reset, each.target,
               guard ? sx_sbml_if(self, guard, each.value, sx_sbml_mention(self, each.target))
                     : each.value);
    }
    g_ptr_array_add(self->resets, reset);
    if (self->resets->len > SX_MAX_RESETS)
        sx_sbml_fail(self, _("the model has more than %d events"), SX_MAX_RESETS);
}

/* Whether it holds only at single instants, as t == 5 does. */
static gboolean
is_instant(SxSbmlImporter *self, const SxSbmlTerm *condition)
{
    gboolean is_and = sx_sbml_is_op(condition, SX_OP_AND);

    if (!is_and && !sx_sbml_is_op(condition, SX_OP_OR))
        return sx_sbml_is_op(condition, SX_OP_EQUAL) &&
               (sx_sbml_reads(self, condition) & SX_SBML_MOVES);

    gboolean first = is_instant(self, sx_sbml_operand(condition, 0));
    return first == is_and ? first : is_instant(self, sx_sbml_operand(condition, 1));
}

/* `when a == b` fires where the two sides pass each other, but not where a reset makes them equal,
 * nor as part of a longer condition. */
static void
add_resets(SxSbmlImporter *self, const SxSbmlEvent *event, SxSbmlTerm *condition, SxSbmlTerm *guard)
{
    gboolean is_equality = sx_sbml_is_op(condition, SX_OP_EQUAL);

    if (self->error)
        return;
    if (is_equality == is_instant(self, condition)) {
        add_reset(self, event, condition, guard);
        return;
    }

    SxSbmlTerm *a = sx_sbml_operand(condition, 0), *b = sx_sbml_operand(condition, 1);
    if (is_equality) {
        add_reset(self, event,
                  sx_sbml_op(self, SX_OP_NOT, sx_sbml_op(self, SX_OP_NOT_EQUAL, a, b), NULL),
                  guard);
    } else if (sx_sbml_is_op(condition, SX_OP_OR)) {
        add_resets(self, event, a, guard);
        add_resets(self, event, b, guard);
    } else if (is_instant(self, a)) {
        add_resets(self, event, a, join(self, guard, b));
    } else {
        add_resets(self, event, b, join(self, guard, a));
    }
}

/* A reset whose condition holds at the start waits for the next time, but an event may fire at
 * once. A condition on the state alone gains `t > 0`, which is right for other starts too. */
static void
convert_event(SxSbmlImporter *self, SxSbmlEvent *event)
{
    SxSbmlTerm *trigger = sx_sbml_lower(self, event->trigger);
    SxSbmlTerm *lag = event->delay ? event->delay : sx_sbml_number(self, 0);
    SxSbmlTerm *condition = sx_sbml_earlier(self, trigger, lag, TRUE);
    SxSbmlTerm *begun = sx_sbml_op(self, SX_OP_GREATER, sx_sbml_time(self), lag);

    if (event->delay)
        apply_delay(self, event);
    convert_assignments(self, event);
    if (may_fire_at_start(event)) {
        SxSbmlTerm *start = sx_sbml_at_start(self, trigger);
        gboolean holds = start->expr.number != 0, is_fixed = !sx_sbml_reads(self, start);

        if (!(sx_sbml_reads(self, trigger) & SX_SBML_READS_TIME) && !is_instant(self, trigger))
            condition = holds ? join(self, begun, condition) : condition;
        else if (find_moment(self, trigger) && (holds || !is_fixed))
            condition = join(self, begun, condition);
        else if (holds || !is_fixed)
            add_reset(self, event, join(self, begun, is_fixed ? NULL : start), NULL);
    }
    add_resets(self, event, condition, NULL);
}

static double
get_priority(const SxSbmlEvent *event)
{
    return event->priority ? event->priority->expr.number : -INFINITY;
}

static int
compare_priorities(gconstpointer a, gconstpointer b)
{
    double first = get_priority(*(SxSbmlEvent *const *)a);
    double second = get_priority(*(SxSbmlEvent *const *)b);

    return (first < second) - (first > second);
}

static void
sort_by_priority(SxSbmlImporter *self)
{
    for (guint i = 0; i < self->events->len && self->events->len > 1; i++) {
        SxSbmlEvent *event = self->events->pdata[i];

        sx_sbml_go_to(self, event->source);
        if (event->priority && varies(self, event->priority))
            sx_sbml_fail(self,
                         _("the event “%s” has a priority that varies, which is not supported"),
                         event->name);
        else if (event->priority)
            event->priority = sx_sbml_at_start(self, event->priority);
    }
    g_ptr_array_sort(self->events, compare_priorities);
}

/* The text of a condition, which is the same for x > 1 and x >= 1. */
static const char *
describe_trigger(SxSbmlImporter *self, const SxSbmlEvent *reset)
{
    SxSbmlTerm *trigger = reset->trigger;

    if (sx_sbml_is_op(trigger, SX_OP_GREATER_EQUAL) || sx_sbml_is_op(trigger, SX_OP_LESS_EQUAL)) {
        if (sx_sbml_reads(self, trigger) & SX_SBML_MOVES)
            trigger =
                sx_sbml_op(self, trigger->expr.op == SX_OP_LESS_EQUAL ? SX_OP_LESS : SX_OP_GREATER,
                           sx_sbml_operand(trigger, 0), sx_sbml_operand(trigger, 1));
    }
    return sx_sbml_format(self, trigger);
}

static gboolean
may_coincide(SxSbmlImporter *self, const SxSbmlEvent *a, const SxSbmlEvent *b)
{
    SxSbmlTerm *first = find_moment(self, a->trigger), *second = find_moment(self, b->trigger);

    return a->source != b->source && (!first || !second ||
                                      sx_sbml_at_start(self, first)->expr.number ==
                                          sx_sbml_at_start(self, second)->expr.number);
}

/* An earlier reset that may change the value of @term at the instant of @reset, or NULL. */
static const SxSbmlEvent *
find_rival(SxSbmlImporter *self, const SxSbmlEvent *reset, const SxSbmlTerm *term)
{
    SxSbmlSymbol *symbol = term->symbol;
    const SxSbmlEvent *rival = NULL;

    if (term->expr.kind == SX_EXPR_VARIABLE || !sx_sbml_enter(self))
        return NULL;
    if (symbol && symbol->visit != self->visit) {
        symbol->visit = self->visit;
        if (symbol->last_reset && may_coincide(self, symbol->last_reset, reset))
            rival = symbol->last_reset;
        else if (symbol->formula)
            rival = find_rival(self, reset, symbol->formula);
    }
    for (guint i = 0; i < term->expr.n_operands && !rival; i++)
        rival = find_rival(self, reset, sx_sbml_operand(term, i));
    sx_sbml_leave(self);
    return rival;
}

static gboolean
uses_old_values(const SxSbmlEvent *reset)
{
    return Event_getUseValuesFromTriggerTime(reset->source) && !reset->delay;
}

/* Resets of one instant are made in turn. An event differs if it takes its values from before all
 * of them, or if an earlier one can call it off. */
static void
check_rivals(SxSbmlImporter *self, const SxSbmlEvent *reset)
{
    const SxSbmlEvent *rival = NULL;

    self->visit++;
    if (!is_persistent(reset))
        rival = find_rival(self, reset, reset->trigger);
    for (guint i = 0; i < reset->n_assignments && !rival && uses_old_values(reset); i++)
        rival = find_rival(self, reset, reset->assignments[i].value);
    if (!rival)
        return;
    if (g_str_equal(describe_trigger(self, rival), describe_trigger(self, reset)) ||
        (Event_isSetPriority(rival->source) && Event_isSetPriority(reset->source)))
        sx_sbml_fail(self,
                     _("the events “%s” and “%s” compete at one instant, which is not supported"),
                     rival->name, reset->name);
    else
        sx_sbml_note(self,
                     _("should “%s” and “%s” fire at one instant, both are made, and the second "
                       "uses the values that the first has set"),
                     rival->name, reset->name);
}

/* Events with one trigger, which take their values from before it, make one reset. */
static void
join_simultaneous(SxSbmlImporter *self)
{
    g_autoptr(GHashTable) by_trigger = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < self->resets->len && !self->error;) {
        SxSbmlEvent *reset = self->resets->pdata[i];
        const char *trigger = describe_trigger(self, reset);
        SxSbmlEvent *twin = g_hash_table_lookup(by_trigger, trigger);

        sx_sbml_go_to(self, reset->source);
        if (twin && twin->source != reset->source && uses_old_values(twin) &&
            uses_old_values(reset) && (is_persistent(reset) || find_moment(self, reset->trigger))) {
            for (guint k = 0; k < reset->n_assignments; k++)
                assign(self, twin, reset->assignments[k].target, reset->assignments[k].value);
            twin->name = sx_sbml_print(self, "%.200s, %s", twin->name, reset->name);
            g_ptr_array_remove_index(self->resets, i);
            reset = twin;
        } else {
            check_rivals(self, reset);
            g_hash_table_insert(by_trigger, (gpointer)trigger, reset);
            i++;
        }
        for (guint k = 0; k < reset->n_assignments; k++)
            reset->assignments[k].target->last_reset = reset;
    }
}

void
sx_sbml_make_resets(SxSbmlImporter *self)
{
    sort_by_priority(self);
    for (guint i = 0; i < self->events->len && !self->error; i++) {
        SxSbmlEvent *event = self->events->pdata[i];

        sx_sbml_go_to(self, event->source);
        if (event->delay && sx_sbml_is_number(event->delay, 0))
            event->delay = NULL;
        convert_event(self, event);
    }
    join_simultaneous(self);
}
