/* The Brownian increments of some paths, kept so that each move of a slider need not draw them
 * again. It is immutable and counted. */
#pragma once

#include "base/counted.h"
#include "base/lanes.h"

/* All that the increments depend on. */
typedef struct {
    guint n_sources;
    double step;
    guint64 n_steps;
    guint count; /* of lanes */
    guint64 streams[SX_LANES];
} SxIncrementKey;

typedef struct SxIncrementCache SxIncrementCache;

/* Takes over @old, which may be NULL, and returns it if it holds @key, or else one that does.
 * NULL if they are too long to keep. */
SxIncrementCache *sx_increment_cache_renew(SxIncrementCache *old, const SxIncrementKey *key);

SX_DECLARE_COUNTED(SxIncrementCache, sx_increment_cache)

/* What sx_brownian_next() would give, step after step. */
const double *sx_increment_cache_get_increments(const SxIncrementCache *self);
