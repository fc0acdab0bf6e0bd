/* Keller's pseudo-arclength method: a step along the tangent, then Newton's method across it. The
 * step shrinks until the curve turns little. At a corner, where it never does, the curve is taken
 * up again on the far side. It can jump to another curve that runs close by and parallel the same
 * way, and step over a wiggle far smaller than a step. */
#include "numerics/continuation/arclength.h"

#include "numerics/elimination.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define MAX_TURN 0.15   /* radians in a step */
#define FIRST_STEP 0.05 /* of the largest */
#define MIN_STEP 1e-9
#define CORNER_STEP 1e-7
#define EDGE_ROUNDING 1e-10
#define NEAR_EDGE 1e-6
#define SAME_POINT 1e-7
#define LONGEST_STEP 1.2   /* with its correction, as a share of the largest */
#define MAX_GAP 3e-4       /* of a step */
#define LEAST_CHECKED 0.01 /* of the largest step */

static const SxNewtonOptions corrector_options = {
    .max_iterations = 12,
    .tolerance = 1e-12,
    .noise = 1e-8,
    .contraction = 1,
    .max_stalls = 1,
};

typedef struct {
    SxArclength *arclength;
    SxCurvePoint *point;
    const double *normal;
} Corrector;

/* One direction of a curve. */
typedef struct {
    SxArclength *arclength;
    GPtrArray *points;
    SxCurvePoint *candidate;
    int bound;           /* the unknown on whose bound the candidate lies, or -1 */
    int orientations[2]; /* at the last point and at the candidate; 0 if unknown */
} Follower;

SxArclength *
sx_arclength_new(const SxArclengthProblem *problem)
{
    SxArclength *self = g_new0(SxArclength, 1);
    gsize n = problem->n;

    self->problem = *problem;
    self->n = problem->n;
    self->residuals = g_new0(double, (2 * n + 6) * n);
    self->jacobian = self->residuals + n;
    self->bordered = self->jacobian + n * n;
    self->update = self->bordered + n * (n + 2);
    self->guess = self->update + n;
    self->axis = self->guess + n;
    return self;
}

void
sx_arclength_free(SxArclength *self)
{
    g_free(self->residuals);
    g_free(self);
}

void
sx_arclength_curve_free(SxArclengthCurve *self)
{
    g_ptr_array_unref(self->points);
    g_free(self);
}

static SxCurvePoint *
point_new(const SxArclength *self, const double *unknowns, const double *tangent)
{
    gsize bytes = self->n * sizeof(double);
    SxCurvePoint *point =
        g_malloc0(sizeof *point + 2 * bytes + self->problem.n_tests * sizeof(SxTestValue));

    point->unknowns = memcpy(point + 1, unknowns, bytes);
    point->tangent = memcpy(point->unknowns + self->n, tangent, bytes);
    point->tests = (SxTestValue *)(point->tangent + self->n);
    point->zero_of = -1;
    return point;
}

