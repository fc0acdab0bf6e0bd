/* The trust radius halves whenever the steps turn back. That bisects the way into a steep switch,
 * and unlike a line search it needs no common unit for the residuals. */
#include "numerics/newton.h"

#include <math.h>

#define RADIUS_GROWTH 1.5

typedef struct {
    SxResidualFunction function;
    gpointer data;
    guint n;
    const double *scales;
    SxLu *lu;
    double *unknowns;
    double *step; /* with the opposite sign */
    double *jacobian;
} DenseProblem;

SxNewton
sx_newton_start(const SxNewtonOptions *options)
{
    return (SxNewton){options, .least_error = INFINITY, .radius = options->max_step};
}

void
sx_newton_stall(SxNewton *self, double weight)
{
    self->stalls += weight;
    if (self->stalls >= self->options->max_stalls)
        self->status = SX_NEWTON_FAILED;
}

void
sx_newton_update(SxNewton *self, const SxNewtonStep *step)
{
    const SxNewtonOptions *options = self->options;

    self->iterations++;
    self->damping = 1;
    if (!isfinite(step->error + step->length)) {
        self->status = SX_NEWTON_FAILED;
        return;
    }
    if (step->converged || step->error <= options->tolerance ||
        (step->error <= options->noise && step->error > self->least_error / 2)) {
        self->status = SX_NEWTON_CONVERGED;
        return;
    }

    if (step->error < options->contraction * self->least_error) {
        self->least_error = MIN(self->least_error, step->error);
        self->stalls = 0;
    } else {
        sx_newton_stall(self, step->stall_weight > 0 ? step->stall_weight : 1);
    }
    if (self->iterations >= options->max_iterations)
        self->status = SX_NEWTON_FAILED;

    if (step->reversal > 0 && step->length > step->reversal / 2)
        self->radius = step->reversal / 2;
    else
        self->radius = MIN(RADIUS_GROWTH * self->radius, options->max_step);
    if (options->max_step > 0 && step->length > self->radius)
        self->damping = self->radius / step->length;
}

guint
sx_newton_solve(const SxNewtonOptions *options, const SxNewtonProblem *problem)
{
    SxNewton self = sx_newton_start(options);

    while (self.status == SX_NEWTON_RUNNING) {
        SxNewtonStep step = problem->find_step(&self, problem->data);

        sx_newton_update(&self, &step);
        if (self.status == SX_NEWTON_FAILED)
            return 0;
        problem->take_step(&self, problem->data);
    }
    return self.iterations;
}

static SxNewtonStep
find_dense_step(const SxNewton *newton, gpointer data)
{
    const DenseProblem *self = data;

    if (!self->function(self->unknowns, self->step, self->jacobian, self->data) ||
        !sx_lu_factor(self->lu, self->jacobian, self->scales))
        return (SxNewtonStep){NAN};
    sx_lu_solve(self->lu, self->step, self->step);

    double length = 0;
    for (guint i = 0; i < self->n; i++)
        length =
            isnan(self->step[i]) ? INFINITY : MAX(length, fabs(self->step[i]) / self->scales[i]);
    return (SxNewtonStep){length, length};
}

static void
take_dense_step(const SxNewton *newton, gpointer data)
{
    const DenseProblem *self = data;

    for (guint i = 0; i < self->n; i++) {
        self->unknowns[i] -= newton->damping * self->step[i];
        if (fabs(self->unknowns[i]) < newton->options->tolerance * self->scales[i])
            self->unknowns[i] = 0;
    }
}

guint
sx_newton_solve_dense(const SxNewtonOptions *options, SxResidualFunction function, gpointer data,
                      guint n, const double *scales, SxLu *lu, double *unknowns)
{
    g_autofree double *step = g_new0(double, (gsize)(n + 1) * n);
    DenseProblem problem = {function, data, n, scales, lu, unknowns, step, step + n};

    return sx_newton_solve(options, &(SxNewtonProblem){find_dense_step, take_dense_step, &problem});
}
