/* Takes all lanes of a bundle through one fixed step together. Euler–Maruyama's and Milstein's
 * schemes are applied as written. The default is Heun's scheme for the drift with Euler's for the
 * noise, on ln x where x' and its noise are multiples of x: such a population stays positive. */
#pragma once

#include "solve/noise/bundle.h"

/* How hard the default scheme's steps have been, summed over steps and lanes. */
typedef struct {
    double distance; /* travelled, in box widths */
    double bend;     /* by how much a step's end would have given another step than its start */
    gboolean unstable;
} SxStrain;

typedef struct SxDiffusion SxDiffusion;

SxDiffusion *sx_diffusion_new(SxBundle *bundle);
void sx_diffusion_free(SxDiffusion *self);

/* With a stream for each lane. Borrows @replay, which is NULL or holds all their increments. */
void sx_diffusion_start(SxDiffusion *self, const guint64 *streams, const SxReplay *replay);

/* Takes steps of @size, at most the process's, that end at the @times. Returns how many, which is
 * fewer if all paths have ended. @strain may be NULL. */
guint sx_diffusion_run(SxDiffusion *self, double size, const double *times, guint n_steps,
                       SxStrain *strain);
