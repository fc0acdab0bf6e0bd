/* The critical curve of a slow–fast model. */
#pragma once

#include "analysis/plane/portrait.h"

/* NULL unless the model has two variables and the projection is complete. */
SxCriticalCurve *sx_critical_curve_trace(SxProjection *projection, GCancellable *cancellable);
void sx_critical_curve_free(SxCriticalCurve *self);
