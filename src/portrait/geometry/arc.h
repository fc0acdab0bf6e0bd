/* Where the steps of an orbit lie on a plane, in pixels. Its fields are its own. */
#pragma once

#include "base/lanes.h"
#include "integrate/step.h"
#include "portrait/plane/projection.h"

#define SX_ARC_MOST_SAMPLES (3 * SX_LANE_BLOCK)

typedef struct {
    double x[SX_ARC_MOST_SAMPLES];
    double y[SX_ARC_MOST_SAMPLES];
} SxArcSamples;

typedef struct {
    SxProjection *projection;
    const SxPlane *plane;
    SxPoint scale;
    SxVectors vectors;
    gboolean direct; /* no axis shows a quantity */
    double *state;
    double *logs;
} SxArc;

SxArc sx_arc_make(SxProjection *projection, guint dimension);
void sx_arc_clear(SxArc *self);

SxPoint sx_arc_at(const SxArc *self, const SxStep *step, double theta);

/* The pixels at θ = @first + k · @stride, for k below @count. They cost little more than one. */
void sx_arc_sample(const SxArc *self, const SxStep *step, double first, double stride, guint count,
                   SxArcSamples *samples);

/* TRUE only if @step is a straight line on the plane, and then with the pixel at its @end. */
gboolean sx_arc_is_straight(const SxArc *self, const SxStep *step, SxPoint *end);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxArc, sx_arc_clear)
