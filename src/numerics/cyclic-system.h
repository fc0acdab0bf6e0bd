/* A linear system on a ring of intervals, as a periodic boundary value problem gives. Each interval
 * has equations in its inner unknowns and in those at its two ends, which it shares with its
 * neighbours. A few extra unknowns stand in all of them, and as many borders span the whole ring.
 */
#pragma once

#include "numerics/lane-matrix.h"

typedef struct {
    guint n_intervals;
    guint m;       /* unknowns at an end */
    guint n_inner; /* a multiple of m */
    guint n_borders;
    guint n_right_sides;
    SxVectors vectors;
} SxCyclicShape;

/* Fills in the equations of the intervals from @first on, one in each lane. Lanes beyond the last
 * interval may hold any finite numbers.
 *
 * The columns are the inner unknowns, those at the start, those at the end, the extra ones and the
 * right sides. The rows are the n_inner + m equations, and then the interval's part of each border.
 */
typedef void (*SxCyclicFill)(const SxLaneMatrix *matrix, guint first, gpointer data);

typedef struct SxCyclicSystem SxCyclicSystem;

/* Factors the system. @corner has a row for each border, with what it has besides the intervals'
 * parts in the extra columns and the right sides. NULL if it is singular. */
SxCyclicSystem *sx_cyclic_system_new(SxCyclicShape shape, SxCyclicFill fill, gpointer data,
                                     const double *corner);
void sx_cyclic_system_free(SxCyclicSystem *self);

/* Writes each interval's unknowns, those at its start first, and then the extra ones. */
void sx_cyclic_system_solve(const SxCyclicSystem *self, guint right_side, double *solution);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCyclicSystem, sx_cyclic_system_free)
