/* Whether orbits that circle an equilibrium, in the plane of a complex pair, drift in or out. */
#pragma once

#include "analysis/cycles/return-map.h"

#define SX_N_DRIFT_PROBES 8

/* A small orbit round the equilibrium. */
typedef struct {
    double radius; /* roughly in box widths */

    int drift; /* +1 outward and -1 inward, as time runs in the direction asked; else 0 */
    SxSection section;
    double *state; /* the start */
} SxDriftProbe;

/* From the smallest orbits that can be measured to those that fill much of the box. */
#define SX_RADIAL_DRIFT_ALL_RADII ((SxRange){1e-4, 0.25})

/* Returns SX_N_DRIFT_PROBES probes over @radii, the smallest first. @pair indexes the eigenvalues.
 * Free them with g_free(). */
SxDriftProbe *sx_radial_drift_measure(SxReturnMap *map, const SxEquilibrium *equilibrium,
                                      guint pair, int direction, SxRange radii);
