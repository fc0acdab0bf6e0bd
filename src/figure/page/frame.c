#include "figure/page/frame.h"

#include "portrait/geometry/curve.h"
#include "portrait/geometry/iterates.h"

#include <math.h>

/* What lies on the edge but for rounding is inside. In figure units. */
#define EDGE_SLACK 0.05

#define GLOW_RADIUS 11.5

/* More dots than this shrink, so that a strange attractor keeps its fine structure. */
#define FEW_DOTS 100
#define LEAST_DOT_SCALE 0.25
#define RING_WIDTH 1.4
#define JOINING_LINE 0.55 /* between dots, as a share of its usual width */

SxPoint
sx_frame_place(const SxFrame *self, SxPoint point)
{
    return (SxPoint){
        self->area.x + (point.x - self->x.lo) / (self->x.hi - self->x.lo) * self->area.width,
        self->area.y + (self->y.hi - point.y) / (self->y.hi - self->y.lo) * self->area.height,
    };
}

gboolean
sx_frame_direction(const SxFrame *self, SxPoint vector, SxPoint *direction)
{
    double x = vector.x / (self->x.hi - self->x.lo) * self->area.width;
    double y = -vector.y / (self->y.hi - self->y.lo) * self->area.height;
    double length = hypot(x, y);

    *direction = (SxPoint){x / length, y / length};
    return isfinite(length) && length > 0;
}

/* How far inside one of the four sides a point is. */
static double
depth(const SxFrame *self, guint side, SxPoint placed)
{
    switch (side) {
    case 0:
        return placed.x - self->area.x + EDGE_SLACK;
    case 1:
        return self->area.x + self->area.width - placed.x + EDGE_SLACK;
    case 2:
        return placed.y - self->area.y + EDGE_SLACK;
    default:
        return self->area.y + self->area.height - placed.y + EDGE_SLACK;
    }
}

gboolean
sx_frame_holds(const SxFrame *self, SxPoint placed, double inset)
{
    return depth(self, 0, placed) >= inset && depth(self, 1, placed) >= inset &&
           depth(self, 2, placed) >= inset && depth(self, 3, placed) >= inset;
}

/* Measured from the inner point, which keeps its precision however far the other is. */
static SxPoint
crossing(const SxFrame *self, guint side, SxPoint inner, SxPoint outer)
{
    double share = depth(self, side, inner) / (depth(self, side, inner) - depth(self, side, outer));

    return sx_point_between(inner, outer, share);
}

static gboolean
clip_segment(const SxFrame *self, SxPoint ends[2])
{
    SxRect area = self->area;
    SxClipWindow window = {{area.x - EDGE_SLACK, area.y - EDGE_SLACK},
                           {area.x + area.width + EDGE_SLACK, area.y + area.height + EDGE_SLACK}};

    return sx_clip_window_cut(&window, ends);
}

/* Runs of points that are inside are copied whole, and only the rest is clipped. */
static void
trace_curve(const SxFrame *self, const GArray *curve, GPtrArray *trace)
{
    g_autofree SxPoint *placed = g_new(SxPoint, curve->len);
    GArray *stretch = NULL;

    for (guint i = 0; i < curve->len; i++)
        placed[i] = sx_frame_place(self, g_array_index(curve, SxPoint, i));
    if (curve->len == 1 && sx_frame_holds(self, placed[0], 0))
        sx_curves_add_dot(trace, placed[0]);
    for (guint i = 1; i < curve->len; i++) {
        guint first = i;

        while (stretch && i + 1 < curve->len && sx_frame_holds(self, placed[i], 0))
            i++;
        if (i > first)
            g_array_append_vals(stretch, &placed[first], i - first);

        SxPoint ends[2] = {placed[i - 1], placed[i]};

        if (!clip_segment(self, ends)) {
            stretch = NULL;
            continue;
        }
        if (!stretch)
            g_ptr_array_add(trace, stretch = g_array_append_val(sx_curve_new(), ends[0]));
        g_array_append_val(stretch, ends[1]);
        if (!sx_frame_holds(self, placed[i], 0))
            stretch = NULL;
    }
}

GPtrArray *
sx_frame_trace(const SxFrame *self, const GPtrArray *curves)
{
    GPtrArray *trace = sx_curves_new();

    for (guint i = 0; curves && i < curves->len; i++)
        trace_curve(self, curves->pdata[i], trace);
    return trace;
}

gboolean
sx_frame_shows(const SxFrame *self, const GPtrArray *curves)
{
    for (guint i = 0; curves && i < curves->len; i++) {
        const GArray *curve = curves->pdata[i];

        if (curve->len == 1 && sx_frame_shows_points(self, curve))
            return TRUE;
        for (guint k = 1; k < curve->len; k++) {
            SxPoint ends[2] = {sx_frame_place(self, g_array_index(curve, SxPoint, k - 1)),
                               sx_frame_place(self, g_array_index(curve, SxPoint, k))};

            if (clip_segment(self, ends))
                return TRUE;
        }
    }
    return FALSE;
}

gboolean
sx_frame_shows_points(const SxFrame *self, const GArray *points)
{
    for (guint i = 0; i < points->len; i++) {
        if (sx_frame_holds(self, sx_frame_place(self, g_array_index(points, SxPoint, i)), 0))
            return TRUE;
    }
    return FALSE;
}

double
sx_dot_radius(SxStroke line, guint count)
{
    return (1.4 + line.width) * CLAMP(cbrt((double)FEW_DOTS / count), LEAST_DOT_SCALE, 1);
}

void
sx_dots_finish(SxCanvas *canvas, SxStroke line)
{
    if (line.dash > 0)
        sx_canvas_stroke(canvas, (SxStroke){line.color, MIN(line.width, RING_WIDTH)});
    else
        sx_canvas_fill_marks(canvas, line.color);
}

