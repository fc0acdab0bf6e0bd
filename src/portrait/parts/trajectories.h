/* The orbits from a document's starts, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns SxTrajectory. Orbits and curves of the earlier result are reused where they still hold.
 */
gpointer sx_trajectories_compute(SxPartJob *job);

/* Whether the documents have the same starts, time and transient. */
gboolean sx_trajectories_same_starts(const SxDocument *a, const SxDocument *b);
