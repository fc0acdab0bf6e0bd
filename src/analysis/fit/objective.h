/* The misfit of a model as a sum of squared residuals, with its derivatives. For counts the
 * residuals are those of the deviance. It belongs to one thread. */
#pragma once

#include "analysis/fit/predictor.h"

/* The misfit near one point, to second order. Matrices are k × k for k unknowns. */
typedef struct {
    double unknowns[SX_MAX_UNKNOWNS];
    guint count; /* it covers the first so many observations */

    double cost;                      /* infinite if the model gives no value */
    double gradient[SX_MAX_UNKNOWNS]; /* Jᵀr, half the cost's */
    double *curvature;                /* JᵀJ; the caller gives the room */
} SxTrial;

typedef struct {
    const SxFitProblem *problem;
    SxPredictor *predictor;
    GCancellable *cancellable;
    guint n; /* observations */
    guint k; /* unknowns */
    SxRange bounds[SX_MAX_UNKNOWNS];

    /* A cost below this is an exact fit, as far as the orbit's own error can tell. */
    double least_cost;
} SxObjective;

/* Borrows its arguments. */
SxObjective *sx_objective_new(const SxFitProblem *problem, GCancellable *cancellable);
void sx_objective_free(SxObjective *self);

void sx_objective_try(SxObjective *self, SxTrial *const *trials, guint count, double tolerance);

/* Writes each residual, the model's less the observed, and their n × k Jacobian. Unless NULL,
 * @predicted gets the model's values. Fails with a G_IO_ERROR that says why there are none. */
gboolean sx_objective_evaluate(SxObjective *self, const double *unknowns, double *residuals,
                               double *jacobian, double *predicted, GError **error);

/* The cost if each observed coordinate stayed at its mean. */
double sx_objective_measure_constant_fit(const SxObjective *self);

/* Whether @unknown is at a bound, beyond which the cost with that @gradient would fall. */
gboolean sx_objective_is_held(const SxObjective *self, guint unknown, double value,
                              double gradient);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxObjective, sx_objective_free)
