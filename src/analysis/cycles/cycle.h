/* A periodic orbit with its Floquet multipliers. */
#pragma once

#include "analysis/search.h"
#include "integrate/record/orbit.h"
#include "numerics/floquet.h"

typedef struct {
    gboolean stable; /* not if it attracts on one side only; its multiplier is then exactly 1 */
    gboolean slides; /* along a switching line, for part of the way */
    gboolean jumps;  /* it has a reset */
    double period;
    guint n_multipliers;
    double complex *multipliers; /* Floquet's, without the trivial 1; the largest first */
    SxOrbit *orbit; /* one turn, maybe backward in time if unstable; its summary has the extrema */
} SxCycle;

/* @orbit is one turn from time 0. */
SxCycle *sx_cycle_new(SxOrbit *orbit, const double complex *multipliers, guint n_multipliers);
void sx_cycle_free(SxCycle *self);

/* The largest range of a variable on an orbit, in box widths. */
double sx_cycle_measure(const SxSearch *search, const SxSummary *summary);

/* The largest difference between the extrema of two orbits, as a share of the size of the first. */
double sx_cycle_compare(const SxSearch *search, const SxSummary *own, const SxSummary *other);

/* How often it goes round the angle @variable, upward if positive. */
int sx_cycle_count_turns(const SxCycle *self, const SxSystem *system, guint variable);

/* The first angle that it goes round, or -1. */
int sx_cycle_find_rotation(const SxCycle *self, const SxSystem *system);

/* Whether it is a rotation that comes within @radius of @state. Ranges cannot tell that, since
 * all rotations cover their angle. */
gboolean sx_cycle_passes(const SxCycle *self, const SxSearch *search, const double *state,
                         double radius);

/* Whether two cycles are one, to within @tolerance of their size. */
gboolean sx_cycle_is_same(const SxCycle *self, const SxCycle *other, const SxSearch *search,
                          double tolerance);
