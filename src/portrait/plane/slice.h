/* What is held fixed so that a plane has a field: hidden variables, and time. */
#pragma once

#include "model/structure/totals.h"
#include "portrait/plane/plane.h"

typedef struct {
    guint variable;
    double value;
} SxHeld;

typedef struct {
    double time; /* NaN unless the model depends on it */
    const SxTotals
        *totals; /* that give the other hidden variables, or NULL; the system owns them */
    gboolean constant_past; /* the delayed values that are hidden equal their sources */
    guint n_held;
    SxHeld held[];
} SxSlice;

/* These take NULL for no slice. Free the copy with g_free(). */
SxSlice *sx_slice_copy(const SxSlice *self);
gboolean sx_slice_hides(const SxSlice *self, guint variable);

/* Where @variable is held while it is hidden: as `slice` says, or at the first start, or at the
 * system's centre. */
double sx_slice_value(const SxSystem *system, guint variable);

/* Gives those delayed values of @state that are not on the axes @x and @y their sources' values. */
void sx_slice_hold_past(const SxSystem *system, guint x, guint y, double *state);

/* Whether two systems with the same variables hold those that @plane hides at the same values. */
gboolean sx_slice_agrees(const SxSystem *a, const SxSystem *b, const SxPlane *plane);

/* The totals that a plane with these axes keeps, by the hidden variables that they give. NULL if
 * there are none, or if an axis or `slice` has a say in one of those variables. */
const SxTotals *sx_slice_find_totals(SxSystem *system, guint x, guint y);

/* Moves @state onto their level set. FALSE if that takes a negative amount. */
gboolean sx_slice_keep_totals(const SxSystem *system, const SxTotals *totals, double *state);
