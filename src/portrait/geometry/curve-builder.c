#include "portrait/geometry/curve-builder.h"

/* In pixels. Shorter moves are ignored. */
#define MIN_MOVE 0.03

GArray *
sx_curve_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(SxPoint));
}

GPtrArray *
sx_curves_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

void
sx_curve_builder_init(SxCurveBuilder *self, const SxPlane *plane, double margin)
{
    *self = (SxCurveBuilder){
        .plane = plane,
        .window.lo = {-margin * plane->width, -margin * plane->height},
        .window.hi = {(1 + margin) * plane->width, (1 + margin) * plane->height},
        .curves = sx_curves_new(),
        .last = {NAN, NAN},
    };
}

static void
keep(SxCurveBuilder *self, SxPoint pixel)
{
    if (self->n_points == self->curve->len)
        g_array_set_size(self->curve, 2 * self->n_points + 8);
    g_array_index(self->curve, SxPoint, self->n_points++) = pixel;
    self->anchor = pixel;
}

static void
end_curve(SxCurveBuilder *self)
{
    if (!self->curve)
        return;
    keep(self, self->tip);
    g_array_set_size(self->curve, self->n_points);
    sx_plane_from_pixels(self->plane, &g_array_index(self->curve, SxPoint, 0), self->n_points);
    self->n_points = 0;
    g_ptr_array_add(self->curves, g_steal_pointer(&self->curve));
}

/* Whether @point is at least @distance from the line through @a and @b, without taking a root. */
static inline gboolean
is_off_line(SxPoint point, SxPoint a, SxPoint b, double distance)
{
    SxPoint along = {b.x - a.x, b.y - a.y};
    double cross = (point.x - a.x) * along.y - (point.y - a.y) * along.x;

    return cross * cross >= distance * distance * (along.x * along.x + along.y * along.y);
}

/* Dropping the tip moves the points dropped before it by no more than it moves the tip. */
static inline void
extend(SxCurveBuilder *self, SxPoint pixel, double deviation)
{
    double error = MAX(self->error, deviation);

    if (is_off_line(self->tip, self->anchor, pixel, SX_CURVE_TOLERANCE - error))
        error = SX_CURVE_TOLERANCE;
    else
        error += sx_point_distance_to_segment(self->tip, self->anchor, pixel);
    if (error >= SX_CURVE_TOLERANCE) {
        keep(self, self->tip);
        error = deviation;
    }
    self->error = error;
    self->tip = pixel;
}

/* Moves @end along the segment toward @other until its coordinate @u lies in [lo, hi]. Setting
 * that coordinate outright keeps the cut exact however far away the ends are. */
static void
pull_in(double *u, double *v, double other_u, double other_v, double lo, double hi)
{
    double edge = CLAMP(*u, lo, hi);

    if (edge == *u)
        return;
    *v = other_v + (edge - other_u) / (*u - other_u) * (*v - other_v);
    *u = edge;
}

gboolean
sx_clip_window_excludes(const SxClipWindow *self, const SxPoint *points, guint count,
                        double clearance)
{
    guint edges = 0xf;

    for (guint i = 0; i < count && edges; i++)
        edges &= (points[i].x < self->lo.x - clearance) |
                 (points[i].x > self->hi.x + clearance) << 1 |
                 (points[i].y < self->lo.y - clearance) << 2 |
                 (points[i].y > self->hi.y + clearance) << 3;
    return edges != 0;
}

gboolean
sx_clip_window_cut(const SxClipWindow *self, SxPoint ends[2])
{
    if (!sx_point_is_finite(ends[0]) || !sx_point_is_finite(ends[1]) ||
        sx_clip_window_excludes(self, ends, 2, 0))
        return FALSE;
    for (guint i = 0; i < 2; i++)
        pull_in(&ends[i].x, &ends[i].y, ends[1 - i].x, ends[1 - i].y, self->lo.x, self->hi.x);
    if (sx_clip_window_excludes(self, ends, 2, 0))
        return FALSE;
    for (guint i = 0; i < 2; i++)
        pull_in(&ends[i].y, &ends[i].x, ends[1 - i].y, ends[1 - i].x, self->lo.y, self->hi.y);
    return sx_point_is_finite(ends[0]) && sx_point_is_finite(ends[1]);
}

/* For a segment that may begin or end a curve. */
static void
cross_to(SxCurveBuilder *self, SxPoint pixel, double deviation)
{
    SxPoint ends[2] = {self->last, pixel};

    if (!sx_clip_window_cut(&self->window, ends)) {
        end_curve(self);
        return;
    }

    if (self->curve) {
        extend(self, ends[1], deviation);
    } else {
        self->curve = sx_curve_new();
        keep(self, ends[0]);
        self->tip = ends[1];
        self->error = deviation;
    }
    if (ends[1].x != pixel.x || ends[1].y != pixel.y)
        end_curve(self);
}

void
sx_curve_builder_arc_to(SxCurveBuilder *self, SxPoint pixel, double deviation)
{
    if (fabs(pixel.x - self->last.x) + fabs(pixel.y - self->last.y) < MIN_MOVE)
        return;
    if (self->curve && pixel.x >= self->window.lo.x && pixel.x <= self->window.hi.x &&
        pixel.y >= self->window.lo.y && pixel.y <= self->window.hi.y)
        extend(self, pixel, deviation);
    else
        cross_to(self, pixel, deviation);
    self->last = pixel;
}

void
sx_curve_builder_line_to(SxCurveBuilder *self, SxPoint pixel)
{
    sx_curve_builder_arc_to(self, pixel, 0);
}

void
sx_curve_builder_break(SxCurveBuilder *self)
{
    end_curve(self);
    self->last = (SxPoint){NAN, NAN};
}

GPtrArray *
sx_curve_builder_finish(SxCurveBuilder *self)
{
    end_curve(self);
    return g_steal_pointer(&self->curves);
}
