#include "portrait/geometry/curve.h"

#include "model/angles.h"
#include "portrait/geometry/iterates.h"
#include "portrait/geometry/step-sampler.h"
#include "portrait/geometry/wrapping.h"

/* Curves reach this share of the plane beyond each edge, so that a pan shows no bare strip. */
#define MARGIN 0.25

/* An arc's curvature is estimated from second differences over this many equal parts. */
#define PARTS (SX_LANE_BLOCK - 1)

/* At the deepest zooms rounding errors make an orbit rough. These limits then end the
 * subdivision. */
#define MAX_DEPTH 18
#define MAX_SPLITS_A_STEP 100
#define MAX_SPLITS 40000

/* For the search for where an orbit begins to retrace itself. */
#define SAME_PLACE 0.25 /* pixels */
#define MAX_FALSE_RETURNS 16
#define MAX_CHECKS 200
#define PHASE_SLACK 0.002 /* of a period */

typedef struct {
    SxStepSampler sampler;
    SxCurveBuilder builder;
    SxPoint reached; /* by the step before; not finite if this one may begin elsewhere */
    guint splits;
    guint split_limit;
} Plotter;

static SxPoint
sample_at(const SxStepSamples *samples, guint index)
{
    return (SxPoint){samples->x[index], samples->y[index]};
}

/* The largest deviation of one part from its chord, which is an eighth of the second difference.
 * Only the component across the curve counts, unless the curve may turn back. NaN if a sample is
 * missing. */
static double
measure_deviation(const SxStepSamples *samples)
{
    const double *x = samples->x, *y = samples->y;
    double most = 0, sum = 0;

#pragma omp simd reduction(max : most) reduction(+ : sum)
    for (guint k = 0; k < PARTS - 1; k++) {
        double chord_x = x[k + 2] - x[k], bend_x = x[k + 2] - 2 * x[k + 1] + x[k];
        double chord_y = y[k + 2] - y[k], bend_y = y[k + 2] - 2 * y[k + 1] + y[k];
        double chord = chord_x * chord_x + chord_y * chord_y;
        double bend = bend_x * bend_x + bend_y * bend_y;
        double cross = bend_x * chord_y - bend_y * chord_x;
        double square = 4 * bend < chord ? cross * cross / chord : bend;

        most = MAX(most, square);
        sum += square;
    }
    return isnan(sum) ? NAN : sqrt(most) / 8;
}

static gboolean
is_worth_splitting(const Plotter *self, const SxStepSamples *samples, double deviation)
{
    SxPoint pixels[PARTS + 1];
    guint n_finite = 0;

    for (guint k = 0; k <= PARTS; k++) {
        pixels[k] = sample_at(samples, k);
        n_finite += sx_point_is_finite(pixels[k]);
    }
    if (n_finite <= PARTS)
        return n_finite > 0;
    return !sx_clip_window_excludes(&self->builder.window, pixels, PARTS + 1, 8 * deviation);
}

/* The deviation from a chord grows with the square of its length, which gives the number of chords
 * that an arc needs. An arc that needs very many is split first, since little of it may be in view.
 * An oscillation between the samples is missed, but one step of the integrator rarely holds one. */
static void
plot_between(Plotter *self, const SxStep *step, double from, double span, guint depth)
{
    SxStepSamples samples;

    sx_step_sampler_sample(&self->sampler, step, from, span / PARTS, PARTS + 1, &samples);

    double deviation = measure_deviation(&samples);
    double needed = PARTS * sqrt(deviation * (1 / SX_CURVE_TOLERANCE));

    self->reached = sample_at(&samples, PARTS);
    if (needed < 1) {
        sx_curve_builder_arc_to(&self->builder, self->reached, PARTS * PARTS * deviation);
    } else if (needed < SX_STEP_MAX_SAMPLES) {
        guint count = (guint)needed + 1;

        sx_step_sampler_sample(&self->sampler, step, from + span / count, span / count, count,
                               &samples);
        for (guint k = 0; k < count; k++)
            sx_curve_builder_arc_to(&self->builder, sample_at(&samples, k), SX_CURVE_TOLERANCE);
    } else if (depth < MAX_DEPTH && self->splits < self->split_limit &&
               is_worth_splitting(self, &samples, deviation)) {
        self->splits++;
        for (guint k = 0; k < PARTS; k++)
            plot_between(self, step, from + k * span / PARTS, span / PARTS, depth + 1);
    } else {
        for (guint k = 1; k <= PARTS; k++)
            sx_curve_builder_line_to(&self->builder, sample_at(&samples, k));
    }
}

