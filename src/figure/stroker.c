/* Distance-based smoothing: a pixel is covered by how near its centre is to the nearest segment.
 * Where lines come within a pixel of each other, their edges do not add up as areas would. */
#include "figure/stroker.h"

#include <math.h>

/* Shorter paths are ticks, samples and markers, which need exact corners more than speed. */
#define FEWEST_POINTS 8

/* A move or a line takes this many elements of a path. */
#define POINT_ELEMENTS 2

struct SxStroker {
    cairo_surface_t *surface;
    int size[2];
    int stride; /* in pixels */
    double scale;
    SxPoint origin;

    /* The stroke so far, so that a pixel is blended once however often it is passed. */
    guint8 *coverage;
    guint32 *touched;
    gsize n_touched;
};

/* Coordinates are in pixels, and index 0 is the axis along which the segment runs further. */
typedef struct {
    double from[2];
    double direction[2];
    double length;
    int size[2];
    int stride[2];
    gboolean first;
    gboolean last;
} Segment;

/* A clip whose extents are the whole image passes as none. */
static gboolean
is_unclipped(cairo_t *cr, const SxStroker *self)
{
    SxPoint lo;
    SxPoint hi;

    cairo_clip_extents(cr, &lo.x, &lo.y, &hi.x, &hi.y);
    return (hi.x - lo.x) * self->scale > self->size[0] - 0.5 &&
           (hi.y - lo.y) * self->scale > self->size[1] - 0.5;
}

SxStroker *
sx_stroker_new(cairo_t *cr)
{
    cairo_surface_t *surface = cairo_get_group_target(cr);
    cairo_matrix_t matrix;
    SxPoint scale;
    SxPoint offset;

    if (cairo_status(cr) != CAIRO_STATUS_SUCCESS ||
        cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_IMAGE ||
        cairo_get_operator(cr) != CAIRO_OPERATOR_OVER)
        return NULL;
    cairo_get_matrix(cr, &matrix);
    cairo_surface_get_device_scale(surface, &scale.x, &scale.y);
    cairo_surface_get_device_offset(surface, &offset.x, &offset.y);

    cairo_format_t format = cairo_image_surface_get_format(surface);
    SxStroker stroker = {
        surface,
        {cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface)},
        cairo_image_surface_get_stride(surface) / 4,
        matrix.xx * scale.x,
        {matrix.x0 * scale.x + offset.x, matrix.y0 * scale.y + offset.y},
    };
    if ((format != CAIRO_FORMAT_ARGB32 && format != CAIRO_FORMAT_RGB24) || matrix.xy != 0 ||
        matrix.yx != 0 || matrix.yy * scale.y != stroker.scale || !is_unclipped(cr, &stroker))
        return NULL;
    return g_memdup2(&stroker, sizeof stroker);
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

static double
coverage_at(const Segment *segment, double along, double across, double width)
{
    double beyond = MAX(-along, along - segment->length);
    double distance = beyond > 0 ? sqrt(across * across + beyond * beyond) : fabs(across);
    double covered = MIN(width / 2 + 0.5 - distance, MIN(width, 1));

    if (segment->first && along < 0.5)
        covered = MIN(covered, along + 0.5);
    if (segment->last && along > segment->length - 0.5)
        covered = MIN(covered, segment->length - along + 0.5);
    return covered;
}

static void
cover_segment(SxStroker *self, const Segment *segment, double width)
{
    const double *direction = segment->direction;
    double reach = width / 2 + 0.5;
    double thickness = reach / fabs(direction[0]);
    double slope = direction[1] / direction[0];
    double to = segment->from[0] + segment->length * direction[0];
    int end = pixel_from(MAX(segment->from[0], to) + reach, segment->size[0]);

    for (int u = pixel_from(MIN(segment->from[0], to) - reach, segment->size[0]); u < end; u++) {
        double du = u + 0.5 - segment->from[0];
        double centre = segment->from[1] + slope * du;
        int top = pixel_from(centre + thickness, segment->size[1]);

        for (int v = pixel_from(centre - thickness, segment->size[1]); v < top; v++) {
            double dv = v + 0.5 - segment->from[1];
            int covered = (int)(255 * coverage_at(segment, du * direction[0] + dv * direction[1],
                                                  du * direction[1] - dv * direction[0], width));
            guint32 index = u * segment->stride[0] + v * segment->stride[1];

            if (covered <= self->coverage[index])
                continue;
            if (self->coverage[index] == 0)
                self->touched[self->n_touched++] = index;
            self->coverage[index] = (guint8)covered;
        }
    }
}

static void
blend(SxStroker *self, SxColor color)
{
    guint32 source = sx_color_pack((SxColor){color.red, color.green, color.blue, 1});
    guint32 opacity = (guint32)lround(color.alpha * 256 * 256 / 255);

    cairo_surface_flush(self->surface);

    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(self->surface);
    for (; self->n_touched > 0; self->n_touched--) {
        guint32 index = self->touched[self->n_touched - 1];
        guint32 share = (self->coverage[index] * opacity + 128) >> 8;

        pixels[index] = sx_packed_mix(pixels[index], source, share);
        self->coverage[index] = 0;
    }
    cairo_surface_mark_dirty(self->surface);
}

static gboolean
is_long_polyline(const cairo_path_t *path)
{
    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        if (path->data[i].header.type != CAIRO_PATH_LINE_TO)
            return FALSE;
    }
    return path->num_data >= FEWEST_POINTS * POINT_ELEMENTS;
}

static SxPoint
pixel_of(const SxStroker *self, const cairo_path_data_t *element)
{
    return (SxPoint){self->origin.x + self->scale * element[1].point.x,
                     self->origin.y + self->scale * element[1].point.y};
}

static Segment
segment_between(const SxStroker *self, SxPoint a, SxPoint b)
{
    double length = sx_point_distance(a, b);
    SxPoint d = {(b.x - a.x) / length, (b.y - a.y) / length};

    if (fabs(d.x) >= fabs(d.y))
        return (Segment){
            {a.x, a.y}, {d.x, d.y}, length, {self->size[0], self->size[1]}, {1, self->stride}};
    return (Segment){
        {a.y, a.x}, {d.y, d.x}, length, {self->size[1], self->size[0]}, {self->stride, 1}};
}

gboolean
sx_stroker_stroke(SxStroker *self, const cairo_path_t *path, SxStroke line)
{
    if (line.dash > 0 || !is_long_polyline(path))
        return FALSE;

    /* Only the pages that get used cost memory. */
    if (!self->coverage && !self->touched) {
        self->coverage = g_try_new0(guint8, (gsize)self->stride * self->size[1]);
        self->touched = g_try_new(guint32, (gsize)self->stride * self->size[1]);
    }
    if (!self->coverage || !self->touched)
        return FALSE;

    for (int i = POINT_ELEMENTS; i < path->num_data; i += POINT_ELEMENTS) {
        Segment segment = segment_between(self, pixel_of(self, &path->data[i - POINT_ELEMENTS]),
                                          pixel_of(self, &path->data[i]));

        segment.first = i == POINT_ELEMENTS;
        segment.last = i + POINT_ELEMENTS == path->num_data;
        if (segment.length > 0 && isfinite(segment.length))
            cover_segment(self, &segment, line.width * self->scale);
    }
    blend(self, line.color);
    return TRUE;
}
