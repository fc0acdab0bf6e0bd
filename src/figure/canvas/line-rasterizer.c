/* Wu's lines, for any width: each segment is blended in, a column of pixels at a time, by how much
 * of each it covers. Where a translucent line crosses itself it comes out darker. */
#include "figure/canvas/line-rasterizer.h"

#include "figure/canvas/segment-batch.h"

#include <math.h>

#define SHORTEST 1e-9 /* pixels */

typedef enum {
    END_SEAMLESS, /* the next segment takes over at the next column of pixels */
    END_ROUND,
    END_FLAT,
} EndKind;

typedef struct {
    EndKind kind;
    SxPoint outward; /* of a round join: pixels to this side are the other segment's */
} End;

/* In pixels. */
typedef struct {
    SxPoint from;
    SxPoint direction;
    double length;
    End ends[2];
} Segment;

typedef struct {
    const SxPixels *pixels;
    SxColumnBlender *columns;
    SxLineSetup setup;
    gboolean steep; /* if so, x and y are swapped */
    int size[2];
    int stride[2];
} Target;

typedef struct {
    double lengths[2]; /* of a dash and of a gap */
    gboolean in_gap;
    double left; /* of the one that is being drawn */
} Dashes;

/* The first pixel whose centre is not before @coordinate, kept from 0 to @size. */
static int
pixel_from(double coordinate, int size)
{
    return (int)CLAMP(coordinate + 0.5, 0, size);
}

static double
dot(SxPoint a, SxPoint b)
{
    return a.x * b.x + a.y * b.y;
}

static SxPoint
turned(SxPoint point, gboolean over)
{
    return over ? (SxPoint){point.y, point.x} : point;
}

static gboolean
is_steep(const Segment *segment)
{
    return fabs(segment->direction.y) > fabs(segment->direction.x);
}

static SxPoint
point_along(const Segment *segment, double along)
{
    return (SxPoint){segment->from.x + along * segment->direction.x,
                     segment->from.y + along * segment->direction.y};
}

static double
coverage_at(const Segment *s, SxPoint centre, double width)
{
    SxPoint offset = {centre.x - s->from.x, centre.y - s->from.y};
    double across = offset.x * s->direction.y - offset.y * s->direction.x;
    double beyond[] = {-dot(offset, s->direction), dot(offset, s->direction) - s->length};
    double share = 1;

    for (int i = 0; i < 2; i++) {
        SxPoint end = point_along(s, i * s->length);

        if (s->ends[i].kind == END_FLAT)
            share = MIN(share, MAX(0.5 - beyond[i], 0));
        if (s->ends[i].kind != END_ROUND || beyond[i] < -width - 1)
            continue;
        if (dot((SxPoint){centre.x - end.x, centre.y - end.y}, s->ends[i].outward) > 0)
            return 0;
        if (beyond[i] > 0)
            across = sqrt(across * across + beyond[i] * beyond[i]);
    }
    return share * CLAMP(width / 2 + 0.5 - fabs(across), 0, MIN(width, 1));
}

/* For the ends of a segment, and near the edge of the image. */
static void
draw_columns_by_coverage(const Target *target, const Segment *s, int first, int end)
{
    double thickness = (target->setup.width / 2 + 0.5) / s->direction.x;

    for (int u = first; u < end; u++) {
        double centre = s->from.y + s->direction.y / s->direction.x * (u + 0.5 - s->from.x);
        int top = pixel_from(centre + thickness, target->size[1]);

        for (int v = pixel_from(centre - thickness, target->size[1]); v < top; v++) {
            guint32 index = (guint32)u * target->stride[0] + (guint32)v * target->stride[1];
            if (!sx_column_blender_owns(target->columns, index))
                continue;

            guint32 *pixel = &target->columns->pixels[index];
            double covered = coverage_at(s, (SxPoint){u + 0.5, v + 0.5}, target->setup.width);
            *pixel = sx_packed_mix(*pixel, target->columns->color,
                                   (guint32)(covered * target->setup.opacity + 0.5));
        }
    }
}

