/* Wu's lines, for any width: each segment is blended in, a column of pixels at a time, by how much
 * of each it covers. Where a translucent line crosses itself it comes out darker. */
#include "figure/stroker.h"

#include "figure/columns.h"

#include <math.h>

/* A move or a line takes this many elements of a path. */
#define POINT_ELEMENTS 2

#define SHORTEST 1e-9 /* pixels */

/* Segments whose directions have at least this cosine meet without a join. */
#define STRAIGHT_ON 0.97

/* So do those of a jagged line, in pixels, where no join could be seen. */
#define JAGGED_WIDTH 1.6
#define JAGGED_LENGTH 6.0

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
    SxColumns *columns;
    int size[2];
    int stride[2];
    double opacity; /* out of 256 */
    double width;
} Pen;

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
draw_columns_with_care(const Pen *pen, const Segment *s, int first, int end)
{
    double thickness = (pen->width / 2 + 0.5) / s->direction.x;

    for (int u = first; u < end; u++) {
        double centre = s->from.y + s->direction.y / s->direction.x * (u + 0.5 - s->from.x);
        int top = pixel_from(centre + thickness, pen->size[1]);

        for (int v = pixel_from(centre - thickness, pen->size[1]); v < top; v++) {
            guint32 index = (guint32)u * pen->stride[0] + (guint32)v * pen->stride[1];
            if (!sx_columns_owns(pen->columns, index))
                continue;

            guint32 *pixel = &pen->columns->pixels[index];
            double covered = coverage_at(s, (SxPoint){u + 0.5, v + 0.5}, pen->width);
            *pixel =
                sx_packed_mix(*pixel, pen->columns->color, (guint32)(covered * pen->opacity + 0.5));
        }
    }
}

/* From the point @from of a line that runs to the right, no steeper than 45°. One that is no
 * wider than a pixel shares each column out between two. FALSE near the edge of the image. */
static inline gboolean
draw_columns(const Pen *pen, SxPoint from, SxPoint direction, int first, int end)
{
    double stretching = 1 / direction.x;
    double slope = direction.y * stretching;
    double height = pen->width > 1 ? pen->width * stretching : 1;
    double low = from.y + slope * (first + 0.5 - from.x) - height / 2;
    double last_low = low + slope * (end - first);
    double highest = MIN(pen->size[1], G_MAXINT16) - height - SX_COLUMNS_OVERREACH;

    if (low < 1 || last_low < 1 || low > highest || last_low > highest)
        return FALSE;
    sx_columns_add(
        pen->columns,
        (SxStretch){
            .start = first * pen->stride[0],
            .along = pen->stride[0],
            .across = pen->stride[1],
            .count = end - first,
            .edge = (guint32)(low * SX_COLUMNS_ONE),
            .rise = (gint32)(slope * SX_COLUMNS_ONE),
            .extent = (gint32)(height * SX_COLUMNS_ONE),
            .opacity = (gint32)(pen->opacity * (pen->width > 1 ? 1 : pen->width * stretching)),
        });
    return TRUE;
}

/* It must run to the right, and no steeper than 45°. */
static void
draw_run(const Pen *pen, const Segment *s)
{
    double to = point_along(s, s->length).x;
    double before = s->ends[0].kind == END_SEAMLESS ? 0 : pen->width / 2 + 0.5;
    double after = s->ends[1].kind == END_SEAMLESS ? 0 : pen->width / 2 + 0.5;
    int end = pixel_from(to + after, pen->size[0]);
    int plain = MIN(pixel_from(s->from.x + before, pen->size[0]), end);
    int plain_end = MAX(pixel_from(to - after, pen->size[0]), plain);

    if (before > 0)
        draw_columns_with_care(pen, s, pixel_from(s->from.x - before, pen->size[0]), plain);
    if (!draw_columns(pen, s->from, s->direction, plain, plain_end))
        draw_columns_with_care(pen, s, plain, plain_end);
    if (after > 0)
        draw_columns_with_care(pen, s, plain_end, end);
}

/* Whether a line between these heights passes by the rows that are being drawn. */
static inline gboolean
passes_by(const Pen *pen, double from, double to)
{
    double reach = pen->width + SX_COLUMNS_OVERREACH;

    return sx_pixels_side(pen->pixels, from, reach) * sx_pixels_side(pen->pixels, to, reach) > 0;
}

/* A steep segment is drawn with the second pen, whose image lies on its side. */
static void
draw_solid(const Pen pens[2], const Segment *s)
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
    draw_run(&pens[steep], &run);
}