double
sx_arclength_distance(const SxArclength *self, const double *a, const double *b)
{
    double sum = 0;

    for (guint i = 0; i < self->n; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

static const double *
make_axis(SxArclength *self, guint unknown, double sign)
{
    memset(self->axis, 0, self->n * sizeof(double));
    self->axis[unknown] = copysign(1, sign);
    return self->axis;
}

/* Writes Newton's update across @normal, and the tangent. */
static gboolean
linearise(SxArclength *self, const double *unknowns, const double *normal, double *tangent)
{
    guint n = self->n;

    if (!self->problem.equations(unknowns, self->residuals, self->jacobian, self->problem.data))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        const double *source = i + 1 < n ? self->jacobian + i * n : normal;
        double *row = self->bordered + i * (n + 2), largest = sx_vector_max_norm(n, source);

        for (guint j = 0; j < n; j++)
            row[j] = source[j] / largest;
        row[n] = i + 1 < n ? -self->residuals[i] / largest : 0;
        row[n + 1] = i + 1 == n;
    }
    self->orientation = sx_elimination_run(self->bordered, n, n + 2);
    if (self->orientation == 0)
        return FALSE;
    sx_elimination_solve(self->bordered, n + 2, n, n, self->update);
    sx_elimination_solve(self->bordered, n + 2, n, n + 1, tangent);
    sx_vector_scale(self->n, tangent, 1 / sx_vector_norm(self->n, tangent));
    return isfinite(sx_vector_dot(self->n, self->update, tangent));
}

/* The axis of the unknown that the equations leave free; NULL if they leave more. */
static const double *
choose_normal(SxArclength *self, const double *unknowns)
{
    guint n = self->n;
    g_autoptr(SxLu) lu = sx_lu_new(n);

    if (!self->problem.equations(unknowns, self->residuals, self->jacobian, self->problem.data) ||
        !sx_lu_factor(lu, self->jacobian, NULL) || sx_lu_rank(lu) + 1 < n)
        return NULL;
    return make_axis(self, sx_lu_unknown(lu, n - 1), 1);
}

static SxNewtonStep
find_correction(const SxNewton *newton, gpointer data)
{
    const Corrector *corrector = data;
    SxArclength *self = corrector->arclength;

    if (!linearise(self, corrector->point->unknowns, corrector->normal, corrector->point->tangent))
        return (SxNewtonStep){NAN};
    return (SxNewtonStep){sx_vector_norm(self->n, self->update)};
}

static void
apply_correction(const SxNewton *newton, gpointer data)
{
    const Corrector *corrector = data;

    sx_vector_add_scaled(corrector->arclength->n, corrector->point->unknowns, 1,
                         corrector->arclength->update);
}

SxCurvePoint *
sx_arclength_correct(SxArclength *self, const double *guess, const double *normal)
{
    if (!normal)
        normal = choose_normal(self, guess);
    if (!normal)
        return NULL;

    g_autofree SxCurvePoint *point = point_new(self, guess, normal);
    SxNewtonProblem problem = {find_correction, apply_correction,
                               &(Corrector){self, point, normal}};

    return sx_newton_solve(&corrector_options, &problem) ? g_steal_pointer(&point) : NULL;
}

SxCurvePoint *
sx_arclength_interpolate(const SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b,
                         double share)
{
    SxCurvePoint *point = point_new(self, a->unknowns, a->tangent);
    double length = sx_arclength_distance(self, a->unknowns, b->unknowns), s = share;

    if (length == 0)
        return point;
    for (guint i = 0; i < self->n; i++) {
        double chord = b->unknowns[i] - a->unknowns[i];
        double p = length * a->tangent[i] - chord, q = length * b->tangent[i] - chord;

        point->unknowns[i] += s * chord + s * (1 - s) * ((1 - s) * p - s * q);
        point->tangent[i] = chord + (1 - s) * (1 - 3 * s) * p + s * (3 * s - 2) * q;
    }
    sx_vector_scale(self->n, point->tangent, 1 / sx_vector_norm(self->n, point->tangent));
    return point;
}

SxCurvePoint *
sx_arclength_between(SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b, double share)
{
    g_autofree SxCurvePoint *guess = sx_arclength_interpolate(self, a, b, share);
    g_autofree SxCurvePoint *point = sx_arclength_correct(self, guess->unknowns, guess->tangent);

    if (!point || sx_arclength_distance(self, point->unknowns, guess->unknowns) >
                      MAX_TURN * sx_arclength_distance(self, a->unknowns, b->unknowns))
        return NULL;
    return g_steal_pointer(&point);
}

void
sx_arclength_bring_near(const SxArclength *self, double *unknowns, const double *near)
{
    const double *periods = self->problem.periods;

    for (guint i = 0; periods && i < self->n; i++) {
        if (periods[i] > 0)
            unknowns[i] -= periods[i] * rint((unknowns[i] - near[i]) / periods[i]);
    }
}

static gboolean
segment_passes(SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b,
               const double *unknowns)
{
    g_autofree double *moved =
        self->problem.periods ? g_memdup2(unknowns, self->n * sizeof(double)) : NULL;

    sx_arclength_bring_near(self, moved, a->unknowns);
    unknowns = moved ? moved : unknowns;

    double length = sx_arclength_distance(self, a->unknowns, b->unknowns);
    double from_a = sx_arclength_distance(self, a->unknowns, unknowns);
    double from_b = sx_arclength_distance(self, b->unknowns, unknowns);

    if (MIN(from_a, from_b) < SAME_POINT)
        return TRUE;
    if (from_a + from_b > (1 + MAX_TURN * MAX_TURN) * length)
        return FALSE;

    g_autofree SxCurvePoint *near =
        sx_arclength_interpolate(self, a, b, from_a / (from_a + from_b));
    double ahead = sx_vector_dot(self->n, near->tangent, unknowns) -
                   sx_vector_dot(self->n, near->tangent, near->unknowns);

    sx_vector_add_scaled(self->n, near->unknowns, ahead, near->tangent);

    g_autofree SxCurvePoint *point = sx_arclength_correct(self, near->unknowns, near->tangent);
    return sx_arclength_distance(self, (point ? point : near)->unknowns, unknowns) < SAME_POINT;
}

gboolean
sx_arclength_passes(SxArclength *self, const SxArclengthCurve *curve, const double *unknowns)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;

    for (guint k = 0; k < curve->points->len; k++) {
        if (segment_passes(self, points[k > 0 ? k - 1 : 0], points[k], unknowns))
            return TRUE;

        /* No step is long, so the next points are far from it too. */
        double steps = sx_arclength_distance(self, points[k]->unknowns, unknowns) /
                       (LONGEST_STEP * self->problem.max_step);
        k += !self->problem.periods && steps > 2 ? (guint)MIN(steps - 1, curve->points->len) : 0;
    }
    return FALSE;
}

