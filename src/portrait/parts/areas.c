#include "portrait/parts/parts.h"

#include "portrait/geometry/plane-output.h"
#include "portrait/geometry/shape.h"

/* In pixels: more than the error of a traced boundary. */
#define LEAK_PROBE 0.3

/* A flow that crosses a boundary at a smaller angle than this runs along it. */
#define MIN_LEAK_ANGLE 1e-9

/* A function is rounding noise if a nudge of this many pixels changes it by half or more, at
 * most of these many points. */
#define NUDGE 1e-3
#define NOISE_SAMPLES 64

#define RIM 0.25 /* in pixels */

static SxRegionShape
trace_shape(const SxPlane *plane, SxScalarFunc function, gpointer data, GCancellable *cancellable)
{
    return sx_shape_from_outline(sx_plane_is_usable(plane)
                                     ? sx_trace_outline(plane, function, data, cancellable)
                                     : sx_curves_new(),
                                 plane);
}

/* Returns 0 (a leak) where the region's margin decreases on both sides of the boundary. If it does
 * so on one side only, the boundary is invariant, as an axis is. */
static guint
leak_kind(SxPoint point, SxPoint across, gpointer data)
{
    const SxPlaneOutput *margin = data;
    SxPoint scale = sx_plane_scale(sx_projection_get_plane(margin->projection));
    SxPoint sides[2] = {{point.x - LEAK_PROBE * across.x, point.y - LEAK_PROBE * across.y},
                        {point.x + LEAK_PROBE * across.x, point.y + LEAK_PROBE * across.y}};
    double rates[2];
    double margins[2];
    SxPoint velocity;

    sx_projection_evaluate(margin->projection, SX_FORMULA_REGION_RATES, margin->index, sides, 2,
                           rates);
    if (!(rates[0] < 0 && rates[1] < 0))
        return 1;

    sx_plane_output_evaluate(sides, 2, margins, data);
    sx_projection_velocities(margin->projection, &point, 1, &velocity);

    double slope = fabs(margins[1] - margins[0]) / (2 * LEAK_PROBE);
    double speed = hypot(velocity.x * scale.x, velocity.y * scale.y);
    return -rates[0] > MIN_LEAK_ANGLE * slope * speed ? 0 : 1;
}

GPtrArray *
sx_regions_trace(SxProjection *projection, GCancellable *cancellable)
{
    const SxStudy *study = sx_system_get_study(sx_projection_get_system(projection));
    const SxPlane *plane = sx_projection_get_plane(projection);
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shape_free);

    for (guint r = 0; r < study->n_regions; r++) {
        SxPlaneOutput margin = {projection, SX_FORMULA_REGIONS, r};
        SxRegionShape shape = trace_shape(plane, sx_plane_output_evaluate, &margin, cancellable);

        if (sx_projection_has_field(projection))
            sx_curves_sort(shape.boundary, plane, leak_kind, &margin, &shape.leaks, 1);
        g_ptr_array_add(shapes, g_memdup2(&shape, sizeof shape));
    }
    return shapes;
}

static gboolean
is_zero_to_rounding(SxPlaneOutput output)
{
    const SxPlane *plane = sx_projection_get_plane(output.projection);
    guint n_defined = 0;
    guint n_steady = 0;

    for (guint i = 0; i < NOISE_SAMPLES; i++) {
        SxPoint pixel = sx_plane_sample(plane, i, NOISE_SAMPLES);
        double value = sx_plane_output_at(output, sx_plane_from_pixel(plane, pixel));
        gboolean steady = TRUE;

        /* Noise has few values, so one nudge can hit the same again. */
        for (guint k = 0; k < 8 && steady; k++) {
            pixel = (SxPoint){pixel.x + NUDGE, pixel.y + NUDGE};
            steady = fabs(sx_plane_output_at(output, sx_plane_from_pixel(plane, pixel)) - value) <
                     fabs(value) / 2;
        }
        n_defined += !isnan(value);
        n_steady += steady;
    }
    return n_defined > 0 && n_steady <= n_defined / 16;
}

typedef struct {
    SxPlaneOutput output;
    double sign;
} Signed;

/* This is non-negative exactly where the output has the sign. The tracer samples a little beyond
 * the view, where a candidate such as 1/(x y) changes sign. To ignore that, points are clamped to
 * the view. */
static void
evaluate_signed(const SxPoint *points, guint count, double *values, gpointer data)
{
    Signed *self = data;
    const SxPlane *plane = sx_projection_get_plane(self->output.projection);
    SxPoint lo = sx_plane_from_pixel(plane, (SxPoint){RIM, plane->height - RIM});
    SxPoint hi = sx_plane_from_pixel(plane, (SxPoint){plane->width - RIM, RIM});
    g_autofree SxPoint *inside = g_new(SxPoint, count);

    for (guint i = 0; i < count; i++)
        inside[i] = (SxPoint){CLAMP(points[i].x, lo.x, hi.x), CLAMP(points[i].y, lo.y, hi.y)};
    sx_plane_output_evaluate(inside, count, values, &self->output);
    for (guint i = 0; i < count; i++)
        values[i] = values[i] == 0 ? NAN : self->sign * values[i];
}

SxSigns *
sx_signs_trace(SxProjection *projection, SxFormula formula, guint output, GCancellable *cancellable)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    Signed negative = {{projection, formula, output}, -1};
    Signed positive = {negative.output, 1};
    SxSigns *self = g_new0(SxSigns, 1);

    self->vanishes = sx_plane_is_usable(plane) && is_zero_to_rounding(negative.output);
    if (self->vanishes) {
        self->negative = sx_shape_from_outline(sx_curves_new(), plane);
        self->positive = sx_shape_from_outline(sx_curves_new(), plane);
    } else {
        self->negative = trace_shape(plane, evaluate_signed, &negative, cancellable);
        self->positive = trace_shape(plane, evaluate_signed, &positive, cancellable);
    }
    return self;
}

void
sx_signs_free(SxSigns *self)
{
    sx_shape_clear(&self->negative);
    sx_shape_clear(&self->positive);
    g_free(self);
}
