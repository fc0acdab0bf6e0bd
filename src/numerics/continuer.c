/* Keller's pseudo-arclength method: a step along the tangent, then Newton's method across it. The
 * step shrinks until the curve turns little. At a corner, where it never does, the curve is taken
 * up again on the far side. It can jump to another curve that runs close by and parallel, and
 * step over a wiggle far smaller than a step. */
#include "numerics/continuer.h"

#include "numerics/elimination.h"
#include "numerics/linear.h"

#include <math.h>
#include <string.h>

#define MAX_ITERATIONS 12
#define CONVERGED 1e-12
#define NOISE_FLOOR 1e-8 /* Newton's steps may stop shrinking below this */
#define MAX_TURN 0.15    /* radians in a step */
#define FIRST_STEP 0.05  /* of the largest */
#define MIN_STEP 1e-9
#define STEP_GROWTH 1.6
#define CORNER_STEP 1e-7
#define EDGE_ROUNDING 1e-10
#define NEAR_EDGE 1e-6
#define SAME_POINT 1e-7

struct SxContinuer {
    SxContinuation problem;
    guint n;
    int orientation; /* the sign of the last bordered determinant */
    double *residuals;
    double *jacobian;
    double *bordered; /* n × (n + 2): the matrix, Newton's right side, the tangent's */
    double *update;
    double *guess;
    double *axis;
};

