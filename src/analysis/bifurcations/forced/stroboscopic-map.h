/* The map that takes a forced flow through one period, as a smooth map whose periodic points can be
 * continued. Its points hold the logarithms of populations, so a trough may have any depth. One map
 * serves all solutions from which the same populations are absent. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "analysis/maps/smooth-map.h"

typedef struct SxStroboscopicMap SxStroboscopicMap;

/* For the solutions like the one through @state. @family must outlive it. */
SxStroboscopicMap *sx_stroboscopic_map_new(SxArena *arena, SxFamily *family, const double *state);

gboolean sx_stroboscopic_map_holds(const SxStroboscopicMap *self, const double *state);

SxSmoothMap *sx_stroboscopic_map_get_map(SxStroboscopicMap *self);

/* The family with the box and the domain of the map's own coordinates. It starts from the whole
 * family's work and notes, and sx_stroboscopic_map_leave() hands those back. */
SxFamily *sx_stroboscopic_map_enter(SxStroboscopicMap *self);
void sx_stroboscopic_map_leave(SxStroboscopicMap *self);

/* Between the model's variables and the map's coordinates, in place. */
void sx_stroboscopic_map_encode(const SxStroboscopicMap *self, double *state, const double *logs);
void sx_stroboscopic_map_decode(const SxStroboscopicMap *self, double *point);

/* An SxPeriodicSampler. */
SxSolution *sx_stroboscopic_map_sample(SxFamily *family, const SxSmoothMap *map, guint period,
                                       double value);
