/* A block of states, and the way from points of a plane up to them: the inverse of a projection.
 * It belongs to one thread. */
#pragma once

#include "model/tape/evaluator.h"
#include "portrait/plane/slice.h"

typedef struct SxLift SxLift;

SxLift *sx_lift_new(SxSystem *system, const SxPlane *plane);
void sx_lift_free(SxLift *self);

/* These go by a sample of the box. The first two are as for a projection. */
gboolean sx_lift_is_complete(const SxLift *self);
const SxSlice *sx_lift_get_slice(const SxLift *self);
gboolean sx_lift_hides_variables(const SxLift *self);
gboolean sx_lift_shows_sums(const SxLift *self);

/* Finds the state at each of up to SX_LANES points. What axes and slice leave free is NaN. */
void sx_lift_points(SxLift *self, const SxPoint *points, guint count);

/* A variable's value in each of those states. A positive value is never less than 1e-300, so
 * that rates such as (ε/x)·x·g keep their limit; the logs, which formulas get too, are exact. */
const double *sx_lift_values(const SxLift *self, guint variable);

/* Runs @formula on those states, and returns the evaluator that holds the outputs. */
const SxEvaluator *sx_lift_run(SxLift *self, SxFormula formula);

/* As sx_projection_state(). */
gboolean sx_lift_move_state(SxLift *self, SxPoint point, double *state);
