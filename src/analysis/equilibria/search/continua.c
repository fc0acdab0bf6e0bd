/* A root is not isolated if there is another one a short way off with some coordinate held. All
 * surfaces make one set, which is represented by a few curves across it. It can miss a curve that
 * is shorter than the first step. */
#include "analysis/equilibria/search/continua.h"

#include "analysis/equilibria/search/root-check.h"
#include "numerics/lu.h"

#include <math.h>
#include <string.h>

/* In box widths. */
#define CHORD_ERROR 5e-4
#define SURFACE_SPACING 0.1

#define PARALLEL_COSINE 0.9
#define MAX_AXES 4
#define MAX_CURVES 64
#define MAX_SURFACE_CURVES 24

static gboolean
correct(double *state, guint held, gpointer data)
{
    SxContinua *self = data;
    g_autofree guint8 *roles = g_new0(guint8, self->n);

    roles[held] = SX_ROLE_HELD;
    sx_multistart_solve(self->multistart, state, roles, 1);
    roles[held] = SX_ROLE_FREE;
    return !isnan(state[0]) && sx_root_check_residual(self->equations, state, roles, NULL);
}

SxContinua *
sx_continua_new(const SxSearch *search)
{
    SxContinua *self = g_new0(SxContinua, 1);
    self->equations = sx_equations_new(search, FALSE);
    self->search = search;
    self->n = sx_search_dimension(self->search);
    self->multistart = sx_multistart_new(self->equations);
    self->secant = (SxSecant){self->search, correct, self};
    self->sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    return self;
}

void
sx_continua_free(SxContinua *self)
{
    sx_multistart_free(self->multistart);
    sx_equations_free(self->equations);
    g_ptr_array_unref(self->sets);
    g_free(self);
}

static gboolean
set_is_near(const SxContinua *self, const GPtrArray *set, const double *state, double reach)
{
    for (guint c = 0; c < set->len; c++) {
        const GArray *curve = set->pdata[c];
        const double *points = &g_array_index(curve, double, 0);
        for (guint k = self->n; k < curve->len; k += self->n) {
            if (sx_secant_is_near(&self->secant, points + k - self->n, points + k, state, reach))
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
    g_autoptr(SxLu) lu = sx_lu_new(n);
    sx_equations_jacobian_at(self->equations, state, NULL, jacobian);
    sx_lu_factor(lu, jacobian, self->equations->units);

    for (guint trial = 0; trial < 2 * MIN(n, MAX_AXES) && found < 2; trial++) {
        double *direction = directions + found * n;
        memset(axis, 0, n * sizeof(double));
        axis[sx_lu_unknown(lu, n - 1 - trial / 2)] = trial % 2 ? -1 : 1;
        /* One root at that distance could be a coincidence. Roots at two distances show a curve. */
        if (!(sx_secant_step(&self->secant, state, axis, SX_SECANT_FIRST_STEP, direction) <=
              SX_SECANT_CORNER) ||
            !(sx_secant_step(&self->secant, state, axis, SX_SECANT_FIRST_STEP / G_E, direction) <=
              SX_SECANT_CORNER))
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
    return sx_secant_step(&self->secant, state, between, SX_SECANT_FIRST_STEP, between + self->n) <=
           SX_SECANT_SMOOTH;
}

static gboolean
sets_touch(const SxContinua *self, const GPtrArray *a, const GPtrArray *b)
{
    for (guint c = 0; c < a->len; c++) {
        const GArray *curve = a->pdata[c];
        for (guint k = 0; k < curve->len; k += self->n) {
            if (set_is_near(self, b, &g_array_index(curve, double, k), SX_SECANT_MAX_STEP * 0.75))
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
    double factor = 4 * SX_SECANT_FIRST_STEP / sx_search_length(self->search, direction);
    for (guint i = 0; i < self->n; i++)
        ahead[i] = state[i] + factor * direction[i];
    return set_is_near(self, set, ahead, CHORD_ERROR);
}

gboolean
sx_continua_pass_through(const SxSearch *search, const double *state)
{
    g_autoptr(SxContinua) self = sx_continua_new(search);
    g_autofree double *directions = g_new0(double, 2 * self->n);

    return find_directions(self, state, directions) > 0;
}

gboolean
sx_continua_add(SxContinua *self, const double *state)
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
    g_ptr_array_add(set, sx_secant_trace(&self->secant, state, directions));
    if (n_directions == 2 && !set_leads(self, set, state, directions + self->n))
        g_ptr_array_add(set, sx_secant_trace(&self->secant, state, directions + self->n));
    self->n_curves += set->len;
    add_set(self, set, surface);
    return TRUE;
}
