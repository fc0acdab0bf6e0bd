#include "io/import/xppaut/node.h"

#include "base/number.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

/* Each operation is made twice: as it is read, and with its names resolved. */
#define MAX_NODES ((gsize)2 * SX_MAX_OPERATIONS)

/* How tightly things bind in the document's language. */
typedef enum {
    BINDING_IF,
    BINDING_OR,
    BINDING_AND,
    BINDING_NOT,
    BINDING_COMPARISON,
    BINDING_SUM,
    BINDING_PRODUCT,
    BINDING_SIGN,
    BINDING_POWER,
    BINDING_ATOM,
} Binding;

SxXppNode *
sx_xpp_node_new(SxXppImporter *self, SxXppNode model, SxXppNode *const *operands, guint count)
{
    SxXppNode *node = sx_arena_new(&self->arena, SxXppNode, 1);
    guint64 size = 1;
    guint depth = 1;

    for (guint i = 0; i < count; i++) {
        size += operands[i]->size;
        depth = MAX(depth, operands[i]->depth + 1);
    }
    if (depth > SX_MAX_DEPTH)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT, model.span,
                    _("too many operations feed one another: the limit is %d"), SX_MAX_DEPTH);
    if (size > SX_MAX_OPERATIONS || ++self->n_nodes > MAX_NODES)
        sx_xpp_fail(self, SX_SOURCE_ERROR_LIMIT, model.span,
                    _("written out, the model has too many operations: the limit is %d"),
                    SX_MAX_OPERATIONS);
    if (self->error) {
        *node = (SxXppNode){.kind = SX_XPP_NODE_NUMBER, .depth = 1, .size = 1};
        return node;
    }

    *node = model;
    node->depth = depth;
    node->size = (guint)size;
    node->n_operands = count;
    node->operands = count > 0 ? sx_arena_new(&self->arena, SxXppNode *, count) : NULL;
    for (guint i = 0; i < count; i++)
        node->operands[i] = operands[i];
    return node;
}

SxXppNode *
sx_xpp_node_number(SxXppImporter *self, SxSpan span, double value)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_NUMBER, span, .value = value}, NULL, 0);
}

SxXppNode *
sx_xpp_node_symbol(SxXppImporter *self, SxSpan span, SxXppSymbol *symbol)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_SYMBOL, span, .symbol = symbol}, NULL, 0);
}

SxXppNode *
sx_xpp_node_shifted(SxXppImporter *self, SxSpan span, const SxXppSymbol *symbol, long places)
{
    const GPtrArray *store = symbol ? symbol->store : NULL;
    long place = store ? (long)symbol->place + places : -1;

    if (store && place >= 0 && place < (long)store->len)
        return sx_xpp_node_symbol(self, span, store->pdata[place]);
    sx_xpp_refuse(self, span, _("shifts that leave their array"));
    return sx_xpp_node_number(self, span, 0);
}

SxXppNode *
sx_xpp_node_op(SxXppImporter *self, SxOp op, SxXppNode *a, SxXppNode *b)
{
    return sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_OP, a->span, .op = op},
                           (SxXppNode *[]){a, b}, b ? 2 : 1);
}

gboolean
sx_xpp_node_is_op(const SxXppNode *node, SxOp op)
{
    return node->kind == SX_XPP_NODE_OP && node->op == op;
}

gboolean
sx_xpp_node_is_number(const SxXppNode *node, double value)
{
    return node->kind == SX_XPP_NODE_NUMBER && node->value == value;
}

guint
sx_xpp_node_count(const SxXppNode *node, SxXppNodeKind kind)
{
    guint count = node->kind == kind;

    for (guint i = 0; i < node->n_operands; i++)
        count += sx_xpp_node_count(node->operands[i], kind);
    return count;
}

gboolean
sx_xpp_node_equal(const SxXppNode *a, const SxXppNode *b)
{
    gboolean equal = a->kind == b->kind && a->size == b->size && a->kind != SX_XPP_NODE_CALL &&
                     (a->kind != SX_XPP_NODE_NUMBER || a->value == b->value) &&
                     (a->kind != SX_XPP_NODE_OP || a->op == b->op) &&
                     (a->kind != SX_XPP_NODE_SYMBOL || a->symbol == b->symbol);

    for (guint i = 0; equal && i < a->n_operands; i++)
        equal = sx_xpp_node_equal(a->operands[i], b->operands[i]);
    return equal;
}

double
sx_xpp_node_evaluate(const SxXppNode *node)
{
    double operands[SX_OP_MAX_OPERANDS] = {0};

    switch (node->kind) {
    case SX_XPP_NODE_NUMBER:
        return node->value;
    case SX_XPP_NODE_PI:
        return G_PI;
    case SX_XPP_NODE_SYMBOL:
        return node->symbol->kind == SX_XPP_CONSTANT ? node->symbol->value : NAN;
    case SX_XPP_NODE_OP:
        for (guint i = 0; i < node->n_operands; i++)
            operands[i] = sx_xpp_node_evaluate(node->operands[i]);
        return sx_op_apply(node->op, operands[0], operands[1], operands[2]);
    default:
        return NAN;
    }
}

