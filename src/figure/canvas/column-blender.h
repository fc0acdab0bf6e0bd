/* Blends straight runs of a line into an image, a column of pixels at a time. The runs are
 * collected first, so that one long loop can blend them without mispredicted branches. */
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
} SxColumnRun;

typedef struct {
    guint32 *pixels;
    guint32 first; /* only so many pixels from this index on are touched */
    guint32 count;
    guint32 color;
    SxVectors vectors;
    guint n_waiting;
    SxColumnRun waiting[SX_COLUMNS_BATCH];
} SxColumnBlender;

static inline gboolean
sx_column_blender_owns(const SxColumnBlender *self, guint32 index)
{
    return index - self->first < self->count;
}

void sx_column_blender_flush(SxColumnBlender *self);

static inline void
sx_column_blender_add(SxColumnBlender *self, SxColumnRun run)
{
    self->waiting[self->n_waiting] = run;
    self->n_waiting += run.count > 0;
    if (self->n_waiting == SX_COLUMNS_BATCH)
        sx_column_blender_flush(self);
}