SxContinuer *
sx_continuer_new(const SxContinuation *problem)
{
    SxContinuer *self = g_new0(SxContinuer, 1);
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
sx_continuer_free(SxContinuer *self)
{
    g_free(self->residuals);
    g_free(self);
}

const SxContinuation *
sx_continuer_get_problem(const SxContinuer *self)
{
    return &self->problem;
}

void
sx_trail_free(SxTrail *self)
{
    g_ptr_array_unref(self->waypoints);
    g_free(self);
}

static SxWaypoint *
waypoint_new(const SxContinuer *self, const double *unknowns, const double *tangent)
{
    gsize bytes = self->n * sizeof(double);
    SxWaypoint *point =
        g_malloc0(sizeof *point + 2 * bytes + self->problem.n_tests * sizeof(SxTestValue));

    point->unknowns = memcpy(point + 1, unknowns, bytes);
    point->tangent = memcpy(point->unknowns + self->n, tangent, bytes);
    point->tests = (SxTestValue *)(point->tangent + self->n);
    point->zero_of = -1;
    return point;
}

static double
dot(const SxContinuer *self, const double *a, const double *b)
{
    double sum = 0;

    for (guint i = 0; i < self->n; i++)
        sum += a[i] * b[i];
    return sum;
}

double
sx_continuer_distance(const SxContinuer *self, const double *a, const double *b)
{
    double sum = 0;

    for (guint i = 0; i < self->n; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

static void
scale(const SxContinuer *self, double *vector, double factor)
{
    for (guint i = 0; i < self->n; i++)
        vector[i] *= factor;
}

static const double *
make_axis(SxContinuer *self, guint unknown, double sign)
{
    memset(self->axis, 0, self->n * sizeof(double));
    self->axis[unknown] = copysign(1, sign);
    return self->axis;
}

/* Writes Newton's update across @normal, and the tangent. */
static gboolean
linearise(SxContinuer *self, const double *unknowns, const double *normal, double *tangent)
{
    guint n = self->n;

    if (!self->problem.equations(unknowns, self->residuals, self->jacobian, self->problem.data))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        const double *source = i + 1 < n ? self->jacobian + i * n : normal;
        double *row = self->bordered + i * (n + 2), largest = 0;

        for (guint j = 0; j < n; j++)
            largest = MAX(largest, fabs(source[j]));
        for (guint j = 0; j < n; j++)
            row[j] = source[j] / largest;
        row[n] = i + 1 < n ? -self->residuals[i] / largest : 0;
        row[n + 1] = i + 1 == n;
    }
    self->orientation = sx_elimination_run(self->bordered, n, n + 2, n, 0);
    if (self->orientation == 0)
        return FALSE;
    sx_elimination_solve(self->bordered, n + 2, n, n, self->update);
    sx_elimination_solve(self->bordered, n + 2, n, n + 1, tangent);
    scale(self, tangent, 1 / sqrt(dot(self, tangent, tangent)));
    return isfinite(dot(self, self->update, tangent));
}

/* The axis of the unknown that the equations leave free; NULL if they leave more. */
static const double *
choose_normal(SxContinuer *self, const double *unknowns)
{
    guint n = self->n;
    g_autoptr(SxFactors) factors = sx_factors_new(n);

    if (!self->problem.equations(unknowns, self->residuals, self->jacobian, self->problem.data) ||
        !sx_factors_set(factors, self->jacobian, NULL) || sx_factors_rank(factors) + 1 < n)
        return NULL;
    return make_axis(self, sx_factors_unknown(factors, n - 1), 1);
}

SxWaypoint *
sx_continuer_correct(SxContinuer *self, const double *guess, const double *normal)
{
    if (!normal)
        normal = choose_normal(self, guess);
    if (!normal)
        return NULL;

    g_autofree SxWaypoint *point = waypoint_new(self, guess, normal);
    double before = INFINITY;

    for (guint k = 0; k < MAX_ITERATIONS; k++) {
        if (!linearise(self, point->unknowns, normal, point->tangent))
            return NULL;

        double length = sqrt(dot(self, self->update, self->update));
        for (guint i = 0; i < self->n; i++)
            point->unknowns[i] += self->update[i];
        if (length < CONVERGED || (length < NOISE_FLOOR && length > before / 2))
            return g_steal_pointer(&point);
        if (length > before)
            return NULL;
        before = length;
    }
    return NULL;
}

SxWaypoint *
sx_continuer_interpolate(const SxContinuer *self, const SxWaypoint *a, const SxWaypoint *b,
                         double share)
{
    SxWaypoint *point = waypoint_new(self, a->unknowns, a->tangent);
    double length = sx_continuer_distance(self, a->unknowns, b->unknowns), s = share;

    if (length == 0)
        return point;
    for (guint i = 0; i < self->n; i++) {
        double chord = b->unknowns[i] - a->unknowns[i];
        double p = length * a->tangent[i] - chord, q = length * b->tangent[i] - chord;

        point->unknowns[i] += s * chord + s * (1 - s) * ((1 - s) * p - s * q);
        point->tangent[i] = chord + (1 - s) * (1 - 3 * s) * p + s * (3 * s - 2) * q;
    }
    scale(self, point->tangent, 1 / sqrt(dot(self, point->tangent, point->tangent)));
    return point;
}

SxWaypoint *
sx_continuer_between(SxContinuer *self, const SxWaypoint *a, const SxWaypoint *b, double share)
{
    g_autofree SxWaypoint *guess = sx_continuer_interpolate(self, a, b, share);
    g_autofree SxWaypoint *point = sx_continuer_correct(self, guess->unknowns, guess->tangent);

    if (!point || sx_continuer_distance(self, point->unknowns, guess->unknowns) >
                      MAX_TURN * sx_continuer_distance(self, a->unknowns, b->unknowns))
        return NULL;
    return g_steal_pointer(&point);
}

static gboolean
segment_passes(SxContinuer *self, const SxWaypoint *a, const SxWaypoint *b, const double *unknowns)
{
    double length = sx_continuer_distance(self, a->unknowns, b->unknowns);
    double from_a = sx_continuer_distance(self, a->unknowns, unknowns);
    double from_b = sx_continuer_distance(self, b->unknowns, unknowns);

    if (MIN(from_a, from_b) < SAME_POINT)
        return TRUE;
    if (from_a + from_b > (1 + MAX_TURN * MAX_TURN) * length)
        return FALSE;

    g_autofree SxWaypoint *near = sx_continuer_interpolate(self, a, b, from_a / (from_a + from_b));
    double ahead = dot(self, near->tangent, unknowns) - dot(self, near->tangent, near->unknowns);

    for (guint i = 0; i < self->n; i++)
        near->unknowns[i] += ahead * near->tangent[i];

    g_autofree SxWaypoint *point = sx_continuer_correct(self, near->unknowns, near->tangent);
    return sx_continuer_distance(self, (point ? point : near)->unknowns, unknowns) < SAME_POINT;
}

gboolean
sx_continuer_passes(SxContinuer *self, const SxTrail *trail, const double *unknowns)
{
    SxWaypoint **points = (SxWaypoint **)trail->waypoints->pdata;

    for (guint k = 0; k < trail->waypoints->len; k++) {
        if (segment_passes(self, points[k > 0 ? k - 1 : 0], points[k], unknowns))
            return TRUE;
    }
    return FALSE;
}

/* If @to is out of bounds, draws it back along the line to @from, and returns the unknown that is
 * then on its bound. Otherwise -1. */
static int
clip(const SxContinuer *self, const double *from, double *to)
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
predict(SxContinuer *self, const double *from, const double *direction, double step)
{
    for (guint i = 0; i < self->n; i++)
        self->guess[i] = from[i] + step * direction[i];
    return self->guess;
}

/* The angle between the tangents, or twice that of the chord if more, as it is on an S. */
static double
measure_turn(const SxContinuer *self, const SxWaypoint *a, const SxWaypoint *b)
{
    double length = sx_continuer_distance(self, a->unknowns, b->unknowns), sum = 0;

    for (guint i = 0; length > MIN_STEP / 2 && i < self->n; i++) {
        double gap = (b->unknowns[i] - a->unknowns[i]) / length - a->tangent[i];
        sum += gap * gap;
    }
    return fmax(sx_continuer_distance(self, a->tangent, b->tangent), 2 * sqrt(sum));
}

/* @bound gets the unknown on whose bound the step ends, or -1. */
static SxWaypoint *
take_step(SxContinuer *self, const SxWaypoint *from, double step, int *bound)
{
    predict(self, from->unknowns, from->tangent, step);
    *bound = clip(self, from->unknowns, self->guess);
    if (*bound < 0) {
        g_autofree SxWaypoint *next = sx_continuer_correct(self, self->guess, from->tangent);

        if (!next)
            return NULL;
        memcpy(self->guess, next->unknowns, self->n * sizeof(double));
        *bound = clip(self, from->unknowns, self->guess);
        if (*bound < 0)
            return g_steal_pointer(&next);
    }

    SxWaypoint *last = sx_continuer_correct(self, self->guess,
                                            make_axis(self, (guint)*bound, from->tangent[*bound]));
    if (last)
        last->unknowns[*bound] = self->guess[*bound];
    return last;
}

/* Across a kink the determinant of the Jacobian with the tangent keeps its sign, which tells the
 * way on even where the curve turns back. */
static SxWaypoint *
turn_corner(SxContinuer *self, const SxWaypoint *from)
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
    scale(self, tangent, orientation * self->orientation);

    g_autofree SxWaypoint *next =
        sx_continuer_correct(self, predict(self, beyond, tangent, CORNER_STEP), tangent);
    if (!next || sx_continuer_distance(self, next->unknowns, from->unknowns) > 4 * CORNER_STEP ||
        dot(self, next->tangent, from->tangent) < -1 + MIN_STEP)
        return NULL;
    return g_steal_pointer(&next);
}

/* The unknown that is on or near a bound and moves towards it, or -1. */
static int
find_exit(const SxContinuer *self, const SxWaypoint *point, double nearness)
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

/* The next waypoint, with @step adjusted for the one after; NULL if there is none. */
static SxWaypoint *
advance(SxContinuer *self, const SxWaypoint *from, double *step, int *bound)
{
    while (*step >= MIN_STEP) {
        g_autofree SxWaypoint *next = take_step(self, from, *step, bound);
        double turn = next ? measure_turn(self, from, next) : INFINITY;

        if (turn <= MAX_TURN) {
            *step = fmin(*step * fmin(STEP_GROWTH, 0.7 * MAX_TURN / turn), self->problem.max_step);
            return g_steal_pointer(&next);
        }
        *step /= 2;
    }
    *step = 4 * CORNER_STEP;
    *bound = find_exit(self, from, NEAR_EDGE);
    return *bound < 0 ? turn_corner(self, from) : NULL;
}

/* Adds to @points, which holds the start. */
static SxTrailEnd
follow(SxContinuer *self, GPtrArray *points)
{
    const SxContinuation *problem = &self->problem;
    const SxWaypoint *start = points->pdata[0];
    double step = FIRST_STEP * problem->max_step;

    while (points->len <= problem->max_steps) {
        const SxWaypoint *last = points->pdata[points->len - 1];
        int bound = find_exit(self, last, EDGE_ROUNDING);
        g_autofree SxWaypoint *next = bound < 0 ? advance(self, last, &step, &bound) : NULL;

        if (!next && bound < 0)
            return (SxTrailEnd){SX_TRAIL_END_STALLED};
        if (next && sx_continuer_distance(self, last->unknowns, start->unknowns) > SAME_POINT &&
            dot(self, next->tangent, start->tangent) > 0 &&
            segment_passes(self, last, next, start->unknowns)) {
            g_ptr_array_add(points, waypoint_new(self, start->unknowns, start->tangent));
            return (SxTrailEnd){SX_TRAIL_END_CLOSED};
        }

        gboolean stops = next && problem->stops && problem->stops(next->unknowns, problem->data);
        if (next)
            g_ptr_array_add(points, g_steal_pointer(&next));
        if (bound >= 0)
            return (SxTrailEnd){SX_TRAIL_END_BOUND, (guint)bound};
        if (stops)
            return (SxTrailEnd){SX_TRAIL_END_STOPPED};
    }
    return (SxTrailEnd){SX_TRAIL_END_TOO_LONG};
}

SxTrail *
sx_continuer_trace(SxContinuer *self, const SxWaypoint *start)
{
    memcpy(self->guess, start->unknowns, self->n * sizeof(double));
    if (clip(self, start->unknowns, self->guess) >= 0)
        return NULL;

    SxTrail *trail = g_new0(SxTrail, 1);
    GPtrArray *ahead = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) behind = g_ptr_array_new_with_free_func(g_free);
    SxWaypoint *turned = waypoint_new(self, start->unknowns, start->tangent);

    scale(self, turned->tangent, -1);
    g_ptr_array_add(behind, turned);
    g_ptr_array_add(ahead, waypoint_new(self, start->unknowns, start->tangent));
    trail->ends[1] = follow(self, ahead);
    trail->ends[0] =
        trail->ends[1].reason == SX_TRAIL_END_CLOSED ? trail->ends[1] : follow(self, behind);

    trail->waypoints = g_ptr_array_new_with_free_func(g_free);
    while (behind->len > 1) {
        SxWaypoint *point = g_ptr_array_steal_index(behind, behind->len - 1);

        scale(self, point->tangent, -1);
        g_ptr_array_add(trail->waypoints, point);
    }
    g_ptr_array_extend_and_steal(trail->waypoints, ahead);
    return trail;
}
