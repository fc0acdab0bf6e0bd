/* Each state of a switching environment by itself, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns SxEnvironment. */
gpointer sx_environments_compute(SxPartJob *job);

/* Whether orbits come to rest at @equilibrium, or circle it. */
gboolean sx_environments_is_rest_point(const SxEquilibrium *equilibrium);
