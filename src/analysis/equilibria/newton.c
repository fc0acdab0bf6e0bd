/* Newton's method with a trust radius that halves whenever the steps turn back, which bisects its
 * way into steep switches and needs no common unit for the residuals. It keeps on while steps
 * shrink at all, so multiple roots converge too. It can miss a root whose basin holds no start. */
#include "analysis/equilibria/newton.h"

#include "numerics/linear.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Lengths are in units. */
#define WIDEST_STEP 0.5
#define WIDEST_OPEN_STEP 1e3 /* for every other start, so that it crosses decades quickly */
#define SHORT_STEP 1e-3
#define SETTLED_ABSOLUTE (DBL_EPSILON / 2)
#define SETTLED_RELATIVE 1e-13
#define PROGRESS 0.97
#define MAX_STALLS 12
#define STALLS_AT_EDGE 3 /* what a step that presses against the edge counts for */
#define STALLS_UNDER_WAY 0.15
#define MAX_ITERATIONS 400
#define TOWARDS_EDGE 0.9
#define SLIGHT_OVERSHOOT 0.01

#define LEAST_REMAINDER 1e-3 /* of a determinant's terms */
#define LEAST_DETERMINANT 1e-100

typedef struct {
    double *best; /* the caller's state */
    const guint8 *roles;
    double *state;
    double *move; /* the last step taken */
    double radius;
    double widest;
    double shortest; /* of the steps asked for */
    double stalls;
    guint iterations;
} Lane;

struct SxNewton {
    SxEquations *equations;
    const SxDomain *domain;
    gboolean open;
    double *units; /* at the state at hand */
    guint n;
    SxFactors *factors;
    Lane *lanes;
    double *storage;
    double *step;
    double *jacobian;
    guint64 n_iterations;
};

SxNewton *
sx_newton_new(SxEquations *equations)
{
    SxNewton *self = g_new0(SxNewton, 1);
    guint n = sx_search_dimension(sx_equations_get_search(equations));
    guint n_lanes = sx_equations_n_lanes(equations);
    self->equations = equations;
    self->domain = sx_equations_get_domain(equations);
    self->open = sx_domain_has_open_variable(sx_equations_get_search(equations));
    self->units = g_memdup2(sx_equations_get_units(equations), n * sizeof(double));
    self->n = n;
    self->factors = sx_factors_new(n);
    self->lanes = g_new0(Lane, n_lanes);
    self->storage = g_new0(double, (2 * n_lanes + 1 + n) * n);
    for (guint k = 0; k < n_lanes; k++) {
        self->lanes[k].state = self->storage + 2 * k * n;
        self->lanes[k].move = self->lanes[k].state + n;
    }
    self->step = self->storage + 2 * n_lanes * n;
    self->jacobian = self->step + n;
    return self;
}

void
sx_newton_free(SxNewton *self)
{
    sx_factors_free(self->factors);
    g_free(self->units);
    g_free(self->lanes);
    g_free(self->storage);
    g_free(self);
}

guint64
sx_newton_n_iterations(const SxNewton *self)
{
    return self->n_iterations;
}

static void
start_lane(const SxNewton *self, Lane *lane, double *state, const guint8 *roles, guint number)
{
    double widest = self->open && number % 2 ? WIDEST_OPEN_STEP : WIDEST_STEP;

    *lane = (Lane){state, roles, lane->state, lane->move, widest, widest, INFINITY};
    for (guint i = 0; i < self->n; i++) {
        lane->state[i] = state[i];
        lane->move[i] = 0;
        state[i] = NAN;
    }
}

/* Cramer's rule, for the plane: FALSE, with @vector untouched, where cancellation or the range of
 * doubles would spoil it. */
static gboolean
solve_pair(const double *matrix, double *vector)
{
    double along = matrix[0] * matrix[3], across = matrix[1] * matrix[2];
    double determinant = along - across;
    double first = (vector[0] * matrix[3] - matrix[1] * vector[1]) / determinant;
    double second = (matrix[0] * vector[1] - vector[0] * matrix[2]) / determinant;

    if (!(fabs(determinant) > LEAST_REMAINDER * fabs(along) + LEAST_DETERMINANT) ||
        !isfinite(determinant + first + second))
        return FALSE;
    vector[0] = first;
    vector[1] = second;
    return TRUE;
}

/* Leaves Newton's step in self->step; FALSE where the equations give none. */
static gboolean
find_step(SxNewton *self, guint index)
{
    const guint8 *roles = self->lanes[index].roles;
    if (!sx_equations_get_rates(self->equations, index, roles, self->step))
        return FALSE;

    gboolean exact = TRUE;
    for (guint i = 0; i < self->n; i++) {
        exact &= self->step[i] == 0;
        self->step[i] = -self->step[i];
    }
    if (exact)
        return TRUE;

    self->n_iterations++;
    sx_equations_get_jacobian(self->equations, index, roles, self->jacobian);
    if (self->n == 2 && solve_pair(self->jacobian, self->step))
        return TRUE;
    if (!sx_factors_set(self->factors, self->jacobian, self->units))
        return FALSE;
    sx_factors_solve(self->factors, self->step, self->step);
    return TRUE;
}

