#include "portrait/parts/levels.h"

#include "portrait/geometry/plane-output.h"

#include <gsl/gsl_sort_double.h>

#define N_LEVELS 12
#define LEVEL_SAMPLES 1024

/* Values that agree to this share of their size differ only by rounding. */
#define MIN_LEVEL_GAP 1e-12

/* A traced branch within this many pixels of an invariant axis is that axis. */
#define ON_AXIS 0.1
#define AXIS_SAMPLES 512
#define AXIS_REACH 2 /* box widths */

/* The line on which @variable is 0, across the whole plane, if an axis shows that variable. */
static GPtrArray *
straight_axis(const SxPlane *plane, guint variable)
{
    GPtrArray *curves = sx_curves_new();
    gboolean upright = plane->x.coordinate == variable;
    const SxAxis *own = upright ? &plane->x : &plane->y;
    SxRange along = upright ? plane->y.range : plane->x.range;

    if (!own->log && own->range.lo <= 0 && own->range.hi >= 0) {
        GArray *curve = sx_curve_new();
        SxPoint ends[2] = {upright ? (SxPoint){0, along.lo} : (SxPoint){along.lo, 0},
                           upright ? (SxPoint){0, along.hi} : (SxPoint){along.hi, 0}};
        g_ptr_array_add(curves, g_array_append_vals(curve, ends, 2));
    }
    return curves;
}

/* Among quantities that line is a curve, which is followed through the box and beyond. */
static GPtrArray *
projected_axis(SxProjection *projection, guint variable)
{
    SxSystem *system = sx_projection_get_system(projection);
    g_autoptr(GPtrArray) runs = sx_curves_new();

    if (sx_system_get_dimension(system) == 2) {
        SxRange range = sx_system_get_box(system)[1 - variable];
        double reach = AXIS_REACH * (range.hi - range.lo);
        GArray *states = g_array_new(FALSE, FALSE, sizeof(double));

        range = (SxRange){range.lo < 0 ? range.lo - reach : range.lo, range.hi + reach};
        for (guint i = 0; i <= AXIS_SAMPLES; i++) {
            double state[2] = {0, 0};
            state[1 - variable] = range.lo + (range.hi - range.lo) * i / AXIS_SAMPLES;
            g_array_append_vals(states, state, 2);
        }
        g_ptr_array_add(runs, states);
    }
    return sx_curves_from_states(runs, projection);
}

static GPtrArray *
invariant_axis(SxProjection *projection, guint variable)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    if (!sx_system_is_proportional(sx_projection_get_system(projection), variable))
        return sx_curves_new();
    if (plane->x.coordinate == variable || plane->y.coordinate == variable)
        return straight_axis(plane, variable);
    return projected_axis(projection, variable);
}

/* Whether all of @curve that is near the plane lies on @axis. */
static gboolean
lies_on(const GArray *curve, const GPtrArray *axis, const SxPlane *plane)
{
    guint n_on = 0;

    for (guint i = 0; i < curve->len; i++) {
        SxPoint point = g_array_index(curve, SxPoint, i);
        if (sx_curves_distance(axis, plane, point) < ON_AXIS)
            n_on++;
        else if (sx_plane_contains(plane, point))
            return FALSE;
    }
    return n_on > 1;
}

/* Where x' = x·g the axis is known exactly, and only g is traced. */
GPtrArray *
sx_nullcline_trace(SxProjection *projection, guint variable, GCancellable *cancellable)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    SxPlaneOutput rate = {projection, SX_FORMULA_REDUCED_RATES, variable};
    SxRootSearch search = {sx_plane_output_evaluate, &rate};
    g_autoptr(SxTracer) tracer = sx_tracer_new(plane, &search, cancellable);
    GPtrArray *curves = sx_tracer_trace(tracer, 0);
    GPtrArray *axis = invariant_axis(projection, variable);

    for (guint i = curves->len; i-- > 0;)
        if (lies_on(curves->pdata[i], axis, plane))
            g_ptr_array_remove_index(curves, i);
    g_ptr_array_extend_and_steal(curves, axis);
    return curves;
}

