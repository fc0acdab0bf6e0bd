#include "analysis/plane/curve.h"

#include "analysis/plane/pen.h"

/* Curves reach this share of the plane beyond each edge, so that a pan shows no bare strip. */
#define MARGIN 0.25

/* In pixels. If an arc's two inner points together stray this far from its chord, each of its
 * thirds strays about a tenth of a pixel. */
#define MOST_STRAY 1.3
#define RETRACING 0.25

/* A step as short as this has no room for an S, and is straight if its middle strays no more. */
#define SHORT_STEP 12.0
#define MOST_SHORT_STRAY 0.1

/* Rounding makes an orbit rough at the deepest zooms; these end the attempt to smooth it. */
#define MOST_DEPTH 32
#define MOST_SPLITS_A_STEP 400
#define MOST_SPLITS 300000

#define MOST_FALSE_RETURNS 16
#define MOST_RETRACING_CHECKS 200
#define PHASE_SLACK 0.002 /* of a period */

typedef struct {
    SxProjection *projection;
    const SxPlane *plane;
    SxPoint scale;
    const SxOrbit *orbit;
    gboolean direct; /* no axis shows a quantity */
    double *state;
    double *logs;
    SxPen pen;
    SxPoint reached; /* by the step before; not finite if this one may begin elsewhere */
    guint splits;
    guint split_limit;
    SxPoint end; /* the line through the orbit's end, across its heading */
    SxPoint heading;
} Plotter;

typedef struct {
    double theta;
    SxPoint pixel;
} Node;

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

static gboolean
is_direct(const SxAxis *axis, guint dimension)
{
    return axis->coordinate < dimension || (axis->coordinate == SX_COORDINATE_TIME && !axis->log);
}

static inline double
read_directly(const SxAxis *axis, const SxStep *step, double theta)
{
    if (axis->coordinate == SX_COORDINATE_TIME)
        return sx_step_time(step, theta);

    const SxPiece *piece = &step->pieces[axis->coordinate];
    return axis->log ? sx_piece_log(piece, theta) / G_LN10 : sx_piece_value(piece, theta);
}

static SxPoint
pixel_at(const Plotter *self, const SxStep *step, double theta)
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
    return (SxPoint){(point.x - self->plane->x.range.lo) * self->scale.x,
                     (point.y - self->plane->y.range.hi) * self->scale.y};
}

static SxPoint
pixel_at_time(const Plotter *self, double time)
{
    sx_orbit_state_at(self->orbit, time, self->state, self->logs);
    return sx_plane_to_pixel(self->plane,
                             sx_projection_point(self->projection, time, self->state, self->logs));
}

static gboolean
needs_splitting(const Plotter *self, const SxPoint pixels[4])
{
    guint n_finite = 0;

    for (guint i = 0; i < 4; i++)
        n_finite += sx_point_is_finite(pixels[i]);
    if (n_finite < 4)
        return n_finite > 0;

    double stray = sx_point_distance_to_segment(pixels[1], pixels[0], pixels[3]) +
                   sx_point_distance_to_segment(pixels[2], pixels[0], pixels[3]);
    return stray > MOST_STRAY && !sx_pen_is_beyond(&self->pen, pixels, 4, stray);
}

/* Adaptive trisection, which unlike halving also notices an S about the middle. A wiggle that
 * passes through all four points is missed, but one step of the solver hardly holds one. */
static void
plot_between(Plotter *self, const SxStep *step, Node from, Node to, guint depth)
{
    double third = (to.theta - from.theta) / 3;
    Node nodes[4] = {from, {from.theta + third}, {to.theta - third}, to};

    nodes[1].pixel = pixel_at(self, step, nodes[1].theta);
    nodes[2].pixel = pixel_at(self, step, nodes[2].theta);

    SxPoint pixels[4] = {from.pixel, nodes[1].pixel, nodes[2].pixel, to.pixel};
    gboolean split =
        depth < MOST_DEPTH && self->splits < self->split_limit && needs_splitting(self, pixels);
    self->splits += split;
    for (guint i = 1; i < 4; i++) {
        if (split)
            plot_between(self, step, nodes[i - 1], nodes[i], depth + 1);
        else
            sx_pen_line_to(&self->pen, pixels[i]);
    }
}

static gboolean
runs_evenly(const SxAxis *axis, const SxStep *step)
{
    if (axis->coordinate == SX_COORDINATE_TIME)
        return TRUE;

    const SxPiece *piece = &step->pieces[axis->coordinate];
    return !axis->log == !piece->sign && piece->c[2] == 0 && piece->c[3] == 0 && piece->c[4] == 0;
}

static gboolean
looks_straight(const Plotter *self, const SxStep *step, SxPoint from, SxPoint to)
{
    if (self->direct && runs_evenly(&self->plane->x, step) && runs_evenly(&self->plane->y, step))
        return TRUE;

    double length = sx_point_distance(from, to);
    return length < RETRACING ||
           (length < SHORT_STEP &&
            sx_point_distance_to_segment(pixel_at(self, step, 0.5), from, to) < MOST_SHORT_STRAY);
}