/* Draws the middle of a segment. FALSE near the edge of the image. */
static gboolean
draw_columns(const Target *target, const Segment *s, int first, int end)
{
    double slope = s->direction.y / s->direction.x;
    double height = s->from.y + slope * (first + 0.5 - s->from.x);
    SxColumnRun run = sx_line_setup_make_run(target->setup, target->steep, (float)height,
                                             (float)slope, first, end);

    if (run.extent > 0)
        sx_column_blender_add(target->columns, run);
    return run.extent > 0;
}

/* It must run to the right, and no steeper than 45°. */
static void
draw_run(const Target *target, const Segment *s)
{
    double to = point_along(s, s->length).x;
    double before = s->ends[0].kind == END_SEAMLESS ? 0 : target->setup.width / 2 + 0.5;
    double after = s->ends[1].kind == END_SEAMLESS ? 0 : target->setup.width / 2 + 0.5;
    int end = pixel_from(to + after, target->size[0]);
    int plain = MIN(pixel_from(s->from.x + before, target->size[0]), end);
    int plain_end = MAX(pixel_from(to - after, target->size[0]), plain);

    if (before > 0)
        draw_columns_by_coverage(target, s, pixel_from(s->from.x - before, target->size[0]), plain);
    if (!draw_columns(target, s, plain, plain_end))
        draw_columns_by_coverage(target, s, plain, plain_end);
    if (after > 0)
        draw_columns_by_coverage(target, s, plain_end, end);
}

/* Whether a line between these heights passes by the rows that are being drawn. */
static inline gboolean
passes_by(const Target *target, double from, double to)
{
    double reach = sx_line_setup_margin(target->setup);

    return sx_pixels_side(target->pixels, from, reach) * sx_pixels_side(target->pixels, to, reach) >
           0;
}

/* A steep segment is drawn on the transposed view, which is the second. */
static void
draw_solid(const Target targets[2], const Segment *s)
{
    gboolean steep = is_steep(s);
    gboolean backward = (steep ? s->direction.y : s->direction.x) < 0;
    double sign = backward ? -1 : 1;
    Segment run = {turned(backward ? point_along(s, s->length) : s->from, steep),
                   turned((SxPoint){sign * s->direction.x, sign * s->direction.y}, steep),
                   s->length};

    for (int i = 0; i < 2; i++)
        run.ends[i] =
            (End){s->ends[i ^ backward].kind, turned(s->ends[i ^ backward].outward, steep)};
    draw_run(&targets[steep], &run);
}

static void
draw_segment(const Target targets[2], Dashes *dashes, const Segment *segment)
{
    static const End flat = {END_FLAT};

    if (segment->length > 0 && isinf(dashes->left)) {
        draw_solid(targets, segment);
        return;
    }
    for (double done = 0; done < segment->length;) {
        gboolean last = dashes->left >= segment->length - done;
        Segment piece = {point_along(segment, done),
                         segment->direction,
                         last ? segment->length - done : dashes->left,
                         {done > 0 ? flat : segment->ends[0], last ? segment->ends[1] : flat}};

        if (!dashes->in_gap &&
            !passes_by(targets, piece.from.y, point_along(&piece, piece.length).y))
            draw_solid(targets, &piece);
        dashes->left -= piece.length;
        if (last)
            return;
        done += piece.length;
        dashes->in_gap = !dashes->in_gap;
        dashes->left = dashes->lengths[dashes->in_gap];
    }
}

static guint
count_segments(const cairo_path_t *path)
{
    return (guint)path->num_data / SX_POINT_ELEMENTS - 1;
}

/* With flat ends. FALSE if it has no direction. */
static inline gboolean
segment_init(Segment *self, const SxPixels *pixels, const cairo_path_t *path, gsize number)
{
    SxPoint from = sx_pixels_place(pixels, &path->data[number * SX_POINT_ELEMENTS + 1]);
    SxPoint to = sx_pixels_place(pixels, &path->data[(number + 1) * SX_POINT_ELEMENTS + 1]);
    double length = sx_point_distance(from, to);
    double unit = 1 / length;

    self->from = from;
    self->direction = (SxPoint){(to.x - from.x) * unit, (to.y - from.y) * unit};
    self->length = length;
    self->ends[0].kind = self->ends[1].kind = END_FLAT;
    return length > SHORTEST && isfinite(length);
}

