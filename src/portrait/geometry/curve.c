#include "portrait/geometry/curve.h"

#include "portrait/geometry/pen.h"
#include "portrait/geometry/retracing.h"

/* Curves reach this share of the plane beyond each edge, so that a pan shows no bare strip. */
#define MARGIN 0.25

/* An arc is judged by the bends at the inner ends of this many equal parts. */
#define PARTS (SX_LANE_BLOCK - 1)

/* Rounding makes an orbit rough at the deepest zooms; these end the attempt to smooth it. */
#define MOST_DEPTH 18
#define MOST_SPLITS_A_STEP 100
#define MOST_SPLITS 40000

typedef struct {
    SxArc arc;
    SxPen pen;
    SxPoint reached; /* by the step before; not finite if this one may begin elsewhere */
    guint splits;
    guint split_limit;
} Plotter;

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

static SxPoint
sample_at(const SxArcSamples *samples, guint index)
{
    return (SxPoint){samples->x[index], samples->y[index]};
}

/* The most that the chord of one part strays, which is an eighth of the second difference. Only
 * its share across the curve counts, unless the curve may turn back. NaN if a sample is lacking. */
static double
measure_stray(const SxArcSamples *samples)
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
is_worth_splitting(const Plotter *self, const SxArcSamples *samples, double stray)
{
    SxPoint pixels[PARTS + 1];
    guint n_finite = 0;

    for (guint k = 0; k <= PARTS; k++) {
        pixels[k] = sample_at(samples, k);
        n_finite += sx_point_is_finite(pixels[k]);
    }
    if (n_finite <= PARTS)
        return n_finite > 0;
    return !sx_pen_is_beyond(&self->pen, pixels, PARTS + 1, 8 * stray);
}

/* A chord strays by the square of its length, which tells how many an arc needs. One that needs
 * very many is split first, since little of it may be in view. A wiggle between the samples is
 * missed, but one step of the solver hardly holds one. */
static void
plot_between(Plotter *self, const SxStep *step, double from, double span, guint depth)
{
    SxArcSamples samples;

    sx_arc_sample(&self->arc, step, from, span / PARTS, PARTS + 1, &samples);

    double stray = measure_stray(&samples);
    double needed = PARTS * sqrt(stray * (1 / SX_PEN_TOLERANCE));

    self->reached = sample_at(&samples, PARTS);
    if (needed < 1) {
        sx_pen_bend_to(&self->pen, self->reached, PARTS * PARTS * stray);
    } else if (needed < SX_ARC_MOST_SAMPLES) {
        guint count = (guint)needed + 1;

        sx_arc_sample(&self->arc, step, from + span / count, span / count, count, &samples);
        for (guint k = 0; k < count; k++)
            sx_pen_bend_to(&self->pen, sample_at(&samples, k), SX_PEN_TOLERANCE);
    } else if (depth < MOST_DEPTH && self->splits < self->split_limit &&
               is_worth_splitting(self, &samples, stray)) {
        self->splits++;
        for (guint k = 0; k < PARTS; k++)
            plot_between(self, step, from + k * span / PARTS, span / PARTS, depth + 1);
    } else {
        for (guint k = 1; k <= PARTS; k++)
            sx_pen_line_to(&self->pen, sample_at(&samples, k));
    }
}

static inline void
plot_step(Plotter *self, const SxStep *step)
{
    if (step->after_jump)
        sx_pen_lift(&self->pen);
    if (step->after_jump || !sx_point_is_finite(self->reached))
        sx_pen_line_to(&self->pen, sx_arc_at(&self->arc, step, 0));
    if (sx_arc_is_straight(&self->arc, step, &self->reached)) {
        sx_pen_line_to(&self->pen, self->reached);
        return;
    }
    self->split_limit = MIN(self->splits + MOST_SPLITS_A_STEP, MOST_SPLITS);
    plot_between(self, step, 0, 1, 0);
}

static void
begin(Plotter *self)
{
    sx_pen_init(&self->pen, self->arc.plane, MARGIN);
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
    g_auto(SxArc) arc = sx_arc_make(projection, model->n_variables);
    Plotter plotter = {arc};
    GPtrArray *by_state = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (guint state = 0; state < model->n_states; state++)
        g_ptr_array_add(by_state, sx_curves_new());
    for (guint i = 0; i < sx_orbit_n_steps(path) && sx_plane_is_usable(arc.plane);) {
        guint state = sx_orbit_get_step(path, i).environment;

        begin(&plotter);
        for (; i < sx_orbit_n_steps(path); i++) {
            SxStep step = sx_orbit_get_step(path, i);
            if (step.environment != state)
                break;
            plot_step(&plotter, &step);
        }
        g_ptr_array_extend_and_steal(by_state->pdata[state], sx_pen_finish(&plotter.pen));
    }
    return by_state;
}

static GPtrArray *
plot_orbit(const SxOrbit *orbit, SxProjection *projection, gboolean may_retrace)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    if (!sx_plane_is_usable(plane))
        return sx_curves_new();

    g_auto(SxArc) arc = sx_arc_make(projection, sx_orbit_get_summary(orbit)->dimension);
    Plotter plotter = {arc};
    guint count =
        may_retrace ? sx_retracing_count_novel_steps(orbit, &arc) : sx_orbit_n_steps(orbit);

    begin(&plotter);
    for (guint i = 0; i < count; i++) {
        SxStep step = sx_orbit_get_step(orbit, i);
        plot_step(&plotter, &step);
    }

    GPtrArray *curves = sx_pen_finish(&plotter.pen);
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

GPtrArray *
sx_curves_from_states(const GPtrArray *states, SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    guint dimension = sx_system_get_dimension(sx_projection_get_system(projection));
    SxPen pen;

    if (!sx_plane_is_usable(plane))
        return sx_curves_new();

    sx_pen_init(&pen, plane, MARGIN);
    for (guint c = 0; c < states->len; c++) {
        const GArray *run = states->pdata[c];
        for (guint i = 0; i + dimension <= run->len; i += dimension) {
            const double *state = &g_array_index(run, double, i);
            sx_pen_line_to(
                &pen, sx_plane_to_pixel(plane, sx_projection_point(projection, 0, state, NULL)));
        }
        sx_pen_lift(&pen);
    }
    return sx_pen_finish(&pen);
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
    SxPen pen;

    sx_pen_init(&pen, plane, MARGIN);
    for (guint i = 0; i <= solution->n_nodes && sx_plane_is_usable(plane); i++) {
        SxPoint point = {read_node(solution, i % solution->n_nodes, &plane->x),
                         read_node(solution, i % solution->n_nodes, &plane->y)};
        sx_pen_line_to(&pen, sx_plane_to_pixel(plane, point));
    }
    return sx_pen_finish(&pen);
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
