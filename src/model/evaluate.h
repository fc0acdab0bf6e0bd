/* The value of an expression, by walking it: for a single use, where no tape is worth building. */
#pragma once

#include "model/model.h"

/* At time 0, in the environment's first state. @state may be NULL if @expr reads no variable,
 * and @model if it uses only numbers. */
double sx_expr_evaluate(const SxExpr *expr, const SxModel *model, const double *state);

/* The same at @time. */
double sx_expr_evaluate_at(const SxExpr *expr, const SxModel *model, double time,
                           const double *state);

/* Whether it has a leaf of that kind, itself or in the quantities and functions that it uses. */
gboolean sx_expr_reads(const SxExpr *expr, const SxModel *model, SxExprKind kind);
