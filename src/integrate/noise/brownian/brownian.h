/* The increments of each lane's Brownian motions over fixed steps. They come from halving one long
 * interval repeatedly (Lévy's construction), so half the step gives the same path.
 *
 * brownian-tree.h gives the same paths at any times, but took 12 ns for a step of a path with two
 * sources, where this takes 1.5 ns. */
#pragma once

#include "model/tape/evaluator.h"

typedef struct SxBrownian SxBrownian;

SxBrownian *sx_brownian_new(SxArena *arena, guint n_sources, double step, guint lanes);

/* Starts again, with a stream for each lane. */
void sx_brownian_start(SxBrownian *self, const guint64 *streams, guint count);

/* Writes the next step's increments times @scale: for one source after another,
 * sx_lanes_pad(lanes) values. */
void sx_brownian_next(SxBrownian *self, double scale, double *increments, guint count);
