#include "io/import/xppaut/uses.h"

/* @users maps a symbol to an array of those whose formulas name it. */
static void
gather_users(GHashTable *users, SxXppSymbol *user, const SxXppNode *node)
{
    if (node->kind == SX_XPP_NODE_SYMBOL) {
        if (!g_hash_table_contains(users, node->symbol))
            g_hash_table_insert(users, node->symbol, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(users, node->symbol), user);
    }
    for (guint i = 0; i < node->n_operands; i++)
        gather_users(users, user, node->operands[i]);
}

void
sx_xpp_add_dependents(const SxXppImporter *self, GHashTable *symbols, guint kinds)
{
    g_autoptr(GHashTable) users =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    GList *pending = g_hash_table_get_keys(symbols);

    for (guint kind = 0; kind < SX_XPP_N_KINDS; kind++) {
        for (guint i = 0; (kinds >> kind & 1) && i < self->symbols[kind]->len; i++) {
            SxXppSymbol *user = self->symbols[kind]->pdata[i];

            gather_users(users, user, user->formula);
        }
    }

    while (pending) {
        const GPtrArray *direct = g_hash_table_lookup(users, pending->data);

        pending = g_list_delete_link(pending, pending);
        for (guint i = 0; direct && i < direct->len; i++)
            if (g_hash_table_add(symbols, direct->pdata[i]))
                pending = g_list_prepend(pending, direct->pdata[i]);
    }
}

const SxXppNode *
sx_xpp_find_use(const SxXppNode *node, GHashTable *symbols)
{
    const SxXppNode *use = NULL;

    if (node->kind == SX_XPP_NODE_SYMBOL && g_hash_table_contains(symbols, node->symbol))
        return node;
    for (guint i = 0; i < node->n_operands && !use; i++)
        use = sx_xpp_find_use(node->operands[i], symbols);
    return use;
}
