/* GSL's solver knows no bounds, so they come from an active set: an unknown that presses on its
 * bound is left out, and the solver runs again whenever that set changes. */
#include "analysis/fit/trust-region.h"

#include <gsl/gsl_multifit_nlinear.h>

#define MOST_ROUNDS 8
#define MOST_STEPS 200

/* Of the cost: a step that can gain no more than this is not taken. */
#define LEAST_GAIN 1e-13

/* For values without an orbit. The solver then shortens its step. */
#define FAILED_RESIDUAL 1e100

typedef struct {
    SxObjective *objective;
    double unknowns[SX_MAX_UNKNOWNS]; /* at which the rest holds */
    double *residuals;
    double *jacobian;
    gboolean valid;
    guint free[SX_MAX_UNKNOWNS];
    guint n_free;
} Solver;

/* The solver asks for the residuals and then for the Jacobian, and one orbit gives both. */
static void
move_to(Solver *self, const gsl_vector *x)
{
    gboolean moved = FALSE;

    for (guint f = 0; f < self->n_free; f++) {
        SxRange bounds = self->objective->bounds[self->free[f]];
        double value = CLAMP(gsl_vector_get(x, f), bounds.lo, bounds.hi);

        moved |= value != self->unknowns[self->free[f]];
        self->unknowns[self->free[f]] = value;
    }
    if (moved)
        self->valid = sx_objective_evaluate(self->objective, self->unknowns, self->residuals,
                                            self->jacobian, NULL, NULL);
}

static int
get_residuals(const gsl_vector *x, void *data, gsl_vector *residuals)
{
    Solver *self = data;

    move_to(self, x);
    for (guint i = 0; i < self->objective->n; i++)
        gsl_vector_set(residuals, i, self->valid ? self->residuals[i] : FAILED_RESIDUAL);
    return GSL_SUCCESS;
}

static int
get_jacobian(const gsl_vector *x, void *data, gsl_matrix *jacobian)
{
    Solver *self = data;

    move_to(self, x);
    for (gsize i = 0; i < self->objective->n; i++) {
        for (guint f = 0; f < self->n_free; f++)
            gsl_matrix_set(jacobian, i, f,
                           self->valid ? self->jacobian[i * self->objective->k + self->free[f]]
                                       : 0);
    }
    return GSL_SUCCESS;
}

/* Whether the set has changed. */
static gboolean
choose_free(Solver *self)
{
    guint count = 0;
    gboolean changed = FALSE;

    for (guint j = 0; j < self->objective->k; j++) {
        double gradient = 0;

        for (gsize i = 0; i < self->objective->n; i++)
            gradient += self->jacobian[i * self->objective->k + j] * self->residuals[i];
        if (!sx_objective_is_held(self->objective, j, self->unknowns[j], gradient)) {
            changed |= count >= self->n_free || self->free[count] != j;
            self->free[count++] = j;
        }
    }
    changed |= count != self->n_free;
    self->n_free = count;
    return changed;
}

static double
get_cost(const Solver *self)
{
    double cost = self->valid ? 0 : INFINITY;

    for (guint i = 0; self->valid && i < self->objective->n; i++)
        cost += self->residuals[i] * self->residuals[i];
    return cost;
}

static gboolean
has_left_bounds(const Solver *self, const gsl_vector *x)
{
    for (guint f = 0; f < self->n_free; f++) {
        if (gsl_vector_get(x, f) != self->unknowns[self->free[f]])
            return TRUE;
    }
    return FALSE;
}

/* Returns whether it stopped at a bound. */
static gboolean
iterate(Solver *self)
{
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_fdf functions = {get_residuals,      get_jacobian, NULL,
                                          self->objective->n, self->n_free, self};
    gsl_multifit_nlinear_workspace *work = gsl_multifit_nlinear_alloc(
        gsl_multifit_nlinear_trust, &parameters, functions.n, functions.p);
    double start[SX_MAX_UNKNOWNS], cost = get_cost(self);
    gsl_vector_view view = gsl_vector_view_array(start, self->n_free);
    gboolean at_bound = FALSE;

    for (guint f = 0; f < self->n_free; f++)
        start[f] = self->unknowns[self->free[f]];
    gsl_multifit_nlinear_init(&view.vector, &functions, work);

    /* The first steps are heavily damped, so one small gain does not show the end. */
    for (guint steps = 0, stalls = 0; steps < MOST_STEPS && stalls < 2 && !at_bound; steps++) {
        int status = gsl_multifit_nlinear_iterate(work);
        double last = cost;

        move_to(self, gsl_multifit_nlinear_position(work));
        if (status != GSL_SUCCESS || g_cancellable_is_cancelled(self->objective->cancellable))
            break;
        cost = get_cost(self);
        stalls =
            last - cost > LEAST_GAIN * last + 1e-4 * self->objective->least_cost ? 0 : stalls + 1;
        at_bound = has_left_bounds(self, gsl_multifit_nlinear_position(work));
    }
    gsl_multifit_nlinear_free(work);
    return at_bound;
}

double
sx_trust_region_solve(SxObjective *objective, double *unknowns)
{
    g_autofree double *residuals = g_new(double, objective->n);
    g_autofree double *jacobian = g_new(double, (gsize)objective->n * objective->k);
    Solver self = {objective, .residuals = residuals, .jacobian = jacobian};
    gboolean at_bound = FALSE;

    memcpy(self.unknowns, unknowns, objective->k * sizeof *unknowns);
    self.valid = sx_objective_evaluate(objective, unknowns, residuals, jacobian, NULL, NULL);
    for (guint round = 0; self.valid && round < MOST_ROUNDS; round++) {
        if (!(choose_free(&self) || at_bound) || self.n_free == 0)
            break;
        at_bound = iterate(&self);
    }
    memcpy(unknowns, self.unknowns, objective->k * sizeof *unknowns);
    return get_cost(&self);
}
