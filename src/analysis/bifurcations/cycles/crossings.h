/* Where Floquet multipliers cross the unit circle, within one step along a branch. */
#pragma once

#include "analysis/bifurcations/cycles/place.h"

/* The level's share of the tangent, above which a branch is not turning. */
#define SX_STRAIGHT_ON 1e-5

typedef struct {
    SxBifurcationType type;
    guint multiplier; /* at a torus point the next crosses too */
    double step;
    SxPlace *place;
} SxCrossing;

/* Returns SxCrossing in order. @to lies @step ahead of @from, and @signs is the sign of each
 * multiplier's growth when it last had one. */
GArray *sx_crossings_find(const SxPlace *from, const SxPlace *to, double step, const int *signs);

/* Rounding can put the crossing of a fold beside the turn, where it looks like a branch point.
 * This mends @point once its branch is whole. */
void sx_crossings_review(const SxFamily *family, SxBifurcation *point);
