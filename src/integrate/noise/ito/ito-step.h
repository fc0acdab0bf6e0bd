/* One trial step of the default scheme for Itô equations, in each lane with its own length.
 *
 * The drift takes a Runge–Kutta step of the third order. The noise is Milstein's, with its
 * coefficients from the middle of the drift's way; the last stage has all of it and half of the
 * weight, which gives weak order 2 where the noise is additive. A variable whose drift and noise
 * are multiples of itself is followed by its logarithm, and so keeps its sign. */
#pragma once

#include "integrate/noise/ito/ito-stages.h"

SxItoStep *sx_ito_step_new(SxPathBatch *paths);

/* To be called when the paths have been moved by anything else. */
void sx_ito_step_restart(SxItoStep *self);

void sx_ito_step_try(SxItoStep *self);

/* Moves the paths on in the lanes where @accepted is not 0. */
void sx_ito_step_accept(SxItoStep *self, const double *accepted);