static void
plot_step(Plotter *self, const SxStep *step)
{
    Node from = {0, self->reached};
    Node to = {1, pixel_at(self, step, 1)};

    if (step->after_jump)
        sx_pen_lift(&self->pen);
    if (step->after_jump || !sx_point_is_finite(from.pixel)) {
        from.pixel = pixel_at(self, step, 0);
        sx_pen_line_to(&self->pen, from.pixel);
    }
    self->reached = to.pixel;
    self->split_limit = MIN(self->splits + MOST_SPLITS_A_STEP, MOST_SPLITS);
    if (looks_straight(self, step, from.pixel, to.pixel))
        sx_pen_line_to(&self->pen, to.pixel);
    else
        plot_between(self, step, from, to, 0);
}

static double
distance_past_end(const SxStep *step, double theta, gpointer data)
{
    const Plotter *self = data;
    SxPoint pixel = pixel_at(self, step, theta);

    return (pixel.x - self->end.x) * self->heading.x + (pixel.y - self->end.y) * self->heading.y;
}

/* The time since the orbit last passed its own end in the same direction, negative on a backward
 * orbit; 0 if it never did. */
static double
last_period(Plotter *self)
{
    guint n_steps = sx_orbit_n_steps(self->orbit);
    SxStep last = sx_orbit_get_step(self->orbit, n_steps - 1);
    SxPoint before = pixel_at(self, &last, 0.99);
    guint false_returns = 0;

    self->end = pixel_at(self, &last, 1);
    self->heading = (SxPoint){self->end.x - before.x, self->end.y - before.y};

    double later = distance_past_end(&last, 0, self);
    for (guint i = n_steps - 1; i-- > 0 && false_returns < MOST_FALSE_RETURNS;) {
        SxStep step = sx_orbit_get_step(self->orbit, i);
        double earlier = distance_past_end(&step, 0, self);

        if (earlier < 0 && later > 0 && distance_past_end(&step, 1, self) > 0) {
            double theta = sx_step_find_root(&step, distance_past_end, self);
            if (sx_point_distance(pixel_at(self, &step, theta), self->end) < RETRACING)
                return last.t1 - sx_step_time(&step, theta);
            false_returns++;
        }
        later = earlier;
    }
    return 0;
}

/* Whether @pixel lies on the orbit at @time, or just ahead or behind, which looks the same. */
static gboolean
retraces(const Plotter *self, SxPoint pixel, double time, double period)
{
    SxPoint twin = pixel_at_time(self, time);

    if (sx_point_distance(pixel, twin) < RETRACING)
        return TRUE;
    for (int side = -1; side <= 1; side += 2) {
        SxPoint beside = pixel_at_time(self, time + side * PHASE_SLACK * period);
        if (sx_point_distance_to_segment(pixel, twin, beside) < RETRACING)
            return TRUE;
    }
    return FALSE;
}

/* How many steps show the whole orbit. Going back from the end, each point is compared with the
 * point of the same phase in the last turn; one turn after the latest that differs is enough.
 * Comparing neighbouring turns instead would cut off a slow spiral. */
static guint
count_novel_steps(Plotter *self)
{
    guint n_steps = sx_orbit_n_steps(self->orbit);
    double period = last_period(self);
    double end = sx_orbit_get_step(self->orbit, n_steps - 1).t1;
    guint stride = 1 + n_steps / MOST_RETRACING_CHECKS;
    guint settled = n_steps - 1;

    if (period == 0)
        return n_steps;
    for (; settled >= stride; settled -= stride) {
        SxStep step = sx_orbit_get_step(self->orbit, settled - stride);
        if (!retraces(self, pixel_at(self, &step, 0), end - fmod(end - step.t0, period), period))
            break;
    }

    double settled_at = sx_orbit_get_step(self->orbit, settled).t0;
    guint count = settled + 1;
    while (count < n_steps &&
           fabs(sx_orbit_get_step(self->orbit, count).t0 - settled_at) < fabs(period))
        count++;
    return count;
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

/* @scratch has room for two states. */
static Plotter
plotter_for(const SxOrbit *orbit, SxProjection *projection, double *scratch)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    guint dimension = sx_orbit_get_summary(orbit)->dimension;

    return (Plotter){
        .projection = projection,
        .plane = plane,
        .scale = sx_plane_scale(plane),
        .orbit = orbit,
        .direct = is_direct(&plane->x, dimension) && is_direct(&plane->y, dimension),
        .reached = {NAN, NAN},
        .state = scratch,
        .logs = scratch + dimension,
    };
}

GPtrArray *
sx_curves_by_state(const SxOrbit *path, SxProjection *projection)
{
    const SxDocument *document = sx_system_get_document(sx_projection_get_system(projection));
    g_autofree double *scratch = g_new(double, 2 * document->n_variables);
    Plotter plotter = plotter_for(path, projection, scratch);
    GPtrArray *by_state = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (guint state = 0; state < document->n_states; state++)
        g_ptr_array_add(by_state, sx_curves_new());
    for (guint i = 0; i < sx_orbit_n_steps(path) && sx_plane_is_usable(plotter.plane);) {
        guint state = sx_orbit_get_step(path, i).environment;

        sx_pen_init(&plotter.pen, plotter.plane, MARGIN);
        plotter.reached = (SxPoint){NAN, NAN};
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

GPtrArray *
sx_curves_from_orbit(const SxOrbit *orbit, SxProjection *projection)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    if (!sx_plane_is_usable(plane))
        return sx_curves_new();

    g_autofree double *scratch = g_new(double, 2 * sx_orbit_get_summary(orbit)->dimension);
    Plotter plotter = plotter_for(orbit, projection, scratch);
    guint count = count_novel_steps(&plotter);

    sx_pen_init(&plotter.pen, plane, MARGIN);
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
