/* The successive returns of long orbits to a section, once their transients are over. They are
 * immutable, so threads may share them. */
#pragma once

#include "analysis/cycles/poincare.h"

typedef struct {
    SxPoincareSection cut;
    gboolean strobed; /* once in each period of the forcing, or each step of a map, instead */
    double transient; /* the time that is left out; 0 for some dozens of returns */
} SxReturnRule;

typedef struct {
    SxSystem *system;
    SxReturnRule rule;
    guint n_coordinates;

    /* For each start a GArray of doubles. A return has its time, its coordinates, and the
     * logarithms of those. */
    GPtrArray *orbits;
} SxReturns;

/* From the first few of the study's starts, or from a point of the box if it has none. NULL if
 * cancelled. */
SxReturns *sx_returns_new(SxSystem *system, SxReturnRule rule, GCancellable *cancellable);
SX_DECLARE_COUNTED(SxReturns, sx_returns)

guint sx_returns_count(const SxReturns *self, guint orbit);
const double *sx_returns_get(const SxReturns *self, guint orbit, guint index);
