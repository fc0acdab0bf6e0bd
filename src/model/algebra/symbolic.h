/* A system's equations in a graph of their own, where they can be rewritten without a lock. */
#pragma once

#include "model/formula.h"
#include "model/graph/lowering.h"
#include "model/system.h"

typedef struct {
    SxSystem *system; /* borrowed */
    const SxModel *model;
    SxGraph *graph;
    SxLowering *lowering; /* adds the model's expressions to that */
    const SxNode **rates;
} SxSymbolic;

SxSymbolic *sx_symbolic_new(SxSystem *system);
void sx_symbolic_free(SxSymbolic *self);

const SxNode *sx_symbolic_variable(SxSymbolic *self, guint index);

/* One output of a formula. */
const SxNode *sx_symbolic_copy(SxSymbolic *self, SxFormula formula, guint output);

/* These rewrite @nodes in place. The first puts @images for the inputs of that @kind, and leaves
 * those alone whose image is NULL. The second puts its source for each delayed value. */
void sx_symbolic_substitute(SxSymbolic *self, SxNodeKind kind, const SxNode *const *images,
                            const SxNode **nodes, guint count);
void sx_symbolic_drop_delays(SxSymbolic *self, const SxNode **nodes, guint count);

/* Numbers, and the formulas that give them. Both go row by row. */
typedef struct {
    guint rows;
    guint columns;
    double *values;
    const SxExpr **formulas; /* NULL if they are too many or too long to be read */
} SxMatrix;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSymbolic, sx_symbolic_free)
