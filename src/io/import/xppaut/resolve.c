#include "io/import/xppaut/resolve.h"

#include "io/import/xppaut/symbols.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *name;
    SxOp op;
} builtins[] = {
    {"abs", SX_OP_ABS},     {"acos", SX_OP_ACOS}, {"asin", SX_OP_ASIN}, {"atan", SX_OP_ATAN},
    {"atan2", SX_OP_ATAN2}, {"ceil", SX_OP_CEIL}, {"cos", SX_OP_COS},   {"cosh", SX_OP_COSH},
    {"erf", SX_OP_ERF},     {"erfc", SX_OP_ERFC}, {"exp", SX_OP_EXP},   {"flr", SX_OP_FLOOR},
    {"heav", SX_OP_HEAV},   {"ln", SX_OP_LN},     {"log", SX_OP_LN},    {"log10", SX_OP_LOG10},
    {"max", SX_OP_MAX},     {"min", SX_OP_MIN},   {"mod", SX_OP_MOD},   {"sign", SX_OP_SIGN},
    {"sin", SX_OP_SIN},     {"sinh", SX_OP_SINH}, {"sqrt", SX_OP_SQRT}, {"tan", SX_OP_TAN},
    {"tanh", SX_OP_TANH},
};

typedef struct {
    SxXppImporter *importer;
    const SxXppSymbol *owner; /* of the formula, or NULL */
    double index;             /* i' in a sum, else NaN */
} Scope;

static SxXppNode *resolve(const Scope *scope, SxXppNode *node);

static gboolean
is_named(const SxXppNode *node, const char *name)
{
    return g_ascii_strcasecmp(node->name, name) == 0;
}

static SxXppNode *
rebuild(const Scope *scope, const SxXppNode *node, SxXppNode model, guint arity)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_new();

    if (node->n_operands != arity)
        sx_xpp_fail(scope->importer, SX_SOURCE_ERROR_MEANING, node->span,
                    ngettext("“%s” takes %u argument", "“%s” takes %u arguments", arity),
                    node->name, arity);
    for (guint i = 0; i < node->n_operands; i++)
        g_ptr_array_add(operands, resolve(scope, node->operands[i]));
    model.span = node->span;
    return sx_xpp_node_new(scope->importer, model, (SxXppNode **)operands->pdata, operands->len);
}

/* XPPAUT cuts a fraction off. */
static long
resolve_whole_number(const Scope *scope, SxXppNode *node)
{
    double value = sx_xpp_node_evaluate(resolve(scope, node));

    if (fabs(value) <= SX_MAX_OPERATIONS)
        return (long)value;
    sx_xpp_refuse(scope->importer, node->span, _("sums and shifts over ranges that can change"));
    return 0;
}

/* Halves the range, so that a long sum makes a shallow tree. */
static SxXppNode *
write_sum(const Scope *scope, SxXppNode *term, long first, long last)
{
    const long longest_chain = 256;
    Scope inner = {scope->importer, scope->owner, (double)first};

    if (first == last || scope->importer->error)
        return resolve(&inner, term);

    long middle = last - first < longest_chain ? last - 1 : first + (last - first) / 2;
    SxXppNode *left = write_sum(scope, term, first, middle);
    return sx_xpp_node_op(scope->importer, SX_OP_ADD, left,
                          write_sum(scope, term, middle + 1, last));
}

static SxXppNode *
resolve_sum(const Scope *scope, const SxXppNode *node)
{
    if (!isnan(scope->index))
        sx_xpp_refuse(scope->importer, node->span, _("sums inside sums"));

    long first = resolve_whole_number(scope, node->operands[0]);
    long last = resolve_whole_number(scope, node->operands[1]);
    if (first > last)
        return sx_xpp_node_number(scope->importer, node->span, 0);
    return write_sum(scope, node->operands[2], first, last);
}

