/* The value of an expression, by walking it: for a single use, where no tape is worth building. */
#pragma once

#include "model/model.h"

/* At time 0, in the environment's first state. @state may be NULL if @expr uses only numbers and
 * parameters, and @model if it uses only numbers. */
double sx_expr_evaluate(const SxExpr *expr, const SxModel *model, const double *state);
