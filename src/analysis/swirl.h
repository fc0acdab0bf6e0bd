/* Whether orbits that circle an equilibrium, in the plane of a complex pair, drift in or out. */
#pragma once

#include "analysis/return-map.h"

typedef struct {
    int drift; /* +1 outward, -1 inward, 0 if the orbit closes; as time runs in the direction asked
                */
    SxSection section;
    double *state; /* on the section */
} SxRing;

/* Returns SxRing for those of a range of radii that circle, the smallest first. @pair indexes the
 * eigenvalues. */
GArray *sx_swirl_survey(SxReturnMap *map, const SxEquilibrium *equilibrium, guint pair,
                        int direction);
