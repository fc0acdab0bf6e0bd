/* The planes on which the noise across them vanishes like a root of the distance, as that of
 * √(x(1 − x)) does at 0 and at 1. A path can reach such a boundary, but only its drift can take it
 * across. Boundaries that are curved, or that move, are not found. */
#pragma once

#include "model/system.h"

typedef struct {
    guint variable;
    double weight;
} SxBoundaryTerm;

/* The signed distance is the offset plus the weighted variables. The first weight is 1. */
typedef struct {
    double offset;
    GArray *terms;
    GArray *partners; /* the numbers of the variables that share a Brownian motion with it */
} SxBoundary;

/* Of a system for paths. Returns SxBoundary, in the order that the formulas have them. */
GArray *sx_boundaries_find(SxSystem *system);

/* These need the system's lock to be held. The second gives the coefficient of each source in the
 * distance from a boundary, from the @matrix of the noise's coefficients. */
GArray *sx_boundaries_collect(const SxSystem *system);
GPtrArray *sx_boundary_mix_rows(const SxBoundary *self, const SxSystem *system,
                                const GPtrArray *matrix);

static inline SxBoundaryTerm
sx_boundary_term(const SxBoundary *self, guint index)
{
    return g_array_index(self->terms, SxBoundaryTerm, index);
}