/* If @to is out of bounds, draws it back along the line to @from, and returns the unknown that is
 * then on its bound. Otherwise -1. */
static int
clip(const SxArclength *self, const double *from, double *to)
{
    int clipped = -1;

    for (guint i = 0; i < self->n; i++) {
        double edge = CLAMP(to[i], self->problem.bounds[i].lo, self->problem.bounds[i].hi);

        if (fabs(to[i] - edge) <= EDGE_ROUNDING)
            continue;

        double share = fmax((edge - from[i]) / (to[i] - from[i]), 0);
        for (guint j = 0; j < self->n; j++)
            to[j] = from[j] + share * (to[j] - from[j]);
        to[i] = edge;
        clipped = (int)i;
    }
    return clipped;
}

static const double *
predict(SxArclength *self, const double *from, const double *direction, double step)
{
    for (guint i = 0; i < self->n; i++)
        self->guess[i] = from[i] + step * direction[i];
    return self->guess;
}

/* The angle between the tangents, or twice that between chord and tangent, which sees an S-bend. */
static double
measure_turn(const SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b)
{
    double length = sx_arclength_distance(self, a->unknowns, b->unknowns), sum = 0;

    for (guint i = 0; length > MIN_STEP / 2 && i < self->n; i++) {
        double gap = (b->unknowns[i] - a->unknowns[i]) / length - a->tangent[i];
        sum += gap * gap;
    }
    return fmax(sx_arclength_distance(self, a->tangent, b->tangent), 2 * sqrt(sum));
}

/* @bound gets the unknown on whose bound the step ends, or -1. */
static SxCurvePoint *
take_step(SxArclength *self, const SxCurvePoint *from, double step, int *bound)
{
    predict(self, from->unknowns, from->tangent, step);
    *bound = clip(self, from->unknowns, self->guess);
    if (*bound < 0) {
        g_autofree SxCurvePoint *next = sx_arclength_correct(self, self->guess, from->tangent);

        if (!next)
            return NULL;
        memcpy(self->guess, next->unknowns, self->n * sizeof(double));
        *bound = clip(self, from->unknowns, self->guess);
        if (*bound < 0)
            return g_steal_pointer(&next);
    }

    SxCurvePoint *last = sx_arclength_correct(
        self, self->guess, make_axis(self, (guint)*bound, from->tangent[*bound]));
    if (last)
        last->unknowns[*bound] = self->guess[*bound];
    return last;
}

