#include "figure/canvas/segment-batch.h"

/* Segments whose directions have at least this cosine meet without a join. */
#define STRAIGHT_ON 0.97F

/* So do those of a jagged line, where no join could be seen. */
#define JAGGED_WIDTH 1.6F
#define JAGGED_LENGTH 6.0F

/* A point before the first segment and one after the last, and whole vectors of joins. */
#define MAX_POINTS (SX_SEGMENT_BATCH_SIZE + SX_LANE_BLOCK + 2)

typedef struct {
    SxSegmentBatch *batch;
    const SxPixels *pixels;
    SxLineSetup setup;
    const cairo_path_t *path;
    guint first;
    float top; /* a line beyond these heights touches none of the rows that are being drawn */
    float bottom;

    /* Segment k runs from point k + 1 to point k + 2. NaN stands beyond the path's ends. */
    float x[MAX_POINTS];
    float y[MAX_POINTS];
} Classifier;

SX_KERNEL void
load_points(Classifier *self, guint count)
{
    gsize before = self->first == 0;
    gsize left = (gsize)self->path->num_data / SX_POINT_ELEMENTS + 1 - self->first;
    gsize wanted = sx_lanes_pad(count) + SX_LANE_BLOCK + 2;
    gsize known = MIN(wanted, left);
    const cairo_path_data_t *data =
        self->path->data + (self->first + before - 1) * SX_POINT_ELEMENTS;
    const SxPixels pixels = *self->pixels;
    float *x = self->x + before, *y = self->y + before;

    self->x[0] = self->y[0] = NAN;
#pragma omp simd
    for (gsize k = 0; k < known - before; k++) {
        SxPoint point = sx_pixels_place(&pixels, &data[k * SX_POINT_ELEMENTS + 1]);

        x[k] = (float)point.x;
        y[k] = (float)point.y;
    }
    for (gsize k = known; k < wanted; k++)
        self->x[k] = self->y[k] = NAN;
}

SX_KERNEL gint32
is_near(const Classifier *self, gsize segment)
{
    float from = self->y[segment + 1], to = self->y[segment + 2];

    return ((from >= self->top) | (to >= self->top)) &
           ((from <= self->bottom) | (to <= self->bottom));
}

SX_KERNEL gboolean
any_is_near(const Classifier *self, guint count)
{
    gint32 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize k = 0; k < sx_lanes_pad(count); k++)
        any |= is_near(self, k);
    return any;
}

SX_KERNEL void
classify_joins(Classifier *self, guint count)
{
    const float *x = self->x, *y = self->y;
    float jagged_square = self->setup.width < JAGGED_WIDTH ? JAGGED_LENGTH * JAGGED_LENGTH : 0;
    gint32 *seamless = self->batch->seamless;

    SX_EACH_LANE (k, count + 1) {
        float ax = x[k + 1] - x[k], bx = x[k + 2] - x[k + 1];
        float ay = y[k + 1] - y[k], by = y[k + 2] - y[k + 1];
        float a = ax * ax + ay * ay, b = bx * bx + by * by, dot = ax * bx + ay * by;
        gboolean straight = dot * fabsf(dot) > STRAIGHT_ON * STRAIGHT_ON * a * b;
        gboolean alike = (fabsf(ay) > fabsf(ax)) == (fabsf(by) > fabsf(bx));
        gboolean jagged = ((a < jagged_square) | (b < jagged_square)) & (a * b > 0);

        seamless[k] = jagged | (straight & alike);
    }
}

/* The first pixel whose centre is not before @coordinate, kept from 0 to @size. */
SX_KERNEL gint32
pixel_from(float coordinate, float size)
{
    return (gint32)MIN(MAX(coordinate + 0.5F, 0), size);
}

SX_KERNEL void
make_runs(Classifier *self, guint count)
{
    SxSegmentBatch *batch = self->batch;
    const SxLineSetup setup = self->setup;

    SX_EACH_LANE (k, count) {
        float x0 = self->x[k + 1], x1 = self->x[k + 2], y0 = self->y[k + 1], y1 = self->y[k + 2];
        gboolean steep = fabsf(y1 - y0) > fabsf(x1 - x0);
        float u0 = steep ? y0 : x0, u1 = steep ? y1 : x1;
        float v0 = steep ? x0 : y0, v1 = steep ? x1 : y1;
        float columns = steep ? setup.image_height : setup.image_width;
        float slope = (v1 - v0) / (u1 - u0);
        gint32 first = pixel_from(MIN(u0, u1), columns), end = pixel_from(MAX(u0, u1), columns);
        SxColumnRun run = sx_line_setup_make_run(
            setup, steep, v0 + slope * ((float)first + 0.5F - u0), slope, first, end);
        gboolean plain = batch->seamless[k] & batch->seamless[k + 1] & (run.extent > 0);
        SxSegmentKind kind = plain ? SX_SEGMENT_SIMPLE : SX_SEGMENT_GENERAL;

        batch->runs[k] = run;
        batch->kinds[k] = is_near(self, k) ? kind : SX_SEGMENT_OUTSIDE;
    }
}

SX_KERNEL void
classify(Classifier *self, guint count)
{
    load_points(self, count);
    classify_joins(self, count);
    self->batch->all_outside = !any_is_near(self, count);
    if (!self->batch->all_outside)
        make_runs(self, count);
}

SX_DEFINE_KERNEL_VARIANTS(classify, Classifier *);

void
sx_segment_batch_classify(SxSegmentBatch *self, const SxPixels *pixels, SxLineSetup setup,
                          const cairo_path_t *path, guint first, guint count)
{
    Classifier classifier; /* an initialiser would clear the points too */

    classifier.batch = self;
    classifier.pixels = pixels;
    classifier.setup = setup;
    classifier.path = path;
    classifier.first = first;
    classifier.top = (float)pixels->top - sx_line_setup_margin(setup);
    classifier.bottom = (float)pixels->bottom + sx_line_setup_margin(setup);
    classify_for[pixels->vectors](&classifier, count);
}
