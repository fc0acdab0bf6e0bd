/* The set that paths fill in a switching environment, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Whether the model is planar and autonomous, with no noise but the switching. */
gboolean sx_reach_applies(const SxSystem *system);

/* Returns an SxRegionShape; NULL unless the projection is complete. */
gpointer sx_reach_compute(SxPartJob *job);
