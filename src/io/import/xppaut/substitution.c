#include "io/import/xppaut/substitution.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

static gboolean
is_expanded(const SxXppSubstitution *self, const SxXppSymbol *symbol)
{
    if (symbol->kind != SX_XPP_FUNCTION && !symbol->derived)
        return FALSE;
    if (self->expansion == SX_XPP_EXPAND_ALL)
        return TRUE;
    return symbol->varies && (!symbol->is_held || self->expansion == SX_XPP_EXPAND_HELD);
}

/* @call is that of the function whose body holds @node, with its operands substituted; or NULL. */
static SxXppNode *
substitute(const SxXppSubstitution *self, SxXppNode *node, const SxXppNode *call, guint depth)
{
    SxXppImporter *importer = self->importer;
    const SxXppSymbol *symbol = node->kind == SX_XPP_NODE_SYMBOL ? node->symbol : NULL;

    if (depth > SX_MAX_DEPTH)
        sx_xpp_fail(importer, SX_SOURCE_ERROR_LIMIT, node->span,
                    _("too many operations feed one another: the limit is %d"), SX_MAX_DEPTH);
    if (importer->error || node->kind == SX_XPP_NODE_DELAY)
        return node;
    if (node->kind == SX_XPP_NODE_TIME && self->time)
        return self->time;
    if (symbol && self->values && g_hash_table_contains(self->values, symbol))
        return g_hash_table_lookup(self->values, symbol);
    if (symbol && call && symbol->kind == SX_XPP_ARGUMENT)
        return call->operands[symbol - call->symbol->arguments];
    if (symbol && symbol->kind == SX_XPP_CONSTANT && self->expansion == SX_XPP_EXPAND_ALL)
        return sx_xpp_node_number(importer, node->span, symbol->value);

    if (node->n_operands > 0) {
        g_autofree SxXppNode **operands = g_new(SxXppNode *, node->n_operands);

        for (guint i = 0; i < node->n_operands; i++)
            operands[i] = substitute(self, node->operands[i], call, depth + 1);
        node = sx_xpp_node_new(importer, *node, operands, node->n_operands);
    }
    if (symbol && is_expanded(self, symbol))
        return substitute(self, symbol->formula, node, depth + 1);
    return node;
}

SxXppNode *
sx_xpp_substitute(const SxXppSubstitution *self, SxXppNode *node)
{
    return substitute(self, node, NULL, 0);
}

double
sx_xpp_evaluate_at(SxXppImporter *self, SxXppNode *node, double time)
{
    const GPtrArray *parameters = self->symbols[SX_XPP_PARAMETER];

    if (!self->numbers)
        self->numbers = g_hash_table_new(NULL, NULL);
    for (guint i = g_hash_table_size(self->numbers); i < parameters->len; i++) {
        SxXppSymbol *parameter = parameters->pdata[i];

        g_hash_table_insert(self->numbers, parameter,
                            sx_xpp_node_number(self, parameter->span, parameter->value));
    }

    SxXppSubstitution numbers = {self, self->numbers, SX_XPP_EXPAND_ALL,
                                 sx_xpp_node_number(self, node->span, time)};
    return sx_xpp_node_evaluate(sx_xpp_substitute(&numbers, node));
}
