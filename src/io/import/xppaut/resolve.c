#include "io/import/xppaut/resolve.h"

#include "io/import/xppaut/integrals.h"
#include "io/import/xppaut/networks.h"
#include "io/import/xppaut/substitution.h"
#include "io/import/xppaut/symbols.h"
#include "io/import/xppaut/tables.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

static const struct {
    const char *name;
    SxOp op;
} builtins[] = {
    {"abs", SX_OP_ABS},          {"acos", SX_OP_ACOS},
    {"asin", SX_OP_ASIN},        {"atan", SX_OP_ATAN},
    {"atan2", SX_OP_ATAN2},      {"ceil", SX_OP_CEIL},
    {"cos", SX_OP_COS},          {"cosh", SX_OP_COSH},
    {"erf", SX_OP_ERF},          {"erfc", SX_OP_ERFC},
    {"exp", SX_OP_EXP},          {"flr", SX_OP_FLOOR},
    {"heav", SX_OP_HEAV},        {"ln", SX_OP_LN},
    {"log", SX_OP_LN},           {"log10", SX_OP_LOG10},
    {"max", SX_OP_MAX},          {"min", SX_OP_MIN},
    {"mod", SX_OP_MOD},          {"sign", SX_OP_SIGN},
    {"sin", SX_OP_SIN},          {"sinh", SX_OP_SINH},
    {"sqrt", SX_OP_SQRT},        {"tan", SX_OP_TAN},
    {"tanh", SX_OP_TANH},        {"lgamma", SX_OP_LGAMMA},
    {"besselj", SX_OP_BESSEL_J}, {"bessely", SX_OP_BESSEL_Y},
    {"besseli", SX_OP_BESSEL_I},
};

typedef struct {
    SxXppImporter *importer;
    const SxXppSymbol *owner; /* of the formula, or NULL */
    double index;             /* i' in a sum, else NaN */
    gboolean in_integral;
    gboolean is_drawn_once; /* as a start or a table is */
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
    Scope inner = *scope;

    inner.index = (double)first;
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

    return sx_xpp_node_shifted(importer, node->span,
                               base->kind == SX_XPP_NODE_SYMBOL ? base->symbol : NULL, places);
}

static gboolean
reads_argument(const SxXppNode *node)
{
    gboolean reads = node->kind == SX_XPP_NODE_SYMBOL && node->symbol->kind == SX_XPP_ARGUMENT;

    for (guint i = 0; i < node->n_operands && !reads; i++)
        reads = reads_argument(node->operands[i]);
    return reads;
}

/* delay(x, tau), or del_shft(x, places, tau). */
static SxXppNode *
resolve_delay(const Scope *scope, const SxXppNode *node, guint arity)
{
    SxXppImporter *importer = scope->importer;

    if (node->n_operands != arity)
        return rebuild(scope, node, *node, arity);

    SxXppNode *source = arity == 3 ? resolve_shift(scope, node) : resolve(scope, node->operands[0]);
    SxXppNode *delay = resolve(scope, node->operands[arity - 1]);
    if (source->kind != SX_XPP_NODE_SYMBOL || source->symbol->kind != SX_XPP_VARIABLE) {
        sx_xpp_refuse(importer, source->span,
                      _("delays of anything but the variable of a differential equation or a map"));
        return source;
    }
    if (reads_argument(delay))
        sx_xpp_refuse(importer, delay->span, _("delays that are arguments of a function"));

    double steps = sx_xpp_node_evaluate(delay);
    source->symbol->is_delayed = TRUE;
    if (steps >= 1 && steps <= SX_MAX_VARIABLES)
        source->symbol->lag = MAX(source->symbol->lag, (guint)steps);
    return sx_xpp_node_new(importer, (SxXppNode){SX_XPP_NODE_DELAY, node->span},
                           (SxXppNode *[]){source, delay}, 2);
}

static SxXppNode *
call_node(SxXppImporter *self, const char *name, SxXppNode *a, SxXppNode *b)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_CALL, b->span, .name = name},
                           (SxXppNode *[]){a, b}, 2);
}

/* ran(top), or normal(mean, deviation). */
static SxXppNode *
resolve_draw(const Scope *scope, const SxXppNode *node, gboolean is_normal)
{
    SxXppImporter *importer = scope->importer;
    SxXppNode *call = rebuild(scope, node, *node, 1 + is_normal);

    if (!scope->is_drawn_once && !importer->is_map)
        sx_xpp_fail(importer, SX_SOURCE_ERROR_MEANING, node->span,
                    _("a random number in a rate has an effect that depends on the solver; write "
                      "the noise with “wiener”"));
    if (scope->owner && scope->owner->kind == SX_XPP_FUNCTION)
        sx_xpp_refuse(importer, node->span, _("random numbers inside functions"));
    if (importer->error)
        return call;

    SxXppNode *first = is_normal ? call->operands[0] : sx_xpp_node_number(importer, node->span, 0);
    SxXppNode *size = call->operands[is_normal];
    if (!scope->is_drawn_once)
        return call_node(importer, is_normal ? "normal" : "uniform", first, size);

    double share = g_rand_double(importer->random);
    SxXppNode *draw =
        sx_xpp_node_number(importer, node->span, is_normal ? gsl_cdf_ugaussian_Pinv(share) : share);
    sx_xpp_note(importer, node->span,
                _("random numbers in starts, tables and “!” quantities are drawn once, and are not "
                  "XPPAUT’s"));
    if (!sx_xpp_node_is_number(size, 1))
        draw = sx_xpp_node_op(importer, SX_OP_MULTIPLY, size, draw);
    return is_normal ? sx_xpp_node_op(importer, SX_OP_ADD, first, draw) : draw;
}