static inline void
plot_step(Plotter *self, const SxStep *step)
{
    if (step->after_jump)
        sx_curve_builder_break(&self->builder);
    if (step->after_jump || !sx_point_is_finite(self->reached))
        sx_curve_builder_line_to(&self->builder, sx_step_sampler_at(&self->sampler, step, 0));
    if (sx_step_sampler_is_straight(&self->sampler, step, &self->reached)) {
        sx_curve_builder_line_to(&self->builder, self->reached);
        return;
    }
    self->split_limit = MIN(self->splits + MAX_SPLITS_A_STEP, MAX_SPLITS);
    plot_between(self, step, 0, 1, 0);
}

static SxPoint
get_turns(const SxProjection *projection)
{
    return sx_wrapping_get_turns(sx_projection_get_plane(projection),
                                 sx_system_get_model(sx_projection_get_system(projection)));
}

static void
open_builder(SxCurveBuilder *builder, const SxProjection *projection)
{
    sx_curve_builder_init(builder, sx_projection_get_plane(projection), MARGIN);
    sx_wrapping_open(builder, get_turns(projection));
}

static GPtrArray *
close_builder(SxCurveBuilder *builder, const SxProjection *projection)
{
    return sx_wrapping_repeat(sx_curve_builder_finish(builder), builder->plane,
                              get_turns(projection));
}

static void
begin(Plotter *self)
{
    open_builder(&self->builder, self->sampler.projection);
    self->reached = (SxPoint){NAN, NAN};
}

static void
reverse(GPtrArray *curves)
{
    for (guint c = 0; c < curves->len; c++) {
        GArray *curve = curves->pdata[c];
        SxPoint *first = &g_array_index(curve, SxPoint, 0);

        for (SxPoint *last = first + curve->len - 1; first < last; first++, last--) {
            SxPoint swapped = *first;
            *first = *last;
            *last = swapped;
        }
    }
}

GPtrArray *
sx_curves_by_state(const SxOrbit *path, SxProjection *projection)
{
    const SxModel *model = sx_system_get_model(sx_projection_get_system(projection));
    g_auto(SxStepSampler) sampler = sx_step_sampler_make(projection, model->n_variables);
    Plotter plotter = {sampler};
    GPtrArray *by_state = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (guint state = 0; state < model->n_states; state++)
        g_ptr_array_add(by_state, sx_curves_new());
    for (guint i = 0; i < sx_orbit_n_steps(path) && sx_plane_is_usable(sampler.plane);) {
        guint state = sx_orbit_get_step(path, i).environment;

        begin(&plotter);
        for (; i < sx_orbit_n_steps(path); i++) {
            SxStep step = sx_orbit_get_step(path, i);
            if (step.environment != state)
                break;
            plot_step(&plotter, &step);
        }
        g_ptr_array_extend_and_steal(by_state->pdata[state],
                                     close_builder(&plotter.builder, projection));
    }
    return by_state;
}

typedef struct {
    const SxOrbit *orbit;
    const SxStepSampler *sampler;
    SxPoint end; /* the line through the orbit's end, across its heading */
    SxPoint heading;
} ReturnSearch;

static SxPoint
pixel_at_time(const ReturnSearch *self, double time)
{
    double theta;
    SxStep step = sx_orbit_find_step(self->orbit, time, &theta);

    return sx_step_sampler_at(self->sampler, &step, theta);
}

