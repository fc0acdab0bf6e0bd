/* Isolated periodic orbits, stable and unstable. */
#pragma once

#include "analysis/equilibria.h"
#include "solve/orbit.h"

typedef struct {
    gboolean stable;
    double period;
    guint n_multipliers;
    double complex *multipliers; /* Floquet's, without the trivial 1 */
    SxOrbit *orbit; /* one turn, backward in time if unstable; its summary has the extrema */
} SxCycle;

/* Returns SxCycle, inner ones first. @hints, an earlier result or NULL, adds starting guesses. */
GPtrArray *sx_cycles_find(const SxSearch *search, const GPtrArray *equilibria,
                          const GPtrArray *hints);
