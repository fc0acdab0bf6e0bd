/* What a model predicts for the observations, and how that changes with each unknown.
 *
 * The sensitivities are exact: the variational equations are integrated with the orbit. Those do
 * not hold across a jump of the rates, a reset, a delay or the steps of a fixed scheme, and central
 * differences then take their place. It belongs to one thread. */
#pragma once

#include "analysis/fit/probe.h"

/* Tolerances of orbits: for a search, and for the final digits. */
#define SX_FIT_ROUGH 1e-5
#define SX_FIT_FINE 1e-10

typedef struct {
    const double *unknowns;
    SxReading reading; /* the caller gives its count and its arrays */
} SxPrediction;

typedef struct SxPredictor SxPredictor;

/* Borrows its arguments. @observations and @logs are as for a probe. */
SxPredictor *sx_predictor_new(const SxFitProblem *problem, const GArray *observations,
                              gboolean logs, GCancellable *cancellable);
void sx_predictor_free(SxPredictor *self);

gboolean sx_predictor_is_exact(const SxPredictor *self);

/* About how many operations of one lane a rough prediction takes. */
double sx_predictor_get_cost(const SxPredictor *self);

/* The predictions share the lanes, so many cost little more than one. */
void sx_predictor_run(SxPredictor *self, SxPrediction *predictions, guint count, double tolerance);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPredictor, sx_predictor_free)