/* shift(x0, n) is what XPPAUT stores n places after x0. */
static SxXppNode *
resolve_shift(const Scope *scope, const SxXppNode *node)
{
    SxXppImporter *importer = scope->importer;
    SxXppNode *base = resolve(scope, node->operands[0]);
    long places = resolve_whole_number(scope, node->operands[1]);
    const GPtrArray *store = base->kind == SX_XPP_NODE_SYMBOL ? base->symbol->store : NULL;
    long place = store ? (long)base->symbol->place + places : -1;

    if (store && place >= 0 && place < (long)store->len)
        return sx_xpp_node_symbol(importer, node->span, store->pdata[place]);
    sx_xpp_refuse(importer, node->span, _("shifts that leave their array"));
    return base;
}

static SxXppNode *
resolve_builtin(const Scope *scope, const SxXppNode *node, SxOp op)
{
    SxXppImporter *importer = scope->importer;
    SxXppNode *call = rebuild(scope, node, (SxXppNode){SX_XPP_NODE_OP, .op = op}, sx_op_arity(op));

    if (sx_xpp_node_is_op(call, SX_OP_MOD) && !(sx_xpp_node_evaluate(call->operands[1]) > 0))
        sx_xpp_note(importer, node->span, _("mod(a, b) agrees with XPPAUT’s only while b > 0"));
    return call;
}

/* Orbits start at 0, so a start at t0 moves into the formulas. */
static SxXppNode *
resolve_time(const Scope *scope, const SxXppNode *node)
{
    SxXppImporter *importer = scope->importer;
    SxXppNode *time = rebuild(scope, node, (SxXppNode){SX_XPP_NODE_TIME}, 0);

    if (importer->start_time == 0)
        return time;
    return sx_xpp_node_op(importer, importer->start_time > 0 ? SX_OP_ADD : SX_OP_SUBTRACT, time,
                          sx_xpp_node_number(importer, node->span, fabs(importer->start_time)));
}

static SxXppSymbol *
look_up(const Scope *scope, const SxXppNode *node)
{
    const SxXppSymbol *owner = scope->owner;

    for (guint i = 0; owner && node->n_operands == 0 && i < owner->n_arguments; i++)
        if (is_named(node, owner->arguments[i].spelling))
            return &owner->arguments[i];
    return sx_xpp_find(scope->importer, node->name);
}

/* XPPAUT works fixed quantities out in the order written. */
static void
check_order(const Scope *scope, const SxXppNode *node, const SxXppSymbol *used)
{
    const SxXppSymbol *owner = scope->owner;

    if (owner && owner->kind == SX_XPP_QUANTITY && used->kind == SX_XPP_QUANTITY &&
        !owner->derived && !used->derived && used->index > owner->index)
        sx_xpp_note(scope->importer, node->span,
                    _("“%s” is used before it is defined: XPPAUT takes its value from the "
                      "evaluation before, but here it is current"),
                    used->spelling);
}

static SxXppNode *
resolve_name(const Scope *scope, SxXppNode *node)
{
    SxXppSymbol *symbol = look_up(scope, node);

    if (symbol) {
        check_order(scope, node, symbol);
        return rebuild(scope, node, (SxXppNode){SX_XPP_NODE_SYMBOL, .symbol = symbol},
                       symbol->n_arguments);
    }
    if (is_named(node, "t"))
        return resolve_time(scope, node);
    if (is_named(node, "pi"))
        return rebuild(scope, node, (SxXppNode){SX_XPP_NODE_PI}, 0);
    if (is_named(node, "shift"))
        return node->n_operands == 2 ? resolve_shift(scope, node) : rebuild(scope, node, *node, 2);
    for (guint i = 0; i < G_N_ELEMENTS(builtins); i++)
        if (is_named(node, builtins[i].name))
            return resolve_builtin(scope, node, builtins[i].op);

    sx_xpp_fail(scope->importer, SX_SOURCE_ERROR_UNKNOWN_NAME, node->span,
                sx_xpp_find_plotted(scope->importer, node->name)
                    ? _("“%s” is an “aux” quantity, which formulas cannot use")
                    : _("unknown name “%s”"),
                node->name);
    return node;
}

