/* Evaluates the dense output of an orbit's steps as pixels on a plane. Its fields are private. */
#pragma once

#include "base/lanes.h"
#include "integrate/step.h"
#include "portrait/plane/projection.h"

#define SX_STEP_MAX_SAMPLES (3 * SX_LANE_BLOCK)

typedef struct {
    double x[SX_STEP_MAX_SAMPLES];
    double y[SX_STEP_MAX_SAMPLES];
} SxStepSamples;

typedef struct {
    SxProjection *projection;
    const SxPlane *plane;
    SxPoint scale;
    SxVectors vectors;
    gboolean direct; /* no axis shows a quantity */
    double *state;
    double *logs;
} SxStepSampler;

SxStepSampler sx_step_sampler_make(SxProjection *projection, guint dimension);
void sx_step_sampler_clear(SxStepSampler *self);

SxPoint sx_step_sampler_at(const SxStepSampler *self, const SxStep *step, double theta);

/* The pixels at θ = @first + k · @stride, for k below @count. They are computed in vector lanes. */
void sx_step_sampler_sample(const SxStepSampler *self, const SxStep *step, double first,
                            double stride, guint count, SxStepSamples *samples);

/* TRUE only if @step is a straight line on the plane, and then with the pixel at its @end. */
gboolean sx_step_sampler_is_straight(const SxStepSampler *self, const SxStep *step, SxPoint *end);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxStepSampler, sx_step_sampler_clear)
