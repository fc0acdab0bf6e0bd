/* Distance-based smoothing: a pixel is covered by how near its centre is to the nearest segment.
 * Where lines come within a pixel of each other, their edges do not add up as areas would. */
#include "figure/stroker.h"

#include <math.h>

/* A move or a line takes this many elements of a path. */
#define POINT_ELEMENTS 2

/* Segments whose directions have at least this cosine meet without a join. */
#define STRAIGHT_ON 0.97

struct SxStroker {
    SxPixels pixels;

    /* The stroke so far, so that a pixel is blended once however often it is passed. */
    guint8 *coverage;
    guint32 *touched;
    gsize n_touched;
};

typedef enum {
    END_SEAMLESS, /* the next segment takes over at the next column of pixels */
    END_ROUND,
    END_FLAT,
} End;

/* In pixels. */
typedef struct {
    SxPoint from;
    SxPoint direction;
    double length;
    End ends[2];
} Segment;

/* A segment turned so that it runs to the right, no steeper than the diagonal. */
typedef struct {
    Segment segment;
    double width;
    int size[2];
    int stride[2];
} Run;

/* Where the pattern of dashes has got to. */
typedef struct {
    double lengths[2]; /* of a dash and of a gap */
    gboolean in_gap;
    double left;
} Dashes;

SxStroker *
sx_stroker_new(const SxPixels *pixels)
{
    return g_memdup2(&(SxStroker){*pixels}, sizeof(SxStroker));
}

void
sx_stroker_free(SxStroker *self)
{
    g_free(self->coverage);
    g_free(self->touched);
    g_free(self);
}