static void
nullcline_free(gpointer data)
{
    g_ptr_array_unref(((SxNullcline *)data)->curves);
    g_free(data);
}

GPtrArray *
sx_nullclines_trace(SxProjection *projection, GCancellable *cancellable)
{
    GPtrArray *nullclines = g_ptr_array_new_with_free_func(nullcline_free);

    if (!sx_projection_has_field(projection) ||
        !sx_plane_is_usable(sx_projection_get_plane(projection)))
        return nullclines;

    for (guint v = 0; v < sx_system_get_dimension(sx_projection_get_system(projection)); v++) {
        if (sx_slice_hides(sx_projection_get_slice(projection), v) ||
            sx_system_get_model(sx_projection_get_system(projection))->variables[v].delay)
            continue;

        SxNullcline nullcline = {v, sx_nullcline_trace(projection, v, cancellable)};
        g_ptr_array_add(nullclines, g_memdup2(&nullcline, sizeof nullcline));
    }
    return nullclines;
}

/* Quantiles, so that the bands between curves have about equal areas whatever the function's
 * scale. Each is rounded by less than its band, so that most survive a pan. */
static guint
choose_levels(SxPlaneOutput *contour, double levels[N_LEVELS])
{
    const SxPlane *plane = sx_projection_get_plane(contour->projection);
    SxPoint points[LEVEL_SAMPLES];
    double sorted[LEVEL_SAMPLES];
    guint n_sorted = 0;
    guint count = 0;

    for (guint i = 0; i < LEVEL_SAMPLES; i++)
        points[i] = sx_plane_from_pixel(plane, sx_plane_sample(plane, i, LEVEL_SAMPLES));
    sx_plane_output_evaluate(points, LEVEL_SAMPLES, sorted, contour);
    for (guint i = 0; i < LEVEL_SAMPLES; i++)
        if (isfinite(sorted[i]))
            sorted[n_sorted++] = sorted[i];
    gsl_sort(sorted, 1, n_sorted);

    for (guint k = 0; k < N_LEVELS && n_sorted > 0; k++) {
        double below = sorted[(n_sorted - 1) * k / N_LEVELS];
        double middle = sorted[(n_sorted - 1) * (2 * k + 1) / (2 * N_LEVELS)];
        double above = sorted[(n_sorted - 1) * (k + 1) / N_LEVELS];
        double room = fmin(middle - below, above - middle);

        if (!(room > MIN_LEVEL_GAP * fabs(middle)) || !isnormal(room))
            continue;

        double step = sx_round_step(room);
        levels[count++] = round(middle / step) * step;
    }
    return count;
}

static void
level_free(gpointer data)
{
    g_ptr_array_unref(((SxLevel *)data)->curves);
    g_free(data);
}

GPtrArray *
sx_contours_trace(SxProjection *projection, GCancellable *cancellable)
{
    const SxStudy *study = sx_system_get_study(sx_projection_get_system(projection));
    const SxPlane *plane = sx_projection_get_plane(projection);
    GPtrArray *levels = g_ptr_array_new_with_free_func(level_free);

    if (!sx_plane_is_usable(plane))
        return levels;

    for (guint c = 0; c < study->n_contours; c++) {
        SxPlaneOutput contour = {projection, SX_FORMULA_CONTOURS, c};
        SxRootSearch search = {sx_plane_output_evaluate, &contour};
        g_autoptr(SxTracer) tracer = sx_tracer_new(plane, &search, cancellable);
        double values[N_LEVELS];
        guint count = choose_levels(&contour, values);

        for (guint i = 0; i < count; i++) {
            SxLevel level = {c, values[i], sx_tracer_trace(tracer, values[i])};
            g_ptr_array_add(levels, g_memdup2(&level, sizeof level));
        }
    }
    return levels;
}
