/* One output of a formula, as a function on the plane that can be traced. */
#pragma once

#include "portrait/geometry/tracer.h"
#include "portrait/plane/projection.h"

typedef struct {
    SxProjection *projection;
    SxFormula formula;
    guint index;
} SxPlaneOutput;

/* An SxScalarFunc whose data is an SxPlaneOutput. */
void sx_plane_output_evaluate(const SxPoint *points, guint count, double *values, gpointer self);

double sx_plane_output_at(SxPlaneOutput self, SxPoint point);