/* The first pixel whose centre is not before @coordinate, kept from 0 to @size. */
static int
pixel_from(double coordinate, int size)
{
    return (int)CLAMP(coordinate + 0.5, 0, size);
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

static Run
run_of(const SxPixels *pixels, Segment s, double width)
{
    Run run = {s, width, {pixels->size[0], pixels->size[1]}, {1, pixels->stride}};

    if (is_steep(&s)) {
        s.from = (SxPoint){s.from.y, s.from.x};
        s.direction = (SxPoint){s.direction.y, s.direction.x};
        run = (Run){s, width, {pixels->size[1], pixels->size[0]}, {pixels->stride, 1}};
    }
    if (s.direction.x < 0)
        run.segment = (Segment){point_along(&s, s.length),
                                {-s.direction.x, -s.direction.y},
                                s.length,
                                {s.ends[1], s.ends[0]}};
    return run;
}

/* How much of a pixel near an end is covered. */
static double
coverage_near_end(const Run *run, SxPoint offset)
{
    const Segment *s = &run->segment;
    double along = offset.x * s->direction.x + offset.y * s->direction.y;
    double across = offset.x * s->direction.y - offset.y * s->direction.x;
    double beyond[] = {-along, along - s->length};
    double share = 1;

    for (int i = 0; i < 2; i++) {
        if (s->ends[i] == END_ROUND && beyond[i] > 0)
            across = sqrt(across * across + beyond[i] * beyond[i]);
        else if (s->ends[i] == END_FLAT)
            share = MIN(share, MAX(0.5 - beyond[i], 0));
    }
    return share * MIN(run->width / 2 + 0.5 - fabs(across), MIN(run->width, 1));
}

static void
cover_run(SxStroker *self, const Run *run)
{
    const Segment *s = &run->segment;
    double reach = run->width / 2 + 0.5;
    double most = MIN(run->width, 1);
    double thickness = reach / s->direction.x;
    double slope = s->direction.y / s->direction.x;
    double to = point_along(s, s->length).x;
    double before = s->ends[0] == END_SEAMLESS ? 0 : reach + 0.5;
    double after = s->ends[1] == END_SEAMLESS ? 0 : reach + 0.5;
    int plain[] = {pixel_from(s->from.x + before, run->size[0]),
                   pixel_from(to - after, run->size[0])};
    int end = pixel_from(to + after, run->size[0]);

    /* Copies, since a write of coverage could otherwise change anything. */
    const Run own = *run;
    guint8 *coverage = self->coverage;
    guint32 *touched = self->touched + self->n_touched;

    for (int u = pixel_from(s->from.x - before, own.size[0]); u < end; u++) {
        double du = u + 0.5 - own.segment.from.x;
        double centre = own.segment.from.y + slope * du;
        int top = pixel_from(centre + thickness, own.size[1]);

        for (int v = pixel_from(centre - thickness, own.size[1]); v < top; v++) {
            double share = u >= plain[0] && u < plain[1]
                               ? MIN(reach - fabs(v + 0.5 - centre) * own.segment.direction.x, most)
                               : coverage_near_end(run, (SxPoint){du, v + 0.5 - s->from.y});
            int covered = (int)(255 * share);
            guint32 index = u * own.stride[0] + v * own.stride[1];
            int known = coverage[index];

            /* Without a branch, which could not be predicted. */
            *touched = index;
            touched += (known == 0) & (covered > 0);
            coverage[index] = (guint8)MAX(known, covered);
        }
    }
    self->n_touched = touched - self->touched;
}

static void
cover_segment(SxStroker *self, const Segment *segment, double width, Dashes *dashes)
{
    for (double done = 0; done < segment->length;) {
        gboolean last = dashes->left >= segment->length - done;
        Segment piece = {
            point_along(segment, done),
            segment->direction,
            last ? segment->length - done : dashes->left,
            {done > 0 ? END_FLAT : segment->ends[0], last ? segment->ends[1] : END_FLAT}};

        if (!dashes->in_gap) {
            Run run = run_of(&self->pixels, piece, width);
            cover_run(self, &run);
        }
        dashes->left -= piece.length;
        if (last)
            return;
        done += piece.length;
        dashes->in_gap = !dashes->in_gap;
        dashes->left = dashes->lengths[dashes->in_gap];
    }
}

static End
join_between(const Segment *a, const Segment *b)
{
    double cosine = a->direction.x * b->direction.x + a->direction.y * b->direction.y;

    return cosine >= STRAIGHT_ON && is_steep(a) == is_steep(b) ? END_SEAMLESS : END_ROUND;
}

static void
cover_path(SxStroker *self, const cairo_path_t *path, SxStroke line)
{
    double scale = self->pixels.scale;
    Dashes dashes = {{line.dash * scale, line.gap * scale},
                     .left = line.dash > 0 ? line.dash * scale : INFINITY};
    SxPoint from = sx_pixels_place(&self->pixels, &path->data[1]);
    Segment waiting = {0};

    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        SxPoint to = sx_pixels_place(&self->pixels, &path->data[i + 1]);
        double length = sx_point_distance(from, to);
        Segment next = {from,
                        {(to.x - from.x) / length, (to.y - from.y) / length},
                        length,
                        {END_FLAT, END_FLAT}};

        from = to;
        if (length == 0 || !isfinite(length))
            continue;
        if (waiting.length > 0)
            waiting.ends[1] = next.ends[0] = join_between(&waiting, &next);
        cover_segment(self, &waiting, line.width * scale, &dashes);
        waiting = next;
    }
    cover_segment(self, &waiting, line.width * scale, &dashes);
}

static void
blend(SxStroker *self, SxColor color)
{
    guint32 source = sx_color_pack((SxColor){color.red, color.green, color.blue, 1});
    guint32 opacity = (guint32)lround(color.alpha * 256 * 256 / 255);
    guint32 *pixels = sx_pixels_begin(&self->pixels);
    guint8 *coverage = self->coverage;
    const guint32 *touched = self->touched;

    for (gsize i = self->n_touched; i > 0; i--) {
        guint32 index = touched[i - 1];

        pixels[index] =
            sx_packed_mix(pixels[index], source, (coverage[index] * opacity + 128) >> 8);
        coverage[index] = 0;
    }
    self->n_touched = 0;
    sx_pixels_end(&self->pixels);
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
sx_stroker_stroke(SxStroker *self, const cairo_path_t *path, SxStroke line)
{
    gsize area = (gsize)self->pixels.stride * self->pixels.size[1];

    if (!is_polyline(path))
        return FALSE;

    /* Only the pages that get used cost memory. */
    if (!self->coverage && !self->touched) {
        self->coverage = g_try_new0(guint8, area);
        self->touched = g_try_new(guint32, area + 1);
    }
    if (!self->coverage || !self->touched)
        return FALSE;
    cover_path(self, path, line);
    blend(self, line.color);
    return TRUE;
}
