/* Evaluates nodes at any state and any parameter values, one point at a time. It is for formulas
 * that are used too seldom to be worth a tape. It borrows the nodes, and belongs to one thread. */
#pragma once

#include "model/graph/graph.h"

typedef struct SxNodeEvaluator SxNodeEvaluator;

SxNodeEvaluator *sx_node_evaluator_new(const SxGraph *graph, const SxNode *const *roots,
                                       guint count);
void sx_node_evaluator_free(SxNodeEvaluator *self);

/* With a NULL @state, the variables have no value. */
void sx_node_evaluator_run(SxNodeEvaluator *self, double time, const double *state,
                           const double *parameters);

/* The value of a root, or of any node beneath one, in the last run. */
double sx_node_evaluator_get(const SxNodeEvaluator *self, const SxNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxNodeEvaluator, sx_node_evaluator_free)
