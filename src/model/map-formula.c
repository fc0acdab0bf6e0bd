/* Builds the formulas of a map, whose system holds the rates F(x) − x. */
#include "model/graph/shorthand.h"
#include "model/system-private.h"

/* Adding x back would lose an image that is far smaller. */
static const SxNode *
add_back(SxGraph *graph, const SxNode *rate, const SxNode *x)
{
    if (sx_node_is_op(rate, SX_OP_SUBTRACT) && rate->operands[1] == x)
        return rate->operands[0];
    return ADD(rate, x);
}

const SxNode *
sx_map_wrap_rate(const SxSystem *self, const SxNode *rate, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *x = sx_system_variable_node(self, variable);
    const SxNode *image = add_back(graph, rate, x), *turn = NUMBER(self->turns[variable]);

    if (sx_node_is_op(image, SX_OP_MOD) && image->operands[1] == turn)
        rate = SUB(image->operands[0], x);
    return SUB(rate, MUL(turn, CALL(FLOOR, ADD(DIV(rate, turn), NUMBER(0.5)))));
}

const SxNode *
sx_map_image_node(const SxSystem *self, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *rate = SX_NODES(self->rates)[variable];
    const SxNode *x = sx_system_variable_node(self, variable);

    if (!self->turns || self->turns[variable] == 0)
        return add_back(graph, rate, x);

    gboolean is_wrapped = sx_node_is_op(rate, SX_OP_SUBTRACT);
    const SxNode *image = add_back(graph, is_wrapped ? rate->operands[0] : rate, x);
    const SxNode *lo = NUMBER(self->model->variables[variable].range.lo);
    return ADD(sx_graph_binary(graph, SX_OP_MOD, SUB(image, lo), NUMBER(self->turns[variable])),
               lo);
}

static guint
count_choices(const SxGraph *graph, const SxNode *root)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, &root, 1);
    guint count = 0;

    for (guint k = 0; k < order->len; k++)
        count += sx_node_is_op(order->pdata[k], SX_OP_IF) != 0;
    return count;
}

/* An image that vanishes with its variable only by cancellation, as 1 − (1 + P)^−k does, would
 * round a tiny population to 0. It is written as a product instead. Others stay as they were typed,
 * so that a chaotic orbit is the one that any other program gives. */
static const SxNode *
avoid_cancellation(const SxSystem *self, const SxNode *image, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *share =
        self->proportional[variable] ? sx_faces_find_share(self, image, variable) : NULL;

    if (!share || count_choices(graph, share) <= count_choices(graph, image))
        return image;
    return MUL(sx_system_variable_node(self, variable), share);
}

/* A variable that is at its threshold, or would fall to it, goes to 0. */
static const SxNode *
apply_threshold(const SxSystem *self, const SxNode *image, guint variable)
{
    SxGraph *graph = self->graph;
    const SxNode *too_rare = SX_NODES(self->triggers)[self->model->n_resets + variable];

    if (!sx_node_is_op(too_rare, SX_OP_LESS_EQUAL))
        return image;

    const SxNode *least = sx_graph_binary(graph, SX_OP_MIN, image, too_rare->operands[0]);
    return sx_graph_if(graph,
                       sx_graph_binary(graph, SX_OP_LESS_EQUAL, least, too_rare->operands[1]),
                       NUMBER(0), image);
}

GPtrArray *
sx_map_formula_build_images(SxSystem *self)
{
    GPtrArray *images = sx_nodes_new(self->dimension);

    for (guint i = 0; i < self->dimension; i++)
        SX_NODES(images)
    [i] = apply_threshold(self, avoid_cancellation(self, sx_map_image_node(self, i), i), i);
    return images;
}

static const SxNode *
step_input(SxGraph *graph, const SxNode *node, const SxNode *const *operands, gpointer images)
{
    if (node->kind == SX_NODE_TIME)
        return ADD(node, NUMBER(1));
    if (node->kind == SX_NODE_VARIABLE)
        return SX_NODES((GPtrArray *)images)[node->index];
    return sx_graph_rebuild(graph, node, operands);
}

GPtrArray *
sx_map_formula_build_changes(SxSystem *self, const GPtrArray *roots)
{
    SxGraph *graph = self->graph;
    g_autoptr(GPtrArray) images = sx_map_formula_build_images(self);
    GPtrArray *changes = sx_nodes_new(roots->len);

    sx_graph_map(graph, SX_NODES(roots), roots->len, step_input, images, SX_NODES(changes));
    for (guint k = 0; k < roots->len; k++)
        SX_NODES(changes)[k] = SUB(SX_NODES(changes)[k], SX_NODES(roots)[k]);
    return changes;
}
