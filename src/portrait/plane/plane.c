#include "portrait/plane/plane.h"

#include <float.h>

/* Beyond this many pixels along a side, features are spaced more widely. */
#define LARGEST_SIDE 4096.0

/* A lattice's step changes only in these fractions of an octave. */
#define STEPS_PER_OCTAVE 8

SxPoint
sx_plane_scale(const SxPlane *self)
{
    return (SxPoint){self->width / (self->x.range.hi - self->x.range.lo),
                     -self->height / (self->y.range.hi - self->y.range.lo)};
}

SxPoint
sx_plane_to_pixel(const SxPlane *self, SxPoint point)
{
    SxPoint scale = sx_plane_scale(self);

    return (SxPoint){(point.x - self->x.range.lo) * scale.x,
                     (point.y - self->y.range.hi) * scale.y};
}

SxPoint
sx_plane_from_pixel(const SxPlane *self, SxPoint pixel)
{
    SxRange x = self->x.range;
    SxRange y = self->y.range;

    return (SxPoint){x.lo + pixel.x / self->width * (x.hi - x.lo),
                     y.hi - pixel.y / self->height * (y.hi - y.lo)};
}

void
sx_plane_from_pixels(const SxPlane *self, SxPoint *points, guint count)
{
    SxPoint corner = {self->x.range.lo, self->y.range.hi};
    SxPoint scale = sx_plane_scale(self);
    SxPoint unit = {1 / scale.x, 1 / scale.y};

    for (guint i = 0; i < count; i++)
        points[i] = (SxPoint){corner.x + points[i].x * unit.x, corner.y + points[i].y * unit.y};
}

static gboolean
axis_is_usable(const SxAxis *axis, double pixels)
{
    double span = axis->range.hi - axis->range.lo;
    double size = fmax(fabs(axis->range.lo), fabs(axis->range.hi));

    return pixels >= 1 && isfinite(4 * span) && isfinite(4 * size) && isfinite(pixels / span) &&
           span / pixels > size * DBL_EPSILON;
}

gboolean
sx_plane_is_usable(const SxPlane *self)
{
    return axis_is_usable(&self->x, self->width) && axis_is_usable(&self->y, self->height);
}

gboolean
sx_plane_contains(const SxPlane *self, SxPoint point)
{
    return point.x >= self->x.range.lo && point.x <= self->x.range.hi &&
           point.y >= self->y.range.lo && point.y <= self->y.range.hi;
}

gboolean
sx_plane_same_axes(const SxPlane *a, const SxPlane *b)
{
    return a->x.coordinate == b->x.coordinate && a->y.coordinate == b->y.coordinate &&
           !a->x.log == !b->x.log && !a->y.log == !b->y.log;
}

gboolean
sx_axis_translate(SxAxis *axis, const SxDocument *from, const SxDocument *to)
{
    if (axis->coordinate == SX_COORDINATE_TIME)
        return TRUE;

    int found =
        sx_document_find_coordinate(to, sx_model_coordinate_name(&from->model, axis->coordinate));
    if (found >= 0)
        axis->coordinate = found;
    return found >= 0;
}

gboolean
sx_plane_translate(SxPlane *self, const SxDocument *from, const SxDocument *to)
{
    SxPlane plane = *self;

    if (!sx_axis_translate(&plane.x, from, to) || !sx_axis_translate(&plane.y, from, to))
        return FALSE;
    *self = plane;
    return TRUE;
}

/* A plane that is not even a number must equal itself, or its portrait would never be done. */
static gboolean
same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static gboolean
same_range(SxRange a, SxRange b)
{
    return same_number(a.lo, b.lo) && same_number(a.hi, b.hi);
}

gboolean
sx_plane_same_ranges(const SxPlane *a, const SxPlane *b)
{
    return same_range(a->x.range, b->x.range) && same_range(a->y.range, b->y.range);
}

gboolean
sx_plane_equal(const SxPlane *a, const SxPlane *b)
{
    return sx_plane_same_axes(a, b) && same_number(a->width, b->width) &&
           same_number(a->height, b->height) && sx_plane_same_ranges(a, b);
}

SxPoint
sx_plane_sample(const SxPlane *self, guint index, guint count)
{
    return (SxPoint){self->width * (index + 0.5) / count,
                     self->height * fmod((index + 0.5) * G_SQRT2, 1)};
}

double
sx_plane_spacing(const SxPlane *self, double pixels)
{
    return pixels * fmax(1, fmax(self->width, self->height) / LARGEST_SIDE);
}

static double
steady_step(double length)
{
    return exp2(round(STEPS_PER_OCTAVE * log2(length)) / STEPS_PER_OCTAVE);
}

SxPoint
sx_plane_lattice_step(const SxPlane *self, double pixels)
{
    SxPoint scale = sx_plane_scale(self);
    double spacing = sx_plane_spacing(self, pixels);

    return (SxPoint){steady_step(spacing / scale.x), steady_step(spacing / -scale.y)};
}

double
sx_round_step(double length)
{
    double power = pow(10, floor(log10(length)));

    if (length >= 5 * power)
        return 5 * power;
    return length >= 2 * power ? 2 * power : power;
}
