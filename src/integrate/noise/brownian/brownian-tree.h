/* Each lane's Brownian motions at times of its own choice. A value depends on the stream and the
 * time alone, whatever was asked before, and the paths are those of brownian.h for a step that is a
 * power of two. */
#pragma once

#include "base/lanes.h"

/* Times are multiples of a tick, and at most 2 to this power of them. */
#define SX_BROWNIAN_TREE_DEPTH 52

typedef struct SxBrownianTree SxBrownianTree;

SxBrownianTree *sx_brownian_tree_new(SxArena *arena, guint n_sources, guint lanes);

/* Starts again, with a stream for each lane. @tick is a power of two. */
void sx_brownian_tree_start(SxBrownianTree *self, double tick, const guint64 *streams, guint count);

/* Writes a row of @values for each source. The work grows with the number of binary places in which
 * a time differs from the lane's last one, so even steps take one draw each. */
void sx_brownian_tree_get(SxBrownianTree *self, const double *times, guint count, SxRow *values);