/* The short way, for nearly all segments of an orbit. FALSE if it cannot be taken. */
static inline gboolean
draw_seamless(const Pen pens[2], const Segment *s)
{
    gboolean steep = is_steep(s);
    const Pen *pen = &pens[steep];
    double from[] = {s->from.x, s->from.y};
    double direction[] = {s->direction.x, s->direction.y};
    double sign = copysign(1, direction[steep]);
    int first = pixel_from(from[steep], pen->size[0]);
    int last = pixel_from(from[steep] + s->length * direction[steep], pen->size[0]);

    return s->ends[0].kind == END_SEAMLESS && s->ends[1].kind == END_SEAMLESS &&
           draw_columns(pen, (SxPoint){from[steep], from[!steep]},
                        (SxPoint){sign * direction[steep], sign * direction[!steep]},
                        MIN(first, last), MAX(first, last));
}

static void
draw_segment(const Pen pens[2], Dashes *dashes, const Segment *segment)
{
    static const End flat = {END_FLAT};

    if (segment->length > 0 && isinf(dashes->left)) {
        draw_solid(pens, segment);
        return;
    }
    for (double done = 0; done < segment->length;) {
        gboolean last = dashes->left >= segment->length - done;
        Segment piece = {point_along(segment, done),
                         segment->direction,
                         last ? segment->length - done : dashes->left,
                         {done > 0 ? flat : segment->ends[0], last ? segment->ends[1] : flat}};

        if (!dashes->in_gap && !passes_by(pens, piece.from.y, point_along(&piece, piece.length).y))
            draw_solid(pens, &piece);
        dashes->left -= piece.length;
        if (last)
            return;
        done += piece.length;
        dashes->in_gap = !dashes->in_gap;
        dashes->left = dashes->lengths[dashes->in_gap];
    }
}

/* With flat ends. FALSE if it has no direction. */
static inline gboolean
segment_init(Segment *self, SxPoint from, SxPoint to)
{
    double length = sx_point_distance(from, to);
    double unit = 1 / length;

    self->from = from;
    self->direction = (SxPoint){(to.x - from.x) * unit, (to.y - from.y) * unit};
    self->length = length;
    self->ends[0].kind = self->ends[1].kind = END_FLAT;
    return length > SHORTEST && isfinite(length);
}

/* The bisector shares the pixels of a join out, so that none is blended twice. */
static void
join(Segment *a, Segment *b, double width)
{
    SxPoint onward = {a->direction.x + b->direction.x, a->direction.y + b->direction.y};
    gboolean straight = dot(a->direction, b->direction) >= STRAIGHT_ON;
    gboolean jagged = (width < JAGGED_WIDTH) & (MIN(a->length, b->length) < JAGGED_LENGTH);
    gboolean seamless = jagged | (straight & (is_steep(a) == is_steep(b)));

    a->ends[1] = (End){seamless ? END_SEAMLESS : END_ROUND, onward};
    b->ends[0] = (End){a->ends[1].kind, {-onward.x, -onward.y}};
}

static gboolean
is_polyline(const cairo_path_t *path)
{
    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        if (path->data[i].header.type != CAIRO_PATH_LINE_TO)
            return FALSE;
    }
    return path->num_data > POINT_ELEMENTS;
}

gboolean
sx_stroker_stroke(const SxPixels *pixels, const cairo_path_t *path, SxStroke line)
{
    if (!is_polyline(path))
        return FALSE;

    SxColumns columns;
    columns.pixels = sx_pixels_begin(pixels);
    columns.color = sx_color_pack((SxColor){line.color.red, line.color.green, line.color.blue, 1});
    columns.first = (guint32)pixels->top * pixels->stride;
    columns.count = (guint32)(pixels->bottom - pixels->top) * pixels->stride;
    columns.vectors = pixels->vectors;
    columns.n_waiting = 0;

    double opacity = 256 * line.color.alpha;
    double width = line.width * pixels->scale;
    Pen pens[] = {
        {pixels, &columns, {pixels->size[0], pixels->size[1]}, {1, pixels->stride}, opacity, width},
        {pixels, &columns, {pixels->size[1], pixels->size[0]}, {pixels->stride, 1}, opacity, width},
    };
    Dashes dashes = {{line.dash * pixels->scale, line.gap * pixels->scale},
                     .left = line.dash > 0 ? line.dash * pixels->scale : INFINITY};
    SxPoint from = sx_pixels_place(pixels, &path->data[1]);
    Segment turns[2];
    Segment *waiting = NULL;

    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        SxPoint to = sx_pixels_place(pixels, &path->data[i + 1]);
        Segment *next = &turns[waiting == turns];

        /* Dashes must be counted all along. */
        gboolean skipped = !(line.dash > 0) && passes_by(pens, from.y, to.y);
        gboolean usable = !skipped && segment_init(next, from, to);

        from = to;
        if (skipped && waiting)
            draw_segment(pens, &dashes, g_steal_pointer(&waiting));
        if (!usable)
            continue;
        if (waiting) {
            join(waiting, next, width);
            if (line.dash > 0 || !draw_seamless(pens, waiting))
                draw_segment(pens, &dashes, waiting);
        }
        waiting = next;
    }
    if (waiting)
        draw_segment(pens, &dashes, waiting);
    sx_columns_flush(&columns);
    sx_pixels_end(pixels);
    return TRUE;
}
