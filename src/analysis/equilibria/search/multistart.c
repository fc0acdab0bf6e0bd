/* Each start has a vector lane and a Newton iteration of its own. It keeps on while the steps
 * shrink at all, so multiple roots converge too. It can miss a root whose basin holds no start. */
#include "analysis/equilibria/search/multistart.h"

#include "numerics/newton.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Lengths are in units. */
#define SHORT_STEP 1e-3
#define SETTLED_ABSOLUTE (DBL_EPSILON / 2)
#define SETTLED_RELATIVE 1e-13
#define TOWARDS_EDGE 0.9
#define SLIGHT_OVERSHOOT 0.01

/* The weight of a stall after a clipped step, and while the iterate is crossing decades. */
#define CLIPPED_WEIGHT 3
#define TRAVELLING_WEIGHT 0.15

#define LEAST_REMAINDER 1e-3 /* of a determinant's terms */
#define LEAST_DETERMINANT 1e-100

/* With open variables, every other start takes the wide steps and so crosses decades quickly. */
static const SxNewtonOptions newton_options[] = {
    {.max_iterations = 400, .max_step = 0.5, .contraction = 0.97, .max_stalls = 12},
    {.max_iterations = 400, .max_step = 1e3, .contraction = 0.97, .max_stalls = 12},
};

typedef struct {
    double *best; /* the caller's state */
    const guint8 *roles;
    double *state;
    double *move;     /* the last step taken */
    gboolean clipped; /* whether the edge of the domain cut that step short */
    SxNewton newton;
} Lane;

struct SxMultistart {
    SxEquations *equations;
    const SxDomain *domain;
    gboolean open;
    double *units; /* at the state at hand */
    guint n;
    SxLu *lu;
    Lane *lanes;
    double *storage;
    double *step;
    guint64 n_iterations;
};

SxMultistart *
sx_multistart_new(SxEquations *equations)
{
    SxMultistart *self = g_new0(SxMultistart, 1);
    guint n = equations->n;
    guint n_lanes = equations->n_lanes;
    self->equations = equations;
    self->domain = equations->domain;
    self->open = sx_domain_has_open_variable(equations->search);
    self->units = g_memdup2(equations->units, n * sizeof(double));
    self->n = n;
    self->lu = sx_lu_new(n);
    self->lanes = g_new0(Lane, n_lanes);
    self->storage = g_new0(double, (2 * n_lanes + 1) * n);
    for (guint k = 0; k < n_lanes; k++) {
        self->lanes[k].state = self->storage + 2 * k * n;
        self->lanes[k].move = self->lanes[k].state + n;
    }
    self->step = self->storage + 2 * n_lanes * n;
    return self;
}

void
sx_multistart_free(SxMultistart *self)
{
    sx_lu_free(self->lu);
    g_free(self->units);
    g_free(self->lanes);
    g_free(self->storage);
    g_free(self);
}

guint64
sx_multistart_n_iterations(const SxMultistart *self)
{
    return self->n_iterations;
}

static void
start_lane(const SxMultistart *self, Lane *lane, double *state, const guint8 *roles, guint number)
{
    *lane = (Lane){state,      roles, lane->state,
                   lane->move, FALSE, sx_newton_start(&newton_options[self->open && number % 2])};
    for (guint i = 0; i < self->n; i++) {
        lane->state[i] = state[i];
        lane->move[i] = 0;
        state[i] = NAN;
    }
}

/* Cramer's rule, for the plane, where it takes a fifth off the time of a bifurcation set. Returns
 * FALSE, with @vector untouched, where cancellation or the range of doubles would spoil it. */
static gboolean
solve_pair(const SxSparseMatrix *slopes, double *vector)
{
    const double *entries = slopes->values;
    int second_column = slopes->starts[1], end = slopes->starts[2];
    double matrix[] = {entries[0], end - second_column > 1 ? entries[second_column] : 0,
                       second_column > 1 ? entries[1] : 0, entries[end - 1]};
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
find_step(SxMultistart *self, guint index)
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
    sx_equations_get_slopes(self->equations, index, roles);
    if (self->n == 2 && solve_pair(&self->equations->slopes, self->step))
        return TRUE;
    if (!sx_lu_factor_sparse(self->lu, &self->equations->slopes, self->units))
        return FALSE;
    sx_lu_solve(self->lu, self->step, self->step);
    return TRUE;
}

