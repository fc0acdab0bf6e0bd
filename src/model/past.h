/* What a start says about the times before it. */
#pragma once

#include "model/model.h"
#include "model/study.h"

/* Fills in the variables that have no formula: one with a history starts where that ends, and a
 * delayed value starts at its source's value, as if the past had been constant. */
void sx_start_complete(SxStart *start, const SxModel *model);

/* Whether a start that leaves @variable out gives it the value that it has in @state. */
gboolean sx_start_may_omit(const SxModel *model, const double *state, guint variable);

/* Sets all delayed values of @state as for such a constant past. */
void sx_state_make_past_constant(double *state, const SxModel *model);
