/* Branches of the periodic orbits of a smooth map along one parameter, with their folds, branch
 * points, doublings and Neimark–Sacker points. They go into the family's diagram. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "analysis/maps/smooth-map.h"

/* Makes the sample for the map's last iteration, a whole orbit at @value. Its stability is left for
 * the caller to set. */
typedef SxSolution *(*SxPeriodicSampler)(SxFamily *family, const SxSmoothMap *map, guint period,
                                         double value);

typedef struct SxPeriodicBranches SxPeriodicBranches;

/* @map has the family's parameter as its free one. Both must outlive the result. */
SxPeriodicBranches *sx_periodic_branches_new(SxArena *arena, SxFamily *family, SxSmoothMap *map,
                                             SxPeriodicSampler sample);

/* Adds the branch through @state, which has that period at @value, unless it is known. The cascade
 * of doublings from it is followed for as long as its steps are wide enough to see. */
void sx_periodic_branches_follow(SxPeriodicBranches *self, const double *state, double value,
                                 guint period);

/* The same for the branch of twice the period that is born at @state. */
void sx_periodic_branches_follow_doubled(SxPeriodicBranches *self, const double *state,
                                         double value, guint period);