void
sx_trace_stroke(const GPtrArray *trace, SxCanvas *canvas, SxStroke line)
{
    guint n_dots = 0;

    for (guint i = 0; i < trace->len; i++)
        n_dots += ((const GArray *)trace->pdata[i])->len == 1;

    /* Cairo strokes many short paths faster than one long one. */
    for (guint i = 0; i < trace->len; i++) {
        const GArray *stretch = trace->pdata[i];

        if (stretch->len == 1)
            continue;
        sx_canvas_polyline(canvas, (const SxPoint *)stretch->data, stretch->len);
        sx_canvas_stroke(canvas,
                         (SxStroke){line.color, line.width * (n_dots > 0 ? JOINING_LINE : 1),
                                    line.dash, line.gap});
    }
    if (n_dots == 0 || line.width == 0)
        return;

    double radius = sx_dot_radius(line, n_dots);
    for (guint i = 0; i < trace->len; i++) {
        const GArray *stretch = trace->pdata[i];

        if (stretch->len == 1)
            sx_canvas_disc(canvas, g_array_index(stretch, SxPoint, 0), radius, 4);
    }
    sx_dots_finish(canvas, line);
}

void
sx_frame_stroke(const SxFrame *self, SxCanvas *canvas, const GPtrArray *curves, SxStroke line)
{
    g_autoptr(GPtrArray) trace = sx_frame_trace(self, curves);

    sx_trace_stroke(trace, canvas, line);
}

void
sx_frame_rule(const SxFrame *self, SxCanvas *canvas, gboolean upright, double level, SxStroke line)
{
    SxPoint from = {upright ? level : self->x.lo, upright ? self->y.lo : level};
    SxPoint to = {upright ? level : self->x.hi, upright ? self->y.hi : level};

    if (sx_frame_holds(self, sx_frame_place(self, from), 0)) {
        sx_canvas_line(canvas, sx_frame_place(self, from), sx_frame_place(self, to));
        sx_canvas_stroke(canvas, line);
    }
}

void
sx_frame_dots(const SxFrame *self, SxCanvas *canvas, const GArray *points, double radius,
              SxColor color)
{
    for (guint i = 0; points && i < points->len; i++) {
        SxPoint at = sx_frame_place(self, g_array_index(points, SxPoint, i));

        if (sx_frame_holds(self, at, 0))
            sx_canvas_disc(canvas, at, radius, 4);
    }
    sx_canvas_fill_marks(canvas, color);
}

/* One pass of Sutherland and Hodgman's algorithm. It can leave edges of no area along the side. */
static GArray *
clip_polygon(const SxFrame *self, guint side, const GArray *polygon)
{
    GArray *clipped = sx_curve_new();

    for (guint i = 0; i < polygon->len; i++) {
        SxPoint a = g_array_index(polygon, SxPoint, i);
        SxPoint b = g_array_index(polygon, SxPoint, (i + 1) % polygon->len);
        gboolean a_inside = depth(self, side, a) >= 0;

        if (a_inside)
            g_array_append_val(clipped, a);
        if (a_inside != (depth(self, side, b) >= 0)) {
            SxPoint cut = a_inside ? crossing(self, side, a, b) : crossing(self, side, b, a);

            if (sx_point_is_finite(cut))
                g_array_append_val(clipped, cut);
        }
    }
    return clipped;
}

void
sx_frame_fill(const SxFrame *self, SxCanvas *canvas, const GPtrArray *outline, SxColor color)
{
    for (guint i = 0; outline && i < outline->len; i++) {
        g_autoptr(GArray) polygon = g_array_copy(outline->pdata[i]);
        SxPoint *points = (SxPoint *)polygon->data;

        for (guint k = 0; k < polygon->len; k++)
            points[k] = sx_frame_place(self, points[k]);
        for (guint side = 0; side < 4; side++) {
            g_autoptr(GArray) before = polygon;
            polygon = clip_polygon(self, side, before);
        }
        sx_canvas_polygon(canvas, (const SxPoint *)polygon->data, polygon->len);
    }
    sx_canvas_fill(canvas, color);
}

gboolean
sx_frame_meets(const SxFrame *self, const GPtrArray *outline)
{
    SxPoint centre = {(self->x.lo + self->x.hi) / 2, (self->y.lo + self->y.hi) / 2};
    gboolean enclosed = FALSE;

    /* If no edge is in view, a ray from the centre decides: count the edges to its left. */
    for (guint i = 0; outline && i < outline->len; i++) {
        const GArray *polygon = outline->pdata[i];

        for (guint k = 0; k < polygon->len; k++) {
            SxPoint a = g_array_index(polygon, SxPoint, k);
            SxPoint b = g_array_index(polygon, SxPoint, (k + 1) % polygon->len);

            if ((a.y > centre.y) != (b.y > centre.y) &&
                a.x + (centre.y - a.y) / (b.y - a.y) * (b.x - a.x) < centre.x)
                enclosed = !enclosed;
        }
    }
    return enclosed || sx_frame_shows(self, outline);
}

void
sx_frame_glow_curves(const SxFrame *self, SxCanvas *canvas, const GPtrArray *curves, double width,
                     SxColor color)
{
    if (color.alpha > 0)
        sx_frame_stroke(self, canvas, curves, (SxStroke){color, width});
}

void
sx_frame_glow_point(const SxFrame *self, SxCanvas *canvas, SxPoint point, SxColor color)
{
    SxPoint at = sx_frame_place(self, point);

    if (color.alpha > 0 && sx_frame_holds(self, at, 0)) {
        sx_canvas_disc(canvas, at, GLOW_RADIUS, 4);
        sx_canvas_fill(canvas, color);
    }
}
