/* Takes all lanes of a bundle through fixed steps together, by Euler–Maruyama's or Milstein's
 * scheme as it is written. */
#pragma once

#include "integrate/noise/bundle.h"

typedef struct SxDiffusion SxDiffusion;

SxDiffusion *sx_diffusion_new(SxBundle *bundle);
void sx_diffusion_free(SxDiffusion *self);

/* With a stream for each lane. Borrows @increment_cache, which is NULL or holds all their
 * increments. */
void sx_diffusion_start(SxDiffusion *self, const guint64 *streams,
                        const SxIncrementCache *increment_cache);

/* Takes steps of @size, at most the process's, that end at the @times. Returns how many, which is
 * fewer if all paths have ended. */
guint sx_diffusion_run(SxDiffusion *self, double size, const double *times, guint n_steps);
