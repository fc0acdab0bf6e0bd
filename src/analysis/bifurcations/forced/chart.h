/* A stroboscopic map, and what has been followed with it. */
#pragma once

#include "analysis/bifurcations/forced/stroboscopic-map.h"
#include "analysis/bifurcations/maps/periodic-branches.h"

typedef struct {
    SxStroboscopicMap *map;
    SxPeriodicBranches *branches;
    GPtrArray *problems; /* of curves in two parameters */
} SxChart;

/* The one of @charts that holds @state, which is added if need be. Turns @state into that map's
 * coordinates. @logs has its logarithms. */
SxChart *sx_charts_enter(GPtrArray *charts, SxArena *arena, SxFamily *family, double *state,
                         const double *logs);
