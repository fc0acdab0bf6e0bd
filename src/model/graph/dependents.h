/* Finds the nodes that read an input, in a time that grows only with their number. With it, work
 * for each variable of a large sparse model adds up to about one pass over the graph. */
#pragma once

#include "model/graph/graph.h"

typedef struct SxDependents SxDependents;

/* Among the nodes that @roots need. */
SxDependents *sx_dependents_new(const SxGraph *graph, const SxNode *const *roots, guint count);
void sx_dependents_free(SxDependents *self);

/* @input and all that read it, operands first; none if the roots do not need it. The list lasts
 * until the next call. */
const GPtrArray *sx_dependents_find(SxDependents *self, const SxNode *input);

/* Whether @node is in that list. */
gboolean sx_dependents_include(const SxDependents *self, const SxNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDependents, sx_dependents_free)
