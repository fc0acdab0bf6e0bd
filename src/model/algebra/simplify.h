/* Turns nodes back into expressions that a reader would have written. */
#pragma once

#include "model/algebra/symbolic.h"

/* An expression for each of @nodes, in @arena; it borrows its names from the model. NULL if one is
 * too long to be read, or needs a table or an unknown that has no name. */
const SxExpr **sx_simplify(SxSymbolic *symbolic, const SxNode *const *nodes, guint count,
                           SxArena *arena);
