/* Turns a model's expressions into nodes, with quantities and functions written out. */
#pragma once

#include "model/graph/graph.h"
#include "model/model.h"

typedef struct SxLowering SxLowering;

/* @environment gives the number of the state that holds. */
SxLowering *sx_lowering_new(const SxModel *model, SxGraph *graph, const SxNode *environment);
void sx_lowering_free(SxLowering *self);

/* From here on, @parameter is read as @node. */
void sx_lowering_bind(SxLowering *self, guint parameter, const SxNode *node);

/* From here on, random terms read the increments of their sources if @drawn, and else stand for
 * their means. Either way each one's random form is added to @terms. */
void sx_lowering_collect_draws(SxLowering *self, GPtrArray *terms, gboolean drawn);

/* Always gives a node; ask sx_lowering_check() at the end whether they mean anything. */
const SxNode *sx_lowering_run(SxLowering *self, const SxExpr *expr);
const SxNode *sx_lowering_run_quantity(SxLowering *self, guint index);

/* Fails with an SX_SOURCE_ERROR at the first expression that went beyond a limit, or at unknowns
 * that cannot be solved for. */
gboolean sx_lowering_check(const SxLowering *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLowering, sx_lowering_free)
