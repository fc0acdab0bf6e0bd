/* The curves of folds, branch points, doublings and Neimark–Sacker points of a smooth map's
 * periodic points, over the ranges of two parameters. */
#pragma once

#include "analysis/bifurcations/bifurcation-set-data.h"
#include "analysis/bifurcations/family.h"
#include "analysis/maps/smooth-map.h"

/* Adds the curve through @seed, a point of a diagram at which the two parameters have @values and
 * the map has an orbit of @period through @state, unless it is known. @problems comes from
 * sx_periodic_problems_new(), and remembers the curves. */
void sx_periodic_loci_follow(SxFamily *family, SxSmoothMap *map, GPtrArray *problems,
                             const SxBifurcation *seed, const double *state, const double values[2],
                             guint period, SxBifurcationSet *set);

/* Adds all such curves of a model that is a map. */
void sx_map_loci_find(SxFamily *family, SxBifurcationSet *set);
