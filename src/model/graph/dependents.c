#include "model/graph/dependents.h"

/* One use of a node as an operand. Link 0 ends a list. */
typedef struct {
    const SxNode *reader;
    guint next;
} Link;

struct SxDependents {
    guint size; /* of the graph, which may grow later */
    Link *links;
    guint *first_links; /* by id */
    guint8 *is_needed;
    guint8 *is_found;
    GPtrArray *found;
};

SxDependents *
sx_dependents_new(const SxGraph *graph, const SxNode *const *roots, guint count)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, roots, count);
    SxDependents *self = g_new(SxDependents, 1);
    guint size = sx_graph_size(graph), n_links = 0;

    *self = (SxDependents){size,
                           g_new(Link, 1 + (gsize)SX_OP_MAX_OPERANDS * order->len),
                           g_new0(guint, size + 1),
                           g_new0(guint8, size + 1),
                           g_new0(guint8, size + 1),
                           g_ptr_array_new()};
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        self->is_needed[node->id] = TRUE;
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
            self->links[++n_links] = (Link){node, self->first_links[node->operands[i]->id]};
            self->first_links[node->operands[i]->id] = n_links;
        }
    }
    return self;
}

void
sx_dependents_free(SxDependents *self)
{
    g_free(self->links);
    g_free(self->first_links);
    g_free(self->is_needed);
    g_free(self->is_found);
    g_ptr_array_unref(self->found);
    g_free(self);
}

static void
add(SxDependents *self, const SxNode *node)
{
    if (!self->is_found[node->id])
        g_ptr_array_add(self->found, (gpointer)node);
    self->is_found[node->id] = TRUE;
}

const GPtrArray *
sx_dependents_find(SxDependents *self, const SxNode *input)
{
    GPtrArray *found = self->found;

    for (guint k = 0; k < found->len; k++)
        self->is_found[((const SxNode *)found->pdata[k])->id] = FALSE;
    g_ptr_array_set_size(found, 0);
    if (input->id < self->size && self->is_needed[input->id])
        add(self, input);
    for (guint k = 0; k < found->len; k++) {
        const SxNode *node = found->pdata[k];

        for (guint link = self->first_links[node->id]; link; link = self->links[link].next)
            add(self, self->links[link].reader);
    }
    sx_nodes_sort(found);
    return found;
}

gboolean
sx_dependents_include(const SxDependents *self, const SxNode *node)
{
    return node->id < self->size && self->is_found[node->id];
}
