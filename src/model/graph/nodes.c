#include "model/graph/nodes.h"

typedef struct {
    SxGraph *to;
    SxInputImage image;
    gpointer data;
} Copy;

static const SxNode *
copy_node(SxGraph *from, const SxNode *node, const SxNode *const *images, gpointer data)
{
    const Copy *self = data;

    if (node->kind == SX_NODE_OP)
        return sx_graph_op(self->to, node->op, images);
    if (node->kind == SX_NODE_CONSTANT)
        return sx_graph_copy_constant(self->to, node);

    const SxNode *image = self->image(self->to, node, self->data);
    return image ? image : sx_graph_input(self->to, node->kind, node->index);
}

void
sx_nodes_copy(SxGraph *from, const SxNode *const *nodes, guint count, SxGraph *to,
              SxInputImage image, gpointer data, const SxNode **copies)
{
    sx_graph_map(from, nodes, count, copy_node, &(Copy){to, image, data}, copies);
}
