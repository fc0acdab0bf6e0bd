/* How far a model's equilibria, cycles and orbits reach, as a few quick orbits tell. */
#pragma once

#include "analysis/equilibria/equilibria.h"

/* Writes what each variable covers; a range with lo > hi if nothing is known of it. */
void sx_trial_orbits_cover(const SxSearch *search, const GPtrArray *equilibria, SxRange *needed);