/* The determinant of the Jacobian, bordered by the tangent, keeps its sign across a kink. That
 * orients the new tangent even where the curve turns back. */
static SxCurvePoint *
turn_corner(SxArclength *self, const SxCurvePoint *from)
{
    g_autofree double *tangent = g_new0(double, self->n);

    if (!linearise(self, predict(self, from->unknowns, from->tangent, -CORNER_STEP / 8),
                   from->tangent, tangent))
        return NULL;

    int orientation = self->orientation;
    const double *beyond = predict(self, from->unknowns, from->tangent, CORNER_STEP / 8);
    const double *normal = choose_normal(self, beyond);

    if (!normal || !linearise(self, beyond, normal, tangent))
        return NULL;
    sx_vector_scale(self->n, tangent, orientation * self->orientation);

    g_autofree SxCurvePoint *next =
        sx_arclength_correct(self, predict(self, beyond, tangent, CORNER_STEP), tangent);
    if (!next || sx_arclength_distance(self, next->unknowns, from->unknowns) > 4 * CORNER_STEP ||
        sx_vector_dot(self->n, next->tangent, from->tangent) < -1 + MIN_STEP)
        return NULL;
    return g_steal_pointer(&next);
}

/* The unknown that is on or near a bound and moves towards it, or -1. */
static int
find_exit(const SxArclength *self, const SxCurvePoint *point, double nearness)
{
    for (guint i = 0; i < self->n; i++) {
        SxRange bounds = self->problem.bounds[i];
        double room =
            point->tangent[i] > 0 ? bounds.hi - point->unknowns[i] : point->unknowns[i] - bounds.lo;

        if (room <= nearness && fabs(point->tangent[i]) > NEAR_EDGE)
            return (int)i;
    }
    return -1;
}

static const SxCurvePoint *
get_last_point(const Follower *self)
{
    return self->points->pdata[self->points->len - 1];
}

static gboolean
turns_back(const SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b)
{
    for (guint i = 0; i < self->n; i++) {
        if (a->tangent[i] * b->tangent[i] < 0 && fabs(a->tangent[i] - b->tangent[i]) > NEAR_EDGE)
            return TRUE;
    }
    return FALSE;
}

/* Whether the cubic between two points keeps to a curve. If they lie on two curves, its middle
 * is half their gap from either. */
static gboolean
are_joined(SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b)
{
    g_autofree SxCurvePoint *guess = sx_arclength_interpolate(self, a, b, 0.5);
    g_autofree SxCurvePoint *middle = sx_arclength_correct(self, guess->unknowns, guess->tangent);

    return middle &&
           sx_arclength_distance(self, middle->unknowns, guess->unknowns) <
               MAX_GAP * sx_arclength_distance(self, a->unknowns, b->unknowns) + SAME_POINT;
}

/* A jump to another curve would feign a fold or a branch point, so a step that passes one is
 * checked. */
static double
try_step(double step, gpointer data)
{
    Follower *self = data;
    SxArclength *arclength = self->arclength;
    const SxCurvePoint *last = get_last_point(self);

    g_free(self->candidate);
    self->candidate = take_step(arclength, last, step, &self->bound);
    if (!self->candidate)
        return INFINITY;

    double error = measure_turn(arclength, last, self->candidate) / MAX_TURN;
    self->orientations[1] = self->bound < 0 ? arclength->orientation : 0;
    if (error <= 1 && step > LEAST_CHECKED * arclength->problem.max_step &&
        (self->orientations[0] * self->orientations[1] < 0 ||
         turns_back(arclength, last, self->candidate)) &&
        !are_joined(arclength, last, self->candidate))
        return INFINITY;
    return error;
}

