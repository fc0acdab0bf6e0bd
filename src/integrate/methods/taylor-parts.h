/* Divides a step of Taylor's method into equal parts, each with a quartic for each variable. These
 * have the step's values and slopes at their ends, and its value in their middle. */
#pragma once

#include "integrate/active-orbit.h"
#include "integrate/methods/taylor-series.h"

/* Such a quartic is off by this share of the term of degree 5 over its own length. */
#define SX_TAYLOR_PART_ERROR (1. / 112)

typedef struct {
    double from;
    double to;
    guint n_parts;
    const SxTaylorTerms *polynomials; /* over the step, one for each variable */
    gsize place;                      /* of its lane in those */
    const double *starts;             /* in these two the variables lie a stride apart */
    const double *end_rates;
    gsize stride;
} SxTaylorStep;

/* Several parts are fitted at once, one in each place of a vector. */
typedef struct {
    double starts[SX_LANE_BLOCK]; /* times */
    double ends[SX_LANE_BLOCK];
    double turns[SX_LANE_BLOCK];
    double (*terms)[SX_LANE_BLOCK]; /* those of each variable's piece */
    guint dimension;
    SxVectors vectors;

    SxTaylorStep step; /* the caller sets this */
} __attribute__((aligned(64))) SxTaylorParts;

SxTaylorParts *sx_taylor_parts_new(SxArena *arena, guint dimension);

/* Gives a @part in the pieces of @orbit. Parts must be asked for in order. */
SxStep sx_taylor_parts_get(SxTaylorParts *self, guint part, const SxActiveOrbit *orbit);
