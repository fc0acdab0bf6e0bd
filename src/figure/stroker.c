/* Wu's lines, for any width: each segment is blended in, a column of pixels at a time, by how near
 * their centres are to it. Where a translucent line crosses itself it comes out darker. */
#include "figure/stroker.h"

#include <math.h>

/* A move or a line takes this many elements of a path. */
#define POINT_ELEMENTS 2

/* Segments whose directions have at least this cosine meet without a join. */
#define STRAIGHT_ON 0.97

/* So do those of a jagged line, in pixels, where no join could be seen. */
#define JAGGED_WIDTH 1.6
#define JAGGED_LENGTH 6.0

/* Columns are walked in fixed point, with so many bits after it. */
#define FRACTION_BITS 16
#define ONE (1 << FRACTION_BITS)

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
    guint32 *data;
    int size[2];
    int stride[2];
    guint32 color;
    double opacity; /* out of 256 */
    double width;

    double dashes[2]; /* the lengths of a dash and of a gap */
    gboolean in_gap;
    double left; /* of the one that is being drawn */
} Pen;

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
swapped(SxPoint point)
{
    return (SxPoint){point.y, point.x};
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
            guint32 *pixel = &pen->data[(gsize)u * pen->stride[0] + (gsize)v * pen->stride[1]];
            double covered = coverage_at(s, (SxPoint){u + 0.5, v + 0.5}, pen->width);

            *pixel = sx_packed_mix(*pixel, pen->color, (guint32)(covered * pen->opacity + 0.5));
        }
    }
}

/* Every column has the same number of pixels, so that no branch is mispredicted. */
static void
draw_columns(const Pen *pen, const Segment *s, int first, int end)
{
    double reach = pen->width / 2 + 0.5;
    double thickness = reach / s->direction.x;
    double slope = s->direction.y / s->direction.x;
    double low = s->from.y + slope * (first + 0.5 - s->from.x) - thickness + 0.5;
    double last_low = low + slope * (end - first);
    int count = (int)(2 * thickness) + 1;

    if (MIN(low, last_low) < 1 || MAX(low, last_low) + count + 1 > MIN(pen->size[1], G_MAXINT16)) {
        draw_columns_with_care(pen, s, first, end);
        return;
    }

    const gssize along = pen->stride[0];
    const gssize across = pen->stride[1];
    const guint32 color = pen->color;
    const int rise = (int)(slope * ONE);
    const float most = (float)(MIN(pen->width, 1) * pen->opacity);
    const float fall = (float)(s->direction.x * pen->opacity);
    const float span = (float)(2 * reach * pen->opacity);
    guint32 *column = pen->data + first * along;

    /* The image is larger than the cache, and it is faster to wait for all its lines at once. */
    for (int i = 0, edge = (int)(low * ONE); i < end - first; i++, edge += rise)
        __builtin_prefetch(column + i * along + ((edge >> FRACTION_BITS) + 1) * across, 1);

    for (int u = first, edge = (int)(low * ONE); u < end; u++, edge += rise, column += along) {
        guint32 *pixel = column + (edge >> FRACTION_BITS) * across;
        float depth = (float)(ONE - (edge & (ONE - 1))) * (fall / ONE);

        for (int k = 0; k < count; k++, pixel += across) {
            float share = MIN(MIN(depth, span - depth), most);

            *pixel = sx_packed_mix(*pixel, color, (guint32)(int)((share + fabsf(share) + 1) / 2));
            depth += fall;
        }
    }
}

/* The segment and the image are first turned, so that it runs right and no steeper than 45°. */
static void
draw_solid(Pen pen, Segment s)
{
    if (is_steep(&s)) {
        s = (Segment){swapped(s.from),
                      swapped(s.direction),
                      s.length,
                      {{s.ends[0].kind, swapped(s.ends[0].outward)},
                       {s.ends[1].kind, swapped(s.ends[1].outward)}}};
        pen = (Pen){pen.data,
                    {pen.size[1], pen.size[0]},
                    {pen.stride[1], pen.stride[0]},
                    pen.color,
                    pen.opacity,
                    pen.width};
    }
    if (s.direction.x < 0)
        s = (Segment){point_along(&s, s.length),
                      {-s.direction.x, -s.direction.y},
                      s.length,
                      {s.ends[1], s.ends[0]}};

    double to = point_along(&s, s.length).x;
    double before = s.ends[0].kind == END_SEAMLESS ? 0 : pen.width / 2 + 0.5;
    double after = s.ends[1].kind == END_SEAMLESS ? 0 : pen.width / 2 + 0.5;
    int end = pixel_from(to + after, pen.size[0]);
    int plain = MIN(pixel_from(s.from.x + before, pen.size[0]), end);
    int plain_end = MAX(pixel_from(to - after, pen.size[0]), plain);

    if (before > 0)
        draw_columns_with_care(&pen, &s, pixel_from(s.from.x - before, pen.size[0]), plain);
    if (plain < plain_end)
        draw_columns(&pen, &s, plain, plain_end);
    if (after > 0)
        draw_columns_with_care(&pen, &s, plain_end, end);
}

static void
draw_segment(Pen *pen, const Segment *segment)
{
    static const End flat = {END_FLAT};

    for (double done = 0; done < segment->length;) {
        gboolean last = pen->left >= segment->length - done;
        Segment piece = {point_along(segment, done),
                         segment->direction,
                         last ? segment->length - done : pen->left,
                         {done > 0 ? flat : segment->ends[0], last ? segment->ends[1] : flat}};

        if (!pen->in_gap)
            draw_solid(*pen, piece);
        pen->left -= piece.length;
        if (last)
            return;
        done += piece.length;
        pen->in_gap = !pen->in_gap;
        pen->left = pen->dashes[pen->in_gap];
    }
}

/* The bisector shares the pixels of a join out, so that none is blended twice. */
static void
join(Segment *a, Segment *b, double width)
{
    SxPoint onward = {a->direction.x + b->direction.x, a->direction.y + b->direction.y};
    gboolean seamless = dot(a->direction, b->direction) >= STRAIGHT_ON
                            ? is_steep(a) == is_steep(b)
                            : width < JAGGED_WIDTH && MIN(a->length, b->length) < JAGGED_LENGTH;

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

    Pen pen = {
        sx_pixels_begin(pixels),
        {pixels->size[0], pixels->size[1]},
        {1, pixels->stride},
        sx_color_pack((SxColor){line.color.red, line.color.green, line.color.blue, 1}),
        256 * line.color.alpha,
        line.width * pixels->scale,
        {line.dash * pixels->scale, line.gap * pixels->scale},
        .left = line.dash > 0 ? line.dash * pixels->scale : INFINITY,
    };
    SxPoint from = sx_pixels_place(pixels, &path->data[1]);
    Segment waiting = {0};

    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        SxPoint to = sx_pixels_place(pixels, &path->data[i + 1]);
        double length = sx_point_distance(from, to);
        Segment next = {from,
                        {(to.x - from.x) / length, (to.y - from.y) / length},
                        length,
                        {{END_FLAT}, {END_FLAT}}};

        from = to;
        if (length == 0 || !isfinite(length))
            continue;
        if (waiting.length > 0)
            join(&waiting, &next, pen.width);
        draw_segment(&pen, &waiting);
        waiting = next;
    }
    draw_segment(&pen, &waiting);
    sx_pixels_end(pixels);
    return TRUE;
}
