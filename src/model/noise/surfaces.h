/* The surfaces at which the equations of a sample path jump or its triggers change: one for each
 * comparison, step function and staircase. A kink counts only if it depends on time alone. */
#pragma once

#include "base/lanes.h"
#include "model/graph/graph.h"
#include "model/system.h"

#include <math.h>

typedef struct {
    const SxNode *level; /* 0 on the surface, or for a staircase a whole number */
    gboolean staircase;
    gboolean in_equations;
    gboolean in_triggers;
    GArray *variables; /* the numbers of those that the level reads */
} SxSurface;

/* Of a system for paths. Returns SxSurface, in the order that the formulas have them. */
GArray *sx_surfaces_find(SxSystem *system);

/* The same while the caller holds the system's lock. */
GArray *sx_surfaces_collect(const SxSystem *system);

SX_KERNEL double
sx_surface_distance(double level, gboolean staircase)
{
    return fabs(level - (staircase ? floor(level + 0.5) : 0));
}
