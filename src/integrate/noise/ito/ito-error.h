/* Estimates the errors of the trial steps of ito-step.h. Each variable's error is measured against
 * how far its own drift and noise move it in a step, so neither its unit nor its origin matters. */
#pragma once

#include "integrate/noise/ito/ito-stages.h"

/* For each lane, the length of the step over the length that would just do. */
typedef struct {
    SxRow steady;  /* by measures that hardly depend on the step's own noise */
    SxRow chance;  /* by those that vary like the square of a normal number */
    SxRow invalid; /* not 0 if some value is not finite */
} SxExcess;

typedef struct SxItoError SxItoError;

SxItoError *sx_ito_error_new(const SxItoStep *step);

/* Forgets the earlier paths. */
void sx_ito_error_start(SxItoError *self);

const SxExcess *sx_ito_error_estimate(SxItoError *self);

/* Call this before the step is accepted. Each lane's trial counts for its share in @weights of a
 * full step, and not at all where that is 0. */
void sx_ito_error_remember(SxItoError *self, const double *weights);