static double
distance_past_end(const SxStep *step, double theta, gpointer data)
{
    const ReturnSearch *self = data;
    SxPoint pixel = sx_step_sampler_at(self->sampler, step, theta);

    return (pixel.x - self->end.x) * self->heading.x + (pixel.y - self->end.y) * self->heading.y;
}

/* The time since the orbit last passed its own end in the same direction, negative on a backward
 * orbit; 0 if it never did. */
static double
last_period(ReturnSearch *self)
{
    guint n_steps = sx_orbit_n_steps(self->orbit);
    SxStep last = sx_orbit_get_step(self->orbit, n_steps - 1);
    SxPoint before = sx_step_sampler_at(self->sampler, &last, 0.99);
    guint false_returns = 0;

    self->end = sx_step_sampler_at(self->sampler, &last, 1);
    self->heading = (SxPoint){self->end.x - before.x, self->end.y - before.y};

    double later = distance_past_end(&last, 0, self);
    for (guint i = n_steps - 1; i-- > 0 && false_returns < MAX_FALSE_RETURNS;) {
        SxStep step = sx_orbit_get_step(self->orbit, i);
        double earlier = distance_past_end(&step, 0, self);

        if (earlier < 0 && later > 0 && distance_past_end(&step, 1, self) > 0) {
            double theta = sx_step_find_root(&step, distance_past_end, self);
            if (sx_point_distance(sx_step_sampler_at(self->sampler, &step, theta), self->end) <
                SAME_PLACE)
                return last.t1 - sx_step_time(&step, theta);
            false_returns++;
        }
        later = earlier;
    }
    return 0;
}

/* Whether @pixel lies on the orbit at @time, or just ahead or behind, which looks the same. */
static gboolean
repeats(const ReturnSearch *self, SxPoint pixel, double time, double period)
{
    SxPoint twin = pixel_at_time(self, time);

    if (sx_point_distance(pixel, twin) < SAME_PLACE)
        return TRUE;
    for (int side = -1; side <= 1; side += 2) {
        SxPoint beside = pixel_at_time(self, time + side * PHASE_SLACK * period);
        if (sx_point_distance_to_segment(pixel, twin, beside) < SAME_PLACE)
            return TRUE;
    }
    return FALSE;
}

/* The number of steps after which @orbit has closed or settled, and only repeats what they show.
 * Going back from the end, each point is compared with the point of the same phase in the last
 * turn; one turn after the latest that differs is enough. Comparing neighbouring turns instead
 * would cut off a slow spiral. */
static guint
count_distinct_steps(const SxOrbit *orbit, const SxStepSampler *sampler)
{
    ReturnSearch search = {orbit, sampler};
    guint n_steps = sx_orbit_n_steps(orbit);
    double period = last_period(&search);
    double end = sx_orbit_get_step(orbit, n_steps - 1).t1;
    guint stride = 1 + n_steps / MAX_CHECKS;
    guint settled = n_steps - 1;

    if (period == 0)
        return n_steps;
    for (; settled > 0; settled -= MIN(stride, settled)) {
        SxStep step = sx_orbit_get_step(orbit, settled - MIN(stride, settled));
        if (!repeats(&search, sx_step_sampler_at(sampler, &step, 0),
                     end - fmod(end - step.t0, period), period))
            break;
    }

    double settled_at = sx_orbit_get_step(orbit, settled).t0;
    guint count = settled + 1;
    while (count < n_steps && fabs(sx_orbit_get_step(orbit, count).t0 - settled_at) < fabs(period))
        count++;
    return count;
}

static GPtrArray *
plot_orbit(const SxOrbit *orbit, SxProjection *projection, gboolean may_retrace)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    if (!sx_plane_is_usable(plane))
        return sx_curves_new();
    if (sx_system_get_model(sx_projection_get_system(projection))->is_map)
        return sx_iterates_as_curves(orbit, projection);

    g_auto(SxStepSampler) sampler =
        sx_step_sampler_make(projection, sx_orbit_get_summary(orbit)->dimension);
    Plotter plotter = {sampler};
    guint count = may_retrace ? count_distinct_steps(orbit, &sampler) : sx_orbit_n_steps(orbit);

    begin(&plotter);
    for (guint i = 0; i < count; i++) {
        SxStep step = sx_orbit_get_step(orbit, i);
        plot_step(&plotter, &step);
    }

    GPtrArray *curves = close_builder(&plotter.builder, projection);
    if (sx_orbit_get_step(orbit, count - 1).t1 < sx_orbit_get_step(orbit, 0).t0)
        reverse(curves);
    return curves;
}