/* These need the functions and the tables, which are resolved first. */
static gboolean
check_in_equation(const Scope *scope, const SxXppNode *node)
{
    if (scope->in_integral || scope->is_drawn_once ||
        (scope->owner && scope->owner->kind == SX_XPP_FUNCTION))
        sx_xpp_refuse(scope->importer, node->span,
                      _("integrals and “special” arrays inside functions, tables, starts or "
                        "integrals"));
    return !scope->importer->error;
}

static SxXppNode *
resolve_integral(const Scope *scope, SxXppNode *node)
{
    Scope inner = {scope->importer, .index = scope->index, .in_integral = TRUE};

    if (!check_in_equation(scope, node))
        return node;
    node = rebuild(&inner, node, *node, node->n_operands);
    return scope->importer->error ? node : sx_xpp_translate_integral(scope->importer, node);
}

static SxXppNode *
resolve_member(const Scope *scope, SxXppNode *node, SxXppSymbol *network)
{
    if (node->n_operands != 1)
        return rebuild(scope, node, *node, 1);

    long index = resolve_whole_number(scope, node->operands[0]);
    return check_in_equation(scope, node)
               ? sx_xpp_network_member(scope->importer, network, index, node->span)
               : node;
}

/* In a map it is a standard normal number in each step. */
static SxXppNode *
resolve_wiener_of_map(SxXppImporter *self, SxXppSymbol *wiener)
{
    SxXppNode *known = sx_xpp_find_member(wiener, 0);

    return known ? known
                 : sx_xpp_add_member(self, wiener, 0,
                                     call_node(self, "normal",
                                               sx_xpp_node_number(self, wiener->span, 0),
                                               sx_xpp_node_number(self, wiener->span, 1)));
}

static SxXppNode *
resolve_builtin(const Scope *scope, const SxXppNode *node, SxOp op)
{
    SxXppImporter *importer = scope->importer;
    SxXppNode *call = rebuild(scope, node, (SxXppNode){SX_XPP_NODE_OP, .op = op}, sx_op_arity(op));

    if (sx_xpp_node_is_op(call, SX_OP_MOD) && !(sx_xpp_node_evaluate(call->operands[1]) > 0))
        sx_xpp_note(importer, node->span, _("mod(a, b) agrees with XPPAUT’s only while b > 0"));

    /* XPPAUT cuts a fraction off the order. */
    if (call->kind == SX_XPP_NODE_OP && op >= SX_OP_BESSEL_J &&
        isfinite(sx_xpp_node_evaluate(call->operands[0])))
        call->operands[0] = sx_xpp_node_number(importer, node->span,
                                               trunc(sx_xpp_node_evaluate(call->operands[0])));
    return call;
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
        !owner->derived && !used->derived && !owner->is_current && !used->is_current &&
        used->index > owner->index)
        sx_xpp_note(scope->importer, node->span,
                    _("“%s” is used before it is defined: XPPAUT takes its value from the "
                      "evaluation before, but here it is current"),
                    used->spelling);
}

static SxXppNode *
resolve_name(const Scope *scope, SxXppNode *node)
{
    SxXppSymbol *symbol = look_up(scope, node);

    if (symbol && symbol->kind == SX_XPP_NETWORK)
        return resolve_member(scope, node, symbol);
    if (symbol && symbol->kind == SX_XPP_WIENER && scope->importer->is_map)
        return resolve_wiener_of_map(scope->importer, symbol);
    if (symbol) {
        check_order(scope, node, symbol);
        return rebuild(scope, node, (SxXppNode){SX_XPP_NODE_SYMBOL, .symbol = symbol},
                       symbol->table ? 1 : symbol->n_arguments);
    }
    if (is_named(node, "t"))
        return rebuild(scope, node, (SxXppNode){SX_XPP_NODE_TIME}, 0);
    if (is_named(node, "pi"))
        return rebuild(scope, node, (SxXppNode){SX_XPP_NODE_PI}, 0);
    if (is_named(node, "shift"))
        return node->n_operands == 2 ? resolve_shift(scope, node) : rebuild(scope, node, *node, 2);
    if (is_named(node, "delay") || is_named(node, "del_shft"))
        return resolve_delay(scope, node, is_named(node, "delay") ? 2 : 3);
    if (is_named(node, "ran") || is_named(node, "normal"))
        return resolve_draw(scope, node, is_named(node, "normal"));
    if (is_named(node, "poisson"))
        sx_xpp_refuse(scope->importer, node->span, _("Poisson random numbers"));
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
    case SX_XPP_NODE_INTEGRAL:
        return resolve_integral(scope, node);
    case SX_XPP_NODE_EARLIER:
        if (!scope->in_integral)
            sx_xpp_fail(scope->importer, SX_SOURCE_ERROR_MEANING, node->span,
                        _("t' has a meaning only inside an integral"));
        return node;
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
        *node =
            resolve(&(Scope){self, owner, NAN, .is_drawn_once = owner && owner->derived}, *node);
}

