/* The stationary density, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxDensity, sharper each round; NULL if the paths cannot be run or shown. */
gpointer sx_density_compute(SxPartJob *job);
void sx_density_free(SxDensity *self);