static SxXppNode *
resolve(const Scope *scope, SxXppNode *node)
{
    if (scope->importer->error)
        return node;

    switch (node->kind) {
    case SX_XPP_NODE_NAME:
        return resolve_name(scope, node);
    case SX_XPP_NODE_SUM:
        return resolve_sum(scope, node);
    case SX_XPP_NODE_OP:
        return rebuild(scope, node, *node, node->n_operands);
    case SX_XPP_NODE_INDEX:
        if (isnan(scope->index))
            sx_xpp_fail(scope->importer, SX_SOURCE_ERROR_MEANING, node->span,
                        _("i' has a meaning only inside a sum"));
        return sx_xpp_node_number(scope->importer, node->span, scope->index);
    default:
        return node;
    }
}

static void
resolve_in_place(SxXppImporter *self, const SxXppSymbol *owner, SxXppNode **node)
{
    if (*node)
        *node = resolve(&(Scope){self, owner, NAN}, *node);
}

static void
resolve_entry(SxXppImporter *self, const SxXppEntry *entry)
{
    for (guint i = 0; i < entry->n_symbols; i++) {
        SxXppSymbol *symbol = entry->symbols[i];

        resolve_in_place(self, symbol, &symbol->formula);
        for (guint k = 0; k < symbol->n_states * symbol->n_states; k++)
            resolve_in_place(self, NULL, &symbol->rates[k]);
    }
    if (!entry->event)
        return;

    resolve_in_place(self, NULL, &entry->event->condition);
    for (guint i = 0; i < entry->event->n_changes; i++) {
        SxXppChange *change = &entry->event->changes[i];
        SxXppSymbol *target = self->error ? NULL : sx_xpp_find(self, change->target->name);

        if (!target || (target->kind != SX_XPP_VARIABLE && target->kind != SX_XPP_PARAMETER))
            sx_xpp_refuse(self, change->target->span,
                          _("events that set anything but variables and parameters"));
        else
            target->is_held = target->kind == SX_XPP_PARAMETER;
        resolve_in_place(self, NULL, &change->target);
        resolve_in_place(self, NULL, &change->value);
    }
}

static void
resolve_start(SxXppImporter *self, SxXppChange *start)
{
    SxXppSymbol *target = sx_xpp_find(self, start->target->name);

    if (!target || (target->kind != SX_XPP_VARIABLE && target->kind != SX_XPP_MARKOV)) {
        sx_xpp_fail(self, SX_SOURCE_ERROR_UNKNOWN_NAME, start->target->span,
                    _("“%s” is not a variable, so it has no initial value"), start->target->name);
        return;
    }
    resolve_in_place(self, NULL, &start->value);
    target->start = start->value;
}

static void
add_to_store(GPtrArray *store, SxXppSymbol *symbol)
{
    symbol->store = store;
    symbol->place = store->len;
    g_ptr_array_add(store, symbol);
}

/* XPPAUT has two arrays. One holds parameters, numbers, wieners and `!` quantities in the order
 * written. The other holds the variables, then the fixed quantities, then the Markov variables. */
static void
fill_stores(SxXppImporter *self)
{
    static const SxXppKind changing[] = {SX_XPP_VARIABLE, SX_XPP_QUANTITY, SX_XPP_MARKOV};

    for (guint i = 0; i < self->entries->len; i++) {
        const SxXppEntry *entry = &g_array_index(self->entries, SxXppEntry, i);

        for (guint k = 0; k < entry->n_symbols; k++) {
            SxXppSymbol *symbol = entry->symbols[k];

            if (symbol->kind == SX_XPP_PARAMETER || symbol->kind == SX_XPP_CONSTANT ||
                symbol->kind == SX_XPP_WIENER || symbol->derived)
                add_to_store(self->constant_store, symbol);
        }
    }
    for (guint k = 0; k < G_N_ELEMENTS(changing); k++) {
        for (guint i = 0; i < self->symbols[changing[k]]->len; i++) {
            SxXppSymbol *symbol = self->symbols[changing[k]]->pdata[i];

            if (!symbol->derived)
                add_to_store(self->variable_store, symbol);
        }
    }
}

void
sx_xpp_resolve(SxXppImporter *self)
{
    fill_stores(self);
    for (guint i = 0; i < self->entries->len && !self->error; i++)
        resolve_entry(self, &g_array_index(self->entries, SxXppEntry, i));
    for (guint i = 0; i < self->starts->len && !self->error; i++)
        resolve_start(self, &g_array_index(self->starts, SxXppChange, i));
}