/* Takes back half of a step that left the equations' domain. */
static gboolean
backtrack(const SxMultistart *self, Lane *lane)
{
    for (guint i = 0; i < self->n; i++) {
        lane->move[i] /= 2;
        lane->state[i] -= lane->move[i];
    }
    sx_newton_stall(&lane->newton, 1);
    return lane->newton.iterations > 0 && lane->newton.status == SX_NEWTON_RUNNING;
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

static void
take_step(const SxMultistart *self, Lane *lane)
{
    lane->clipped = FALSE;
    for (guint i = 0; i < self->n; i++) {
        double wanted = lane->state[i] + lane->newton.damping * self->step[i];
        double next =
            self->step[i] == 0 ? wanted : confine(self->domain[i].limits, lane->state[i], wanted);
        lane->clipped |= next != wanted;
        lane->move[i] = next - lane->state[i];
        lane->state[i] = next;
    }
}

/* On the way to a root of another size, the steps keep their direction and their relative length.
 */
static gboolean
changes_decade(const SxMultistart *self, const Lane *lane)
{
    for (guint i = 0; self->open && i < self->n; i++) {
        if (self->domain[i].open && self->step[i] * lane->move[i] > 0 &&
            fabs(lane->move[i]) > SHORT_STEP * self->units[i] &&
            fabs(lane->state[i]) > self->domain[i].units.lo)
            return TRUE;
    }
    return FALSE;
}

static SxNewtonStep
measure_step(const SxMultistart *self, const Lane *lane)
{
    double length = 0, last_length = 0, alignment = 0;
    gboolean settled = TRUE;
    for (guint i = 0; i < self->n; i++) {
        double step = self->step[i] / self->units[i], last = lane->move[i] / self->units[i];
        length = isnan(step) ? INFINITY : MAX(length, fabs(step));
        last_length = MAX(last_length, fabs(last));
        alignment += last * step;
        settled &= fabs(self->step[i]) <=
                   SETTLED_RELATIVE * fabs(lane->state[i]) + SETTLED_ABSOLUTE * self->units[i];
    }
    return (SxNewtonStep){
        .error = length,
        .length = length,
        .converged = settled,
        .reversal = alignment < 0 ? last_length : 0,
        .stall_weight = lane->clipped                ? CLIPPED_WEIGHT
                        : changes_decade(self, lane) ? TRAVELLING_WEIGHT
                                                     : 1,
    };
}

/* One iteration; returns whether the lane goes on. */
static gboolean
advance(SxMultistart *self, guint index)
{
    Lane *lane = &self->lanes[index];
    for (guint i = 0; self->open && i < self->n; i++)
        self->units[i] = sx_domain_unit(&self->domain[i], lane->state[i]);
    if (!find_step(self, index))
        return backtrack(self, lane);

    SxNewtonStep step = measure_step(self, lane);
    sx_newton_update(&lane->newton, &step);
    if (lane->newton.status == SX_NEWTON_CONVERGED) {
        for (guint i = 0; i < self->n; i++)
            lane->best[i] = lane->state[i] + self->step[i];
        return FALSE;
    }
    if (lane->newton.stalls == 0 && step.length < SHORT_STEP)
        memcpy(lane->best, lane->state, self->n * sizeof(double));
    take_step(self, lane);
    return lane->newton.status == SX_NEWTON_RUNNING;
}

/* Iterates each of the @active lanes once, moves those that go on to the front and counts them. */
static guint
advance_all(SxMultistart *self, guint active)
{
    for (guint k = 0; k < active; k++)
        sx_equations_set_state(self->equations, k, self->lanes[k].state);
    sx_evaluator_run(self->equations->rates, active);
    sx_evaluator_run(self->equations->jacobian, active);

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
sx_multistart_solve(SxMultistart *self, double *states, const guint8 *roles, guint count)
{
    const SxSearch *search = self->equations->search;
    guint n_lanes = self->equations->n_lanes;
    guint next = 0, active = 0;
    while (next < count || active > 0) {
        for (; next < count && active < n_lanes; next++, active++)
            start_lane(self, &self->lanes[active], states + next * self->n, roles + next * self->n,
                       next);
        active = sx_search_is_cancelled(search) ? 0 : advance_all(self, active);
    }
}
