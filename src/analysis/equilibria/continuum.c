/* Continuation by secant prediction, holding the coordinate that changes most. A root is not
 * isolated if there is another one a short way off with some coordinate held. All surfaces make
 * one set, which a few curves across it stand for. It can miss a curve shorter than FIRST_STEP. */
#include "analysis/equilibria/continuum.h"

#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/zero.h"
#include "numerics/linear.h"

#include <math.h>
#include <string.h>

/* In box widths. */
#define FIRST_STEP 1e-3
#define LONGEST_STEP (1.0 / 64)
#define CORNER_STEP 1e-5 /* so short that it may turn a corner */
#define SHORTEST_STEP 1e-7
#define CHORD_ERROR 5e-4
#define SURFACE_SPACING 0.1

/* Corrections, in steps. */
#define SMOOTH_CORRECTION 0.06
#define WIDEST_CORRECTION 3

#define PARALLEL_COSINE 0.9
#define MAX_AXES 4
#define MAX_POINTS 2000
#define MAX_CURVES 64
#define MAX_SURFACE_CURVES 24

struct SxContinua {
    SxEquations *equations;
    const SxSearch *search;
    guint n;
    SxNewton *newton;
    GPtrArray *sets;
    GPtrArray *surface; /* one of the sets, or NULL */
    guint n_curves;
};

SxContinua *
sx_continua_new(SxEquations *equations)
{
    SxContinua *self = g_new0(SxContinua, 1);
    self->equations = equations;
    self->search = sx_equations_get_search(equations);
    self->n = sx_search_dimension(self->search);
    self->newton = sx_newton_new(equations);
    self->sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    return self;
}

void
sx_continua_free(SxContinua *self)
{
    sx_newton_free(self->newton);
    g_ptr_array_unref(self->sets);
    g_free(self);
}

const GPtrArray *
sx_continua_get_sets(const SxContinua *self)
{
    return self->sets;
}

static gboolean
chord_is_near(const SxContinua *self, const double *a, const double *b, const double *state,
              double reach)
{
    const double *widths = sx_equations_get_units(self->equations);
    double along = 0, length = 0, offset = 0;
    for (guint i = 0; i < self->n; i++) {
        if (fabs(state[i] - a[i]) > fabs(b[i] - a[i]) + reach * widths[i])
            return FALSE;
        double chord = (b[i] - a[i]) / widths[i], away = (state[i] - a[i]) / widths[i];
        along += chord * away;
        length += chord * chord;
        offset += away * away;
    }
    double share = length > 0 ? CLAMP(along / length, 0, 1) : 0;
    return offset - 2 * share * along + share * share * length <= reach * reach;
}

static gboolean
set_is_near(const SxContinua *self, const GPtrArray *set, const double *state, double reach)
{
    for (guint c = 0; c < set->len; c++) {
        const GArray *curve = set->pdata[c];
        const double *points = &g_array_index(curve, double, 0);
        for (guint k = self->n; k < curve->len; k += self->n) {
            if (chord_is_near(self, points + k - self->n, points + k, state, reach))
                return TRUE;
        }
    }
    return FALSE;
}

gboolean
sx_continua_pass_by(const SxContinua *self, const double *state)
{
    for (guint s = 0; s < self->sets->len; s++) {
        if (set_is_near(self, self->sets->pdata[s], state, CHORD_ERROR))
            return TRUE;
    }
    return FALSE;
}

/* Steps from @from along @direction, no further than the edge, and corrects onto the set.
 * Returns the correction as a share of the step; NaN if there is no root or no room. */
static double
step_along(SxContinua *self, const double *from, const double *direction, double length, double *to)
{
    guint n = self->n, held = 0;
    const double *widths = sx_equations_get_units(self->equations);
    double factor = length / sx_search_length(self->search, direction);
    for (guint i = 0; i < n; i++) {
        if (fabs(direction[i]) / widths[i] > fabs(direction[held]) / widths[held])
            held = i;
    }
    g_autofree double *guess = g_new0(double, n);
    for (guint i = 0; i < n; i++)
        guess[i] = to[i] = CLAMP(from[i] + factor * direction[i], self->search->box[i].lo,
                                 self->search->box[i].hi);
    double taken = fabs(guess[held] - from[held]) / widths[held];
    if (!(taken >= SHORTEST_STEP / 2))
        return NAN;

    g_autofree guint8 *roles = g_new0(guint8, n);
    roles[held] = SX_ROLE_HELD;
    sx_newton_solve(self->newton, to, roles, 1);
    roles[held] = SX_ROLE_FREE;
    if (isnan(to[0]) || !sx_zero_verify(self->equations, to, roles, NULL))
        return NAN;
    return sx_search_distance(self->search, guess, to) / taken;
}

/* Extends @curve beyond its last point, heading along @first; returns whether it closed. */
static gboolean
extend(SxContinua *self, GArray *curve, const double *first, double sign)
{
    guint n = self->n;
    g_autofree double *direction = g_new0(double, 3 * n);
    double *next = direction + n, *start = next + n;
    memcpy(start, curve->data, n * sizeof(double));
    for (guint i = 0; i < n; i++)
        direction[i] = sign * first[i];

    double length = FIRST_STEP;
    guint n_points = 0;
    while (length >= SHORTEST_STEP && n_points < MAX_POINTS) {
        const double *last = &g_array_index(curve, double, curve->len - n);
        double correction = step_along(self, last, direction, length, next);
        if (!(correction <= (length > CORNER_STEP ? SMOOTH_CORRECTION : WIDEST_CORRECTION))) {
            length /= 4;
            continue;
        }
        for (guint i = 0; i < n; i++)
            direction[i] = next[i] - last[i];
        gboolean closed = ++n_points > 8 && chord_is_near(self, last, next, start, length / 8);
        g_array_append_vals(curve, closed ? start : next, n);
        if (closed)
            return TRUE;
        if (correction < SMOOTH_CORRECTION / 2)
            length = MIN(2 * length, LONGEST_STEP);
    }
    return FALSE;
}

