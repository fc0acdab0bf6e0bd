/* The orbits that run into and out of saddles. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "integrate/record/orbit.h"

typedef struct {
    guint saddle; /* index among the equilibria */
    gboolean stable;
    SxOrbit *orbit;    /* from the saddle outward, so backward in time if stable; NULL for a map */
    GPtrArray *curves; /* for a map instead: both branches, each a GArray of states */
} SxManifold;

/* Returns SxManifold: both branches of each one-dimensional manifold, except those of negative
 * populations that have no range. A map has them only in the plane, and a delay equation has none.
 */
GPtrArray *sx_manifolds_find(const SxSearch *search, const GPtrArray *equilibria);
