/* The reachable set of a model with a switching environment, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Whether the model is planar and autonomous, with no noise but the switching. */
gboolean sx_reachable_set_applies(const SxSystem *system);

/* Returns an SxRegionShape; NULL unless the projection is complete. */
gpointer sx_reachable_set_compute(SxPartJob *job);
