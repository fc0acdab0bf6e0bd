/* Expands orbits in their Taylor series by the recurrences of model/taylor-formula.h. It takes a
 * few lanes at a time, so that all series stay in the fastest cache. */
#pragma once

#include "base/lanes.h"
#include "integrate/state/field.h"
#include "model/taylor-formula.h"

/* The best order for a tolerance ε is about 1 − ½ ln ε, and the optimum is flat. */
#define SX_TAYLOR_ORDER 12

/* An expansion takes up to this many blocks of lanes, so that one can be worked on while the other
 * waits for a result. */
#define SX_TAYLOR_BLOCKS 2

/* The terms of one series from order 1 on, for a block of lanes. */
typedef double SxTaylorTerms[SX_TAYLOR_ORDER][SX_LANE_BLOCK];

typedef struct {
    SxTaylorTerms blocks[SX_TAYLOR_BLOCKS];
} SxTaylorBlocks;

typedef struct SxTaylorSeries SxTaylorSeries;

/* It borrows @field, which is one for Taylor series, and these rows of its lanes: the time that is
 * to count as 1 in the series, and for each variable its rate. */
SxTaylorSeries *sx_taylor_series_new(SxArena *arena, SxSystem *system, const SxField *field,
                                     const double *spans, const double *rates, gsize stride);

/* Expands @n_blocks from lane @first on, about the point where the field was last evaluated, and
 * returns all series. Only those of the coordinates reach the last order. */
const SxTaylorBlocks *sx_taylor_series_expand(SxTaylorSeries *self, gsize first, guint n_blocks);
