/* The orbits of ghosts and overlays, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns SxCompared. Orbits of the earlier result are reused where they still hold. */
gpointer sx_comparisons_compute(SxPartJob *job);