static GArray *
trace(SxContinua *self, const double *state, const double *direction)
{
    guint n = self->n;
    g_autoptr(GArray) back = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(back, state, n);
    gboolean closed = extend(self, back, direction, -1);

    GArray *curve = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = back->len; k > 0; k -= n)
        g_array_append_vals(curve, &g_array_index(back, double, k - n), n);
    if (!closed)
        extend(self, curve, direction, 1);
    self->n_curves++;
    return curve;
}

static gboolean
are_parallel(const SxSearch *search, const double *a, const double *b)
{
    return fabs(sx_search_dot(search, a, b)) >
           PARALLEL_COSINE * sqrt(sx_search_dot(search, a, a) * sx_search_dot(search, b, b));
}

/* Writes up to two different directions in which the set leaves @state, and counts them. */
static guint
find_directions(SxContinua *self, const double *state, double *directions)
{
    guint n = self->n, found = 0;
    g_autofree double *jacobian = g_new(double, (gsize)n *n);
    g_autofree double *axis = g_new0(double, n);
    g_autoptr(SxFactors) factors = sx_factors_new(n);
    sx_equations_jacobian_at(self->equations, state, NULL, jacobian);
    sx_factors_set(factors, jacobian, sx_equations_get_units(self->equations));

    for (guint trial = 0; trial < 2 * MIN(n, MAX_AXES) && found < 2; trial++) {
        double *direction = directions + found * n;
        memset(axis, 0, n * sizeof(double));
        axis[sx_factors_unknown(factors, n - 1 - trial / 2)] = trial % 2 ? -1 : 1;
        /* One root at just that distance would be chance; two show a curve. */
        if (!(step_along(self, state, axis, FIRST_STEP, direction) <= WIDEST_CORRECTION) ||
            !(step_along(self, state, axis, FIRST_STEP / G_E, direction) <= WIDEST_CORRECTION))
            continue;
        for (guint i = 0; i < n; i++)
            direction[i] -= state[i];
        found += found == 0 || !are_parallel(self->search, directions, direction);
    }
    return found;
}

/* Tells a surface from two curves that cross, by a point between the two directions. */
static gboolean
is_surface(SxContinua *self, const double *state, const double *directions)
{
    g_autofree double *between = g_new0(double, 2 * self->n);
    for (guint i = 0; i < self->n; i++)
        between[i] = directions[i] + 0.7 * directions[self->n + i];
    return step_along(self, state, between, FIRST_STEP, between + self->n) <= SMOOTH_CORRECTION;
}

static gboolean
sets_touch(const SxContinua *self, const GPtrArray *a, const GPtrArray *b)
{
    for (guint c = 0; c < a->len; c++) {
        const GArray *curve = a->pdata[c];
        for (guint k = 0; k < curve->len; k += self->n) {
            if (set_is_near(self, b, &g_array_index(curve, double, k), LONGEST_STEP * 0.75))
                return TRUE;
        }
    }
    return FALSE;
}

/* Takes @set, and joins to it those that it touches. */
static void
add_set(SxContinua *self, GPtrArray *set, gboolean surface)
{
    for (guint s = self->sets->len; s-- > 0;) {
        GPtrArray *other = self->sets->pdata[s];
        if (!(surface && other == self->surface) && !sets_touch(self, set, other))
            continue;
        surface |= other == self->surface;
        g_ptr_array_extend_and_steal(set, g_ptr_array_steal_index(self->sets, s));
    }
    g_ptr_array_add(self->sets, set);
    if (surface)
        self->surface = set;
}

/* A curve traced from a corner already runs in both of its directions. */
static gboolean
set_leads(const SxContinua *self, const GPtrArray *set, const double *state,
          const double *direction)
{
    g_autofree double *ahead = g_new(double, self->n);
    double factor = 4 * FIRST_STEP / sx_search_length(self->search, direction);
    for (guint i = 0; i < self->n; i++)
        ahead[i] = state[i] + factor * direction[i];
    return set_is_near(self, set, ahead, CHORD_ERROR);
}

gboolean
sx_continua_passes_through(SxContinua *self, const double *state)
{
    g_autofree double *directions = g_new0(double, 2 * self->n);

    return find_directions(self, state, directions) > 0;
}

gboolean
sx_continua_absorb(SxContinua *self, const double *state)
{
    if (sx_continua_pass_by(self, state))
        return TRUE;

    g_autofree double *directions = g_new0(double, 2 * self->n);
    guint n_directions = find_directions(self, state, directions);
    if (n_directions == 0)
        return FALSE;

    gboolean surface = n_directions == 2 && is_surface(self, state, directions);
    if (self->surface && (set_is_near(self, self->surface, state, SURFACE_SPACING) ||
                          (surface && self->surface->len >= MAX_SURFACE_CURVES)))
        return TRUE;
    if (self->n_curves >= MAX_CURVES)
        return TRUE;

    GPtrArray *set = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_ptr_array_add(set, trace(self, state, directions));
    if (n_directions == 2 && !set_leads(self, set, state, directions + self->n))
        g_ptr_array_add(set, trace(self, state, directions + self->n));
    add_set(self, set, surface);
    return TRUE;
}
