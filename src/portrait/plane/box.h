/* Questions about a system's box. */
#pragma once

#include "model/system.h"

/* The value of @variable in state number @index of a sequence that fills the box evenly. */
double sx_box_sample(const SxSystem *system, guint index, guint variable);

/* Whether @state is in the box or within one width of it. */
gboolean sx_box_is_near(const SxSystem *system, const double *state);