/* Joins @segment, which has this @number, to the nearest that has a direction on one @side, −1 or
 * 1. The bisector shares the pixels of a join out, so that none is blended twice. */
static void
join(Segment *segment, const SxPixels *pixels, const cairo_path_t *path, guint number, int side)
{
    Segment other;

    for (guint k = number + side; k < count_segments(path); k += side) {
        if (segment_init(&other, pixels, path, k)) {
            segment->ends[side > 0] = (End){END_ROUND,
                                            {side * (segment->direction.x + other.direction.x),
                                             side * (segment->direction.y + other.direction.y)}};
            return;
        }
    }
}

/* @seamless is for its two ends. */
static void
draw_general(const Target targets[2], Dashes *dashes, const cairo_path_t *path, guint number,
             const gint32 seamless[2])
{
    Segment segment;

    if (!segment_init(&segment, targets->pixels, path, number))
        return;
    for (int end = 0; end < 2; end++) {
        if (seamless[end])
            segment.ends[end] = (End){END_SEAMLESS};
        else
            join(&segment, targets->pixels, path, number, 2 * end - 1);
    }
    draw_segment(targets, dashes, &segment);
}

static void
draw_path(const Target targets[2], Dashes *dashes, const cairo_path_t *path)
{
    gboolean dashed = isfinite(dashes->left);
    guint n_segments = count_segments(path);
    SxSegmentBatch batch;

    for (guint first = 0; first < n_segments; first += SX_SEGMENT_BATCH_SIZE) {
        guint count = MIN(n_segments - first, SX_SEGMENT_BATCH_SIZE);

        sx_segment_batch_classify(&batch, targets->pixels, targets->setup, path, first, count);

        /* Dashes must be counted all along. */
        if (batch.all_outside && !dashed)
            continue;
        for (guint k = 0; k < count; k++) {
            if (dashed || batch.kinds[k] == SX_SEGMENT_GENERAL)
                draw_general(targets, dashes, path, first + k, &batch.seamless[k]);
            else if (batch.kinds[k] == SX_SEGMENT_SIMPLE)
                sx_column_blender_add(targets->columns, batch.runs[k]);
        }
    }
}

static gboolean
is_polyline(const cairo_path_t *path)
{
    for (int i = SX_POINT_ELEMENTS; i < path->num_data; i += SX_POINT_ELEMENTS) {
        if (path->data[i].header.type != CAIRO_PATH_LINE_TO)
            return FALSE;
    }
    return path->num_data > SX_POINT_ELEMENTS;
}

gboolean
sx_line_rasterizer_stroke(const SxPixels *pixels, const cairo_path_t *path, SxStroke line)
{
    if (!is_polyline(path))
        return FALSE;

    SxColumnBlender columns;
    columns.pixels = sx_pixels_begin(pixels);
    columns.color = sx_color_pack((SxColor){line.color.red, line.color.green, line.color.blue, 1});
    columns.first = (guint32)pixels->top * pixels->stride;
    columns.count = (guint32)(pixels->bottom - pixels->top) * pixels->stride;
    columns.vectors = pixels->vectors;
    columns.n_waiting = 0;

    SxLineSetup setup = {(float)(line.width * pixels->scale), (float)(256 * line.color.alpha),
                         (float)pixels->size[0], (float)pixels->size[1], pixels->stride};
    Target targets[] = {
        {pixels, &columns, setup, FALSE, {pixels->size[0], pixels->size[1]}, {1, pixels->stride}},
        {pixels, &columns, setup, TRUE, {pixels->size[1], pixels->size[0]}, {pixels->stride, 1}},
    };
    Dashes dashes = {{line.dash * pixels->scale, line.gap * pixels->scale},
                     .left = line.dash > 0 ? line.dash * pixels->scale : INFINITY};

    draw_path(targets, &dashes, path);
    sx_column_blender_flush(&columns);
    sx_pixels_end(pixels);
    return TRUE;
}
