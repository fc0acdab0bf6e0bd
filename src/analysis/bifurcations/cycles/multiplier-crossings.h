/* Where Floquet multipliers cross the unit circle, within one step along a branch. */
#pragma once

#include "analysis/bifurcations/cycles/cycle-point.h"

/* The parameter's part of a unit tangent has a sign once it exceeds this. */
#define SX_NOT_TURNING 1e-5

/* For folds, doublings and tori. A test for each absent variable follows them. */
#define SX_N_CROSSING_TESTS 3

typedef struct {
    SxBifurcationType type;
    int invader; /* as in SxBifurcation */
    gboolean
        is_junction;  /* the branch splits off another there, and beyond is its own mirror image */
    guint n_unstable; /* multipliers outside the circle afterwards */
    double step;
    SxCyclePoint *point;
} SxMultiplierCrossing;

/* Whether the slopes of the parameter at the two ends of a step agree with its @mean slope. */
gboolean sx_slopes_explain(double before, double after, double mean);

/* Keeps in @signs the last sign other than 0 of each test. */
void sx_multiplier_crossings_note_signs(int *signs, const SxCyclePoint *point);

/* Returns SxMultiplierCrossing in order. @to lies @step ahead of @from, where @n_unstable
 * multipliers are outside the circle. */
GArray *sx_multiplier_crossings_find(const SxCyclePoint *from, const SxCyclePoint *to, double step,
                                     guint n_unstable, const int *signs);
