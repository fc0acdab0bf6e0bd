#include "model/graph/node-evaluator.h"

#include <math.h>

struct SxNodeEvaluator {
    GPtrArray *order;
    double values[]; /* by id */
};

SxNodeEvaluator *
sx_node_evaluator_new(const SxGraph *graph, const SxNode *const *roots, guint count)
{
    SxNodeEvaluator *self = g_malloc0(sizeof *self + sx_graph_size(graph) * sizeof(double));

    self->order = sx_graph_reach(graph, roots, count);
    return self;
}

void
sx_node_evaluator_free(SxNodeEvaluator *self)
{
    g_ptr_array_unref(self->order);
    g_free(self);
}

void
sx_node_evaluator_run(SxNodeEvaluator *self, double time, const double *state,
                      const double *parameters)
{
    for (guint k = 0; k < self->order->len; k++) {
        const SxNode *node = self->order->pdata[k];
        double *value = &self->values[node->id];

        if (node->kind == SX_NODE_OP)
            *value = sx_node_apply(node, self->values);
        else if (node->kind == SX_NODE_PARAMETER)
            *value = parameters[node->index];
        else if (node->kind == SX_NODE_VARIABLE)
            *value = state ? state[node->index] : NAN;
        else
            *value = node->kind == SX_NODE_TIME ? time : node->value;
    }
}

double
sx_node_evaluator_get(const SxNodeEvaluator *self, const SxNode *node)
{
    return self->values[node->id];
}
