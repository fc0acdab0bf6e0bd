/* The Brownian increments of some paths, kept so that each move of a slider need not draw them
 * again. It is immutable and counted. */
#pragma once

#include "base/lanes.h"

/* All that the increments depend on. */
typedef struct {
    guint n_sources;
    double step;
    guint64 n_steps;
    guint count; /* of lanes */
    guint64 streams[SX_LANES];
} SxWalks;

typedef struct SxReplay SxReplay;

/* Takes over @old, which may be NULL, and returns it if it holds @walks, or else one that does.
 * NULL if they are too long to keep. */
SxReplay *sx_replay_renew(SxReplay *old, const SxWalks *walks);

SxReplay *sx_replay_ref(SxReplay *self);
void sx_replay_unref(SxReplay *self);

/* What sx_brownian_next() would give, step after step. */
const double *sx_replay_get_increments(const SxReplay *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxReplay, sx_replay_unref)