static gboolean
has_draws(const SxXppNode *node)
{
    gboolean found =
        node->kind == SX_XPP_NODE_NAME && (is_named(node, "ran") || is_named(node, "normal"));

    for (guint i = 0; i < node->n_operands && !found; i++)
        found = has_draws(node->operands[i]);
    return found;
}

/* A random table is resolved at each knot, and keeps the values. */
static void
resolve_table(SxXppImporter *self, SxXppSymbol *symbol)
{
    Scope scope = {self, symbol, NAN, .is_drawn_once = TRUE};
    SxXppTable *table = symbol->table;

    if (has_draws(symbol->formula)) {
        table->values = sx_arena_new(&self->arena, double, table->count);
        for (guint i = 0; i < table->count && !self->error; i++) {
            table->values[i] = sx_xpp_evaluate_at(self, resolve(&scope, symbol->formula),
                                                  sx_xpp_table_knot(table, i));
            if (!isfinite(table->values[i]))
                sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, symbol->span,
                            _("a value of this random table cannot be worked out"));
        }
        symbol->formula = NULL;
        return;
    }

    /* In XPPAUT, the t inside a function is the knot too. */
    SxXppNode *written = resolve(&scope, symbol->formula);
    SxXppNode *expanded =
        sx_xpp_substitute(&(SxXppSubstitution){self, NULL, SX_XPP_EXPAND_ALL}, written);
    SxXppNode *mark = sx_xpp_node_number(self, symbol->span, 0);
    SxXppNode *inner =
        sx_xpp_substitute(&(SxXppSubstitution){self, NULL, SX_XPP_EXPAND_ALL},
                          sx_xpp_substitute(&(SxXppSubstitution){self, .time = mark}, written));
    symbol->formula = sx_xpp_node_count(inner, SX_XPP_NODE_TIME) > 0 ? expanded : written;
}

/* Tables need the functions, and integrals and networks need both. */
static gboolean
is_resolved_early(const SxXppSymbol *symbol)
{
    return symbol->kind == SX_XPP_FUNCTION || symbol->derived;
}

static void
resolve_definitions(SxXppImporter *self)
{
    static const SxXppKind kinds[] = {SX_XPP_FUNCTION, SX_XPP_QUANTITY, SX_XPP_TABLE};

    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (guint i = 0; i < self->symbols[kinds[k]]->len && !self->error; i++) {
            SxXppSymbol *symbol = self->symbols[kinds[k]]->pdata[i];

            if (is_resolved_early(symbol))
                resolve_in_place(self, symbol, &symbol->formula);
            else if (symbol->table && symbol->formula)
                resolve_table(self, symbol);
        }
    }
}

static void
resolve_entry(SxXppImporter *self, const SxXppEntry *entry)
{
    for (guint i = 0; i < entry->n_symbols; i++) {
        SxXppSymbol *symbol = entry->symbols[i];

        if (!is_resolved_early(symbol) && !symbol->table && symbol->kind != SX_XPP_NETWORK)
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
resolve_start(SxXppImporter *self, SxXppChange *start, gboolean is_past)
{
    SxXppSymbol *target = sx_xpp_find(self, start->target->name);

    if (target && target->is_current)
        return;
    if (!target || (target->kind != SX_XPP_VARIABLE && target->kind != SX_XPP_MARKOV)) {
        sx_xpp_fail(self, SX_SOURCE_ERROR_UNKNOWN_NAME, start->target->span,
                    _("“%s” is not a variable, so it has no initial value"), start->target->name);
        return;
    }
    *(is_past ? &target->past : &target->start) =
        resolve(&(Scope){self, NULL, NAN, .is_drawn_once = TRUE}, start->value);
}

void
sx_xpp_resolve(SxXppImporter *self)
{
    sx_xpp_fill_stores(self);
    resolve_definitions(self);
    for (guint i = 0; i < self->entries->len && !self->error; i++)
        resolve_entry(self, &g_array_index(self->entries, SxXppEntry, i));
    for (guint i = 0; i < self->starts->len && !self->error; i++)
        resolve_start(self, &g_array_index(self->starts, SxXppChange, i), FALSE);
    for (guint i = 0; i < self->pasts->len && !self->error; i++)
        resolve_start(self, &g_array_index(self->pasts, SxXppChange, i), TRUE);
    for (guint i = 0; i < self->constraints->len; i++)
        resolve_in_place(self, NULL, (SxXppNode **)&self->constraints->pdata[i]);
}
