/* The inverse of a projection: finds the states at a block of points of a plane. It belongs to one
 * thread. */
#pragma once

#include "model/tape/evaluator.h"
#include "portrait/plane/slice.h"

typedef struct SxInverseProjection SxInverseProjection;

SxInverseProjection *sx_inverse_projection_new(SxSystem *system, const SxPlane *plane);
void sx_inverse_projection_free(SxInverseProjection *self);

/* These are decided from a sample of the box. The first two are as for a projection. */
gboolean sx_inverse_projection_is_complete(const SxInverseProjection *self);
const SxSlice *sx_inverse_projection_get_slice(const SxInverseProjection *self);
gboolean sx_inverse_projection_hides_variables(const SxInverseProjection *self);
gboolean sx_inverse_projection_shows_sums(const SxInverseProjection *self);

/* Finds the state at each of up to SX_LANES points. What axes and slice leave free is NaN. */
void sx_inverse_projection_solve(SxInverseProjection *self, const SxPoint *points, guint count);

/* A variable's value in each of those states. A positive value is never less than 1e-300, so
 * that rates such as (ε/x)·x·g keep their limit; the logs, which formulas get too, are exact. */
const double *sx_inverse_projection_values(const SxInverseProjection *self, guint variable);

/* Runs @formula on those states, and returns the evaluator that holds the outputs. */
const SxEvaluator *sx_inverse_projection_run(SxInverseProjection *self, SxFormula formula);

/* As sx_projection_state(). */
gboolean sx_inverse_projection_move_state(SxInverseProjection *self, SxPoint point, double *state);
