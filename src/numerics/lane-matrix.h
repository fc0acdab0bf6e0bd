/* SX_LANE_BLOCK small matrices of one shape, each in a vector lane, that are solved together. */
#pragma once

#include "base/lanes.h"

typedef double SxLaneCell[SX_LANE_BLOCK];

typedef struct {
    SxLaneCell *cells; /* column after column */
    guint rows;
    guint columns;
    guint pivots;  /* the leading columns, which are eliminated */
    guint passive; /* the last rows, which are reduced but never mixed into the others */
    SxVectors vectors;
} SxLaneMatrix;

static inline gsize
sx_lane_matrix_size(const SxLaneMatrix *self)
{
    return (gsize)self->rows * self->columns;
}

SX_KERNEL SxLaneCell *
sx_lane_matrix_column(const SxLaneMatrix *self, guint column)
{
    return self->cells + (gsize)column * self->rows;
}

/* Eliminates the pivots' unknowns from all but as many rows. The other rows then hold equations in
 * the other columns alone. A singular matrix gives huge solutions. */
void sx_lane_matrix_triangulate(const SxLaneMatrix *self);

/* After that: @values has a cell for each column. Sets those of the pivots so that, with the others
 * as they are, the first rows times @values are 0. */
void sx_lane_matrix_substitute(const SxLaneMatrix *self, SxLaneCell *values);