void
sx_xpp_print_range(SxRange range, GString *out)
{
    if (range.lo < range.hi)
        g_string_append_printf(out, " in [%s, %s]", sx_number_format(range.lo).text,
                               sx_number_format(range.hi).text);
}

static Binding
binding_of(const SxXppNode *node)
{
    static const Binding operators[] = {
        [SX_OP_ADD] = BINDING_SUM,
        [SX_OP_SUBTRACT] = BINDING_SUM,
        [SX_OP_MULTIPLY] = BINDING_PRODUCT,
        [SX_OP_DIVIDE] = BINDING_PRODUCT,
        [SX_OP_POWER] = BINDING_POWER,
        [SX_OP_NEGATE] = BINDING_SIGN,
        [SX_OP_LESS] = BINDING_COMPARISON,
        [SX_OP_LESS_EQUAL] = BINDING_COMPARISON,
        [SX_OP_GREATER] = BINDING_COMPARISON,
        [SX_OP_GREATER_EQUAL] = BINDING_COMPARISON,
        [SX_OP_EQUAL] = BINDING_COMPARISON,
        [SX_OP_NOT_EQUAL] = BINDING_COMPARISON,
        [SX_OP_AND] = BINDING_AND,
        [SX_OP_OR] = BINDING_OR,
        [SX_OP_NOT] = BINDING_NOT,
        [SX_OP_IF] = BINDING_IF,
    };

    if (node->kind == SX_XPP_NODE_NUMBER && signbit(node->value))
        return BINDING_SIGN;
    if (node->kind != SX_XPP_NODE_OP || sx_op_is_function(node->op))
        return BINDING_ATOM;
    return operators[node->op];
}

/* Brackets @node unless it binds more tightly than @neighbour. */
static void
print_beside(const SxXppNode *node, Binding neighbour, GString *out)
{
    gboolean bracketed = binding_of(node) <= neighbour;

    g_string_append(out, bracketed ? "(" : "");
    sx_xpp_node_print(node, out);
    g_string_append(out, bracketed ? ")" : "");
}

static void
print_call(const char *name, const SxXppNode *node, GString *out)
{
    g_string_append(out, name);
    for (guint i = 0; i < node->n_operands; i++) {
        g_string_append(out, i == 0 ? "(" : ", ");
        sx_xpp_node_print(node->operands[i], out);
    }
    g_string_append(out, node->n_operands > 0 ? ")" : "");
}

static void
print_infix(const SxXppNode *node, GString *out)
{
    Binding own = binding_of(node);
    gboolean leans_left = own != BINDING_COMPARISON && own != BINDING_POWER;
    const char *space = own < BINDING_PRODUCT ? " " : "";

    print_beside(node->operands[0], leans_left ? own - 1 : own, out);
    g_string_append_printf(out, "%s%s%s", space, sx_op_name(node->op), space);
    print_beside(node->operands[1], own == BINDING_PRODUCT ? BINDING_SIGN : own, out);
}

static void
print_op(const SxXppNode *node, GString *out)
{
    static const char *const if_words[] = {"if ", " then ", " else "};

    if (sx_op_is_function(node->op)) {
        print_call(sx_op_name(node->op), node, out);
    } else if (node->op == SX_OP_IF) {
        for (guint i = 0; i < G_N_ELEMENTS(if_words); i++) {
            g_string_append(out, if_words[i]);
            print_beside(node->operands[i], BINDING_IF, out);
        }
    } else if (node->n_operands == 1) {
        g_string_append(out, node->op == SX_OP_NOT ? "not " : "-");
        print_beside(node->operands[0], binding_of(node), out);
    } else {
        print_infix(node, out);
    }
}

static void
print_delay(const SxXppNode *node, GString *out)
{
    g_string_append_printf(out, "%s(t - ", node->operands[0]->symbol->name);
    print_beside(node->operands[1], BINDING_SUM, out);
    g_string_append_c(out, ')');
}

void
sx_xpp_node_print(const SxXppNode *node, GString *out)
{
    /* The line is refused anyway, and long names in a large tree would take all memory. */
    if (out->len > SX_MAX_TEXT_BYTES)
        return;

    if (node->kind == SX_XPP_NODE_NUMBER)
        g_string_append(out, sx_number_format(node->value).text);
    else if (node->kind == SX_XPP_NODE_OP)
        print_op(node, out);
    else if (node->kind == SX_XPP_NODE_SYMBOL)
        print_call(node->symbol->name, node, out);
    else if (node->kind == SX_XPP_NODE_CALL)
        print_call(node->name, node, out);
    else if (node->kind == SX_XPP_NODE_DELAY)
        print_delay(node, out);
    else
        g_string_append(out, node->kind == SX_XPP_NODE_TIME ? "t" : "pi");
}
