/* Basins of attraction and the persistence domain, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxBasinMap, finer each round; NULL if starts have no place on the plane. */
gpointer sx_basins_compute(SxPartJob *job);
void sx_basin_map_free(SxBasinMap *self);