/* Takes back half of a step that left the equations' domain. */
static gboolean
retreat(const SxNewton *self, Lane *lane)
{
    for (guint i = 0; i < self->n; i++) {
        lane->move[i] /= 2;
        lane->state[i] -= lane->move[i];
    }
    return lane->iterations > 1 && ++lane->stalls < MAX_STALLS;
}

/* A step across the edge goes most of the way to it, since poles tend to lie just outside. */
static double
confine(SxRange range, double from, double to)
{
    double edge = CLAMP(to, range.lo, range.hi);
    if (fabs(to - edge) <= SLIGHT_OVERSHOOT * fabs(to - from))
        return edge;
    return from + TOWARDS_EDGE * (edge - from);
}

/* Returns whether the edge was in the way. */
static gboolean
take_step(const SxNewton *self, Lane *lane, double length)
{
    double alignment = 0, last_length = 0;
    for (guint i = 0; i < self->n; i++) {
        double last = lane->move[i] / self->units[i];
        alignment += last * self->step[i] / self->units[i];
        last_length = MAX(last_length, fabs(last));
    }
    if (alignment < 0 && length > last_length / 2)
        lane->radius = last_length / 2;
    else
        lane->radius = MIN(1.5 * lane->radius, lane->widest);

    double share = MIN(1, lane->radius / length);
    gboolean pressed = FALSE;
    for (guint i = 0; i < self->n; i++) {
        double wanted = lane->state[i] + share * self->step[i];
        double next =
            self->step[i] == 0 ? wanted : confine(self->domain[i].limits, lane->state[i], wanted);
        pressed |= next != wanted;
        lane->move[i] = next - lane->state[i];
        lane->state[i] = next;
    }
    return pressed;
}

/* On the way to a root of another size, the steps keep their direction and their relative length.
 */
static gboolean
changes_decade(const SxNewton *self, const Lane *lane)
{
    for (guint i = 0; self->open && i < self->n; i++) {
        if (self->domain[i].open && self->step[i] * lane->move[i] > 0 &&
            fabs(lane->move[i]) > SHORT_STEP * self->units[i] &&
            fabs(lane->state[i]) > self->domain[i].units.lo)
            return TRUE;
    }
    return FALSE;
}

/* One iteration; returns whether the lane goes on. */
static gboolean
advance(SxNewton *self, guint index)
{
    Lane *lane = &self->lanes[index];
    if (++lane->iterations > MAX_ITERATIONS)
        return FALSE;
    for (guint i = 0; self->open && i < self->n; i++)
        self->units[i] = sx_domain_unit(&self->domain[i], lane->state[i]);
    if (!find_step(self, index))
        return retreat(self, lane);

    double length = 0;
    gboolean settled = TRUE;
    for (guint i = 0; i < self->n; i++) {
        double size = fabs(self->step[i]);
        if (!isfinite(size))
            return FALSE;
        length = MAX(length, size / self->units[i]);
        settled &=
            size <= SETTLED_RELATIVE * fabs(lane->state[i]) + SETTLED_ABSOLUTE * self->units[i];
    }
    if (settled) {
        for (guint i = 0; i < self->n; i++)
            lane->best[i] = lane->state[i] + self->step[i];
        return FALSE;
    }

    gboolean progress = length < PROGRESS * lane->shortest;
    if (progress) {
        lane->shortest = length;
        lane->stalls = 0;
        if (length < SHORT_STEP)
            memcpy(lane->best, lane->state, self->n * sizeof(double));
    }
    gboolean travels = changes_decade(self, lane);
    gboolean pressed = take_step(self, lane, length);
    if (!progress)
        lane->stalls += pressed ? STALLS_AT_EDGE : travels ? STALLS_UNDER_WAY : 1;
    return lane->stalls < MAX_STALLS;
}

/* Iterates each of the @active lanes once, moves those that go on to the front and counts them. */
static guint
sweep(SxNewton *self, guint active)
{
    for (guint k = 0; k < active; k++)
        sx_equations_set_state(self->equations, k, self->lanes[k].state);
    sx_equations_run_rates(self->equations, active);
    sx_equations_run_jacobian(self->equations, active);

    guint kept = 0;
    for (guint k = 0; k < active; k++) {
        if (!advance(self, k))
            continue;
        if (kept != k) {
            Lane finished = self->lanes[kept];
            self->lanes[kept] = self->lanes[k];
            self->lanes[k] = finished;
        }
        kept++;
    }
    return kept;
}

void
sx_newton_solve(SxNewton *self, double *states, const guint8 *roles, guint count)
{
    const SxSearch *search = sx_equations_get_search(self->equations);
    guint n_lanes = sx_equations_n_lanes(self->equations);
    guint next = 0, active = 0;
    while (next < count || active > 0) {
        for (; next < count && active < n_lanes; next++, active++)
            start_lane(self, &self->lanes[active], states + next * self->n, roles + next * self->n,
                       next);
        active = sx_search_is_cancelled(search) ? 0 : sweep(self, active);
    }
}
