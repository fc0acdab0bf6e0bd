#include "portrait/geometry/step-sampler.h"

/* One coordinate of the pixel: (f(θ) − origin) · scale, where f is the piece's value. */
typedef struct {
    const SxPiece *piece;
    double origin;
    double scale;
} Reading;

typedef struct {
    Reading readings[2];
    double first;
    double stride;
    SxStepSamples *samples;
} Sampling;

static gboolean
is_direct(const SxAxis *axis, guint dimension)
{
    return axis->coordinate < dimension || (axis->coordinate == SX_COORDINATE_TIME && !axis->log);
}

SxStepSampler
sx_step_sampler_make(SxProjection *projection, guint dimension)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    return (SxStepSampler){
        .projection = projection,
        .plane = plane,
        .scale = sx_plane_scale(plane),
        .vectors = sx_vectors_choose(),
        .direct = is_direct(&plane->x, dimension) && is_direct(&plane->y, dimension),
        .state = g_new(double, dimension),
        .logs = g_new(double, dimension),
    };
}

void
sx_step_sampler_clear(SxStepSampler *self)
{
    g_free(self->state);
    g_free(self->logs);
}

static inline double
read_directly(const SxAxis *axis, const SxStep *step, double theta)
{
    if (axis->coordinate == SX_COORDINATE_TIME)
        return sx_step_time(step, theta);

    const SxPiece *piece = &step->pieces[axis->coordinate];
    return axis->log ? sx_piece_log(piece, theta) / G_LN10 : sx_piece_value(piece, theta);
}

static inline SxPoint
to_pixel(const SxStepSampler *self, SxPoint point)
{
    return (SxPoint){(point.x - self->plane->x.range.lo) * self->scale.x,
                     (point.y - self->plane->y.range.hi) * self->scale.y};
}

SxPoint
sx_step_sampler_at(const SxStepSampler *self, const SxStep *step, double theta)
{
    SxPoint point;

    if (self->direct) {
        point.x = read_directly(&self->plane->x, step, theta);
        point.y = read_directly(&self->plane->y, step, theta);
    } else {
        sx_step_state(step, theta, self->state, self->logs);
        point = sx_projection_point(self->projection, sx_step_time(step, theta), self->state,
                                    self->logs);
    }
    return to_pixel(self, point);
}

SX_KERNEL void
read_lanes(const Sampling *self, Reading reading, double *pixels, guint count)
{
    static const double numbers[SX_STEP_MAX_SAMPLES] = {
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23};
    const SxPiece piece = *reading.piece;
    double first = self->first, stride = self->stride, sign = piece.sign;

    if (piece.sign == 0) {
        SX_EACH_LANE (lane, count) {
            double value = sx_piece_polynomial(&piece, first + numbers[lane] * stride);
            pixels[lane] = (value - reading.origin) * reading.scale;
        }
        return;
    }
    SX_EACH_LANE (lane, count) {
        double value = sx_lane_exp(sx_piece_polynomial(&piece, first + numbers[lane] * stride));
        pixels[lane] = (sign * value - reading.origin) * reading.scale;
    }
}

SX_KERNEL void
sample(const Sampling *self, guint count)
{
    read_lanes(self, self->readings[0], self->samples->x, count);
    read_lanes(self, self->readings[1], self->samples->y, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(sample, const Sampling *);

/* Whether what @axis shows is the value of some piece. */
static inline gboolean
has_piece(const SxAxis *axis, const SxStep *step)
{
    return !axis->log || step->pieces[axis->coordinate].sign > 0;
}

/* That piece, which may be made in @room. */
static inline const SxPiece *
find_piece(const SxAxis *axis, const SxStep *step, SxPiece *room)
{
    if (axis->coordinate == SX_COORDINATE_TIME) {
        *room = (SxPiece){{step->t0, step->t1 - step->t0}};
        return room;
    }

    const SxPiece *piece = &step->pieces[axis->coordinate];
    if (!axis->log)
        return piece;
    for (guint k = 0; k < SX_PIECE_TERMS; k++)
        room->c[k] = piece->c[k] / G_LN10;
    room->sign = 0;
    return room;
}

void
sx_step_sampler_sample(const SxStepSampler *self, const SxStep *step, double first, double stride,
                       guint count, SxStepSamples *samples)
{
    const SxPlane *plane = self->plane;

    if (self->direct && has_piece(&plane->x, step) && has_piece(&plane->y, step)) {
        SxPiece room[2];
        const SxPiece *x = find_piece(&plane->x, step, &room[0]);
        const SxPiece *y = find_piece(&plane->y, step, &room[1]);
        Sampling sampling = {
            {{x, plane->x.range.lo, self->scale.x}, {y, plane->y.range.hi, self->scale.y}},
            first,
            stride,
            samples};
        sample_for[self->vectors](&sampling, count);
        return;
    }
    for (guint k = 0; k < count; k++) {
        SxPoint pixel = sx_step_sampler_at(self, step, first + k * stride);

        samples->x[k] = pixel.x;
        samples->y[k] = pixel.y;
    }
}

static inline gboolean
runs_evenly(const SxAxis *axis, const SxStep *step, double *end)
{
    if (axis->coordinate == SX_COORDINATE_TIME) {
        *end = step->t1;
        return TRUE;
    }

    const SxPiece *piece = &step->pieces[axis->coordinate];
    *end = piece->c[0] + piece->c[1];
    if (axis->log)
        *end /= G_LN10;
    return piece->sign == (axis->log != 0) && sx_piece_is_straight(piece);
}

gboolean
sx_step_sampler_is_straight(const SxStepSampler *self, const SxStep *step, SxPoint *end)
{
    SxPoint point;

    if (!self->direct || !runs_evenly(&self->plane->x, step, &point.x) ||
        !runs_evenly(&self->plane->y, step, &point.y))
        return FALSE;
    *end = to_pixel(self, point);
    return TRUE;
}