GPtrArray *
sx_curves_from_orbit(const SxOrbit *orbit, SxProjection *projection)
{
    return plot_orbit(orbit, projection,
                      sx_projection_get_plane(projection)->x.coordinate != SX_COORDINATE_TIME);
}

GPtrArray *
sx_curves_from_path(const SxOrbit *path, SxProjection *projection)
{
    return plot_orbit(path, projection, FALSE);
}

/* The copy of @point that is nearest to the @last one. */
static SxPoint
unwrap(SxPoint point, SxPoint last, const SxProjection *projection)
{
    SxPoint turns = get_turns(projection);

    if (turns.x > 0 && isfinite(last.x))
        point.x = last.x + sx_angle_difference(point.x - last.x, turns.x);
    if (turns.y > 0 && isfinite(last.y))
        point.y = last.y + sx_angle_difference(point.y - last.y, turns.y);
    return point;
}

GPtrArray *
sx_curves_from_states(const GPtrArray *states, SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    guint dimension = sx_system_get_dimension(sx_projection_get_system(projection));
    SxCurveBuilder builder;

    if (!sx_plane_is_usable(plane))
        return sx_curves_new();

    open_builder(&builder, projection);
    for (guint c = 0; c < states->len; c++) {
        const GArray *run = states->pdata[c];
        SxPoint last = {NAN, NAN};
        for (guint i = 0; i + dimension <= run->len; i += dimension) {
            const double *state = &g_array_index(run, double, i);
            last = unwrap(sx_projection_point(projection, 0, state, NULL), last, projection);
            sx_curve_builder_line_to(&builder, sx_plane_to_pixel(plane, last));
        }
        sx_curve_builder_break(&builder);
    }
    return close_builder(&builder, projection);
}

/* The nodes hold the quantities too, at the solution's own value of the parameter. */
static double
read_node(const SxSolution *solution, guint node, const SxAxis *axis)
{
    gsize index = (gsize)node * solution->n_coordinates + axis->coordinate;

    if (axis->coordinate >= solution->n_coordinates)
        return NAN;
    return axis->log ? solution->logs[index] / G_LN10 : solution->coordinates[index];
}

GPtrArray *
sx_curves_from_solution(const SxSolution *solution, SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    SxCurveBuilder builder;

    open_builder(&builder, projection);
    SxPoint last = {NAN, NAN};
    for (guint i = 0; i <= solution->n_nodes && sx_plane_is_usable(plane); i++) {
        SxPoint point = {read_node(solution, i % solution->n_nodes, &plane->x),
                         read_node(solution, i % solution->n_nodes, &plane->y)};
        last = unwrap(point, last, projection);
        if (!sx_solution_is_discrete(solution))
            sx_curve_builder_line_to(&builder, sx_plane_to_pixel(plane, last));
        else if (i > 0 && sx_point_is_finite(point))
            sx_curves_add_dot(builder.curves, point);
    }
    return close_builder(&builder, projection);
}

double
sx_curves_distance(const GPtrArray *curves, const SxPlane *plane, SxPoint point)
{
    SxPoint pixel = sx_plane_to_pixel(plane, point);
    double least = INFINITY;

    for (guint c = 0; c < curves->len; c++) {
        const GArray *curve = curves->pdata[c];
        SxPoint from = {0};

        for (guint i = 0; i < curve->len; i++) {
            SxPoint to = sx_plane_to_pixel(plane, g_array_index(curve, SxPoint, i));
            least = fmin(least, sx_point_distance_to_segment(pixel, i > 0 ? from : to, to));
            from = to;
        }
    }
    return least;
}
