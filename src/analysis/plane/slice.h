/* What is held fixed so that a plane has a field: hidden variables, and time. */
#pragma once

#include "analysis/plane/plane.h"

typedef struct {
    guint variable;
    double value;
} SxHeld;

typedef struct {
    double time; /* NaN unless the model depends on it */
    guint n_held;
    SxHeld held[];
} SxSlice;

/* These take NULL for no slice. Free the copy with g_free(). */
SxSlice *sx_slice_copy(const SxSlice *self);
gboolean sx_slice_holds(const SxSlice *self, guint variable);

/* Where @variable is held while it is hidden: as `slice` says, or at the first start, or in the
 * middle of the box. */
double sx_slice_value(const SxSystem *system, guint variable);

/* Whether two systems with the same variables hold those that @plane hides at the same values. */
gboolean sx_slice_agrees(const SxSystem *a, const SxSystem *b, const SxPlane *plane);
