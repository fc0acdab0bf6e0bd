/* Classifies many segments of a polyline at once in vector lanes, and turns the simple ones into
 * runs of columns. Lengths are in pixels. Single precision is far finer than can be seen. */
#pragma once

#include "figure/canvas/column-blender.h"
#include "figure/canvas/pixels.h"

#include <math.h>

#define SX_SEGMENT_BATCH_SIZE 64

/* A move or a line takes this many elements of a path. */
#define SX_POINT_ELEMENTS 2

typedef struct {
    float width;
    float opacity; /* out of 256 */
    float image_width;
    float image_height;
    guint32 stride;
} SxLineSetup;

typedef enum {
    SX_SEGMENT_OUTSIDE, /* it passes by the rows that are being drawn */
    SX_SEGMENT_SIMPLE,  /* its run of columns is all there is to draw */
    SX_SEGMENT_GENERAL,
} SxSegmentKind;

typedef struct {
    gboolean all_outside; /* and then the kinds and stretches are not set */
    SxSegmentKind kinds[SX_SEGMENT_BATCH_SIZE];
    SxColumnRun runs[SX_SEGMENT_BATCH_SIZE];

    /* For each one's start, and the last one's end: whether the next takes over at the next column
     * of pixels, with no join. */
    gint32 seamless[SX_SEGMENT_BATCH_SIZE + SX_LANE_BLOCK];
} SxSegmentBatch;

/* Of @count segments of @path, a polyline, from the one with the number @first. */
void sx_segment_batch_classify(SxSegmentBatch *self, const SxPixels *pixels, SxLineSetup setup,
                               const cairo_path_t *path, guint first, guint count);

/* How far a line can touch pixels from its middle. */
static inline float
sx_line_setup_margin(SxLineSetup self)
{
    return self.width + SX_COLUMNS_OVERREACH;
}

/* The columns from @first up to @end of a line no steeper than 45°, which is at @height in the
 * first. A @steep line's columns are rows of the image. One that is no wider than a pixel shares
 * each column out between two. Near the edge of the image the stretch has no extent. */
SX_KERNEL SxColumnRun
sx_line_setup_make_run(SxLineSetup self, gboolean steep, float height, float slope, gint32 first,
                       gint32 end)
{
    float thickness = self.width * sqrtf(1 + slope * slope);
    float extent = self.width > 1 ? thickness : 1;
    float low = height - extent / 2;
    float last_low = low + slope * (float)(end - first);
    float rows = steep ? self.image_width : self.image_height;
    float highest = MIN(rows, (float)G_MAXINT16) - extent - SX_COLUMNS_OVERREACH;
    gboolean fits = (low >= 1) & (last_low >= 1) & (low <= highest) & (last_low <= highest);
    guint32 along = steep ? self.stride : 1;

    return (SxColumnRun){
        .start = first * along,
        .along = along,
        .across = steep ? 1 : self.stride,
        .count = end - first,
        .edge = (gint32)((fits ? low : 0) * SX_COLUMNS_ONE),
        .rise = (gint32)((fits ? slope : 0) * SX_COLUMNS_ONE),
        .extent = (gint32)((fits ? extent : 0) * SX_COLUMNS_ONE),
        .opacity = (gint32)(self.opacity * ((fits & (self.width <= 1)) ? thickness : 1)),
    };
}
