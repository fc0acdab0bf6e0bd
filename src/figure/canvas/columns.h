/* Blends the straight stretches of a line into an image, a column of pixels at a time. They are
 * gathered first, so that one long loop can do the blending without a mispredicted branch. */
#pragma once

#include "base/lanes.h"

/* Rows are counted in fixed point, with so many bits after it. */
#define SX_COLUMNS_FRACTION_BITS 16
#define SX_COLUMNS_ONE (1 << SX_COLUMNS_FRACTION_BITS)

/* A column may touch so many pixels beyond the line's upper edge. */
#define SX_COLUMNS_OVERREACH 3

#define SX_COLUMNS_BATCH 128

typedef struct {
    guint32 start; /* the index of the first column's pixel in row 0 */
    guint32 along; /* from one column to the next, and from one row to the next */
    guint32 across;
    guint32 count;
    guint32 edge; /* the line's lower edge in the first column, its rise to the next, its height */
    gint32 rise;
    gint32 extent;
    gint32 opacity; /* out of 256; more makes up for a lack of height */
} SxStretch;

typedef struct {
    guint32 *pixels;
    guint32 first; /* only so many pixels from this index on are touched */
    guint32 count;
    guint32 color;
    SxVectors vectors;
    guint n_waiting;
    SxStretch waiting[SX_COLUMNS_BATCH];
} SxColumns;

static inline gboolean
sx_columns_owns(const SxColumns *self, guint32 index)
{
    return index - self->first < self->count;
}

void sx_columns_flush(SxColumns *self);

static inline void
sx_columns_add(SxColumns *self, SxStretch stretch)
{
    self->waiting[self->n_waiting] = stretch;
    self->n_waiting += stretch.count > 0;
    if (self->n_waiting == SX_COLUMNS_BATCH)
        sx_columns_flush(self);
}
