/* Where Floquet multipliers cross the unit circle, within one step along a branch. */
#pragma once

#include "analysis/bifurcations/cycles/cycle-point.h"

/* A branch is not turning if the parameter's part of its unit tangent exceeds this. */
#define SX_NOT_TURNING 1e-5

typedef struct {
    SxBifurcationType type;
    guint multiplier; /* at a torus point the next crosses too */
    double step;
    SxCyclePoint *point;
} SxMultiplierCrossing;

/* Returns SxMultiplierCrossing in order. @to lies @step ahead of @from, and @signs has the last
 * sign other than 0 of each multiplier's log modulus. */
GArray *sx_multiplier_crossings_find(const SxCyclePoint *from, const SxCyclePoint *to, double step,
                                     const int *signs);

/* Rounding can put the crossing of a fold beside the turn, where it looks like a branch point.
 * This corrects @point once its branch is whole. */
void sx_multiplier_crossings_review(const SxFamily *family, SxBifurcation *point);
