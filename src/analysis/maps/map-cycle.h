/* A periodic orbit of a map as an SxCycle. It has a multiplier for each variable, and its points
 * are the ends of its orbit's steps. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/maps/smooth-map.h"

/* A modulus within this of 1 neither grows nor decays. */
#define SX_NEUTRAL_MULTIPLIER 1e-9

/* Lists are cut off here. */
#define SX_MAX_MAP_CYCLES 96

/* As sx_smooth_map_find_periodic_point(), with each population measured by its own size. */
guint sx_map_cycle_refine(const SxSearch *search, SxSmoothMap *map, double *state, guint period);

/* @state must have that period. NULL if the orbit is not isolated, or has no multipliers. */
SxCycle *sx_map_cycle_new(SxSystem *system, const double *state, guint period);

/* Whether nothing grows on it, and not all decays, as round an elliptic orbit. */
gboolean sx_map_cycle_is_neutral(const SxCycle *self);

/* From @state to its nearest point, in box widths. */
double sx_map_cycle_distance(const SxCycle *self, const SxSearch *search, const double *state);

/* The index of the cycle of that period through @state, or -1. */
int sx_map_cycles_look_up(const GPtrArray *cycles, const SxSearch *search, const double *state,
                          guint period);