static SxCurveEnd
accept_step(gpointer data)
{
    Follower *self = data;
    SxArclength *arclength = self->arclength;
    const SxArclengthProblem *problem = &arclength->problem;
    const SxCurvePoint *start = self->points->pdata[0], *last = get_last_point(self);
    const SxCurvePoint *next = self->candidate;

    if (sx_arclength_distance(arclength, last->unknowns, start->unknowns) > SAME_POINT &&
        sx_vector_dot(problem->n, next->tangent, start->tangent) > 0 &&
        segment_passes(arclength, last, next, start->unknowns)) {
        g_ptr_array_add(self->points, point_new(arclength, start->unknowns, start->tangent));
        sx_arclength_bring_near(arclength, get_last_point(self)->unknowns, last->unknowns);
        return SX_CURVE_END_CLOSED;
    }
    g_ptr_array_add(self->points, g_steal_pointer(&self->candidate));
    self->orientations[0] = self->orientations[1];
    self->orientations[1] = 0;
    if (problem->stops && problem->stops(next->unknowns, problem->data) && self->bound < 0)
        return SX_CURVE_END_STOPPED;
    if (self->bound < 0)
        self->bound = find_exit(arclength, next, EDGE_ROUNDING);
    return self->bound < 0 ? SX_CURVE_END_NONE : SX_CURVE_END_BOUND;
}

/* A curve stalls just before a bound or a corner. Returns SX_CURVE_END_NONE if it can go on. */
static SxCurveEnd
recover_from_stall(Follower *self)
{
    self->bound = find_exit(self->arclength, get_last_point(self), NEAR_EDGE);
    if (self->bound >= 0)
        return SX_CURVE_END_BOUND;
    g_free(self->candidate);
    self->candidate = turn_corner(self->arclength, get_last_point(self));
    return self->candidate ? accept_step(self) : SX_CURVE_END_STALLED;
}

/* Adds to @points, which holds the start. */
static SxArclengthEnd
follow(SxArclength *self, GPtrArray *points)
{
    guint max_points = self->problem.max_steps + 1;
    Follower follower = {self, points, NULL, find_exit(self, points->pdata[0], EDGE_ROUNDING)};
    SxCurveEnd end = follower.bound < 0 ? SX_CURVE_END_NONE : SX_CURVE_END_BOUND;
    SxContinuer continuer = {
        .first_step = FIRST_STEP * self->problem.max_step,
        .min_step = MIN_STEP,
        .max_step = self->problem.max_step,
        .try_step = try_step,
        .accept = accept_step,
        .data = &follower,
    };

    while (end == SX_CURVE_END_NONE) {
        continuer.max_steps = max_points - MIN(points->len, max_points);
        end = sx_continuer_run(&continuer);
        if (end == SX_CURVE_END_STALLED)
            end = recover_from_stall(&follower);
        continuer.first_step = 4 * CORNER_STEP;
    }
    g_free(follower.candidate);
    return (SxArclengthEnd){end, (guint)MAX(follower.bound, 0)};
}

SxArclengthCurve *
sx_arclength_trace(SxArclength *self, const SxCurvePoint *start)
{
    memcpy(self->guess, start->unknowns, self->n * sizeof(double));
    if (clip(self, start->unknowns, self->guess) >= 0)
        return NULL;

    SxArclengthCurve *curve = g_new0(SxArclengthCurve, 1);
    GPtrArray *ahead = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) behind = g_ptr_array_new_with_free_func(g_free);
    SxCurvePoint *turned = point_new(self, start->unknowns, start->tangent);

    sx_vector_scale(self->n, turned->tangent, -1);
    g_ptr_array_add(behind, turned);
    g_ptr_array_add(ahead, point_new(self, start->unknowns, start->tangent));
    curve->ends[1] = follow(self, ahead);
    curve->ends[0] =
        curve->ends[1].reason == SX_CURVE_END_CLOSED ? curve->ends[1] : follow(self, behind);

    curve->points = g_ptr_array_new_with_free_func(g_free);
    while (behind->len > 1) {
        SxCurvePoint *point = g_ptr_array_steal_index(behind, behind->len - 1);

        sx_vector_scale(self->n, point->tangent, -1);
        g_ptr_array_add(curve->points, point);
    }
    g_ptr_array_extend_and_steal(curve->points, ahead);
    return curve;
}
