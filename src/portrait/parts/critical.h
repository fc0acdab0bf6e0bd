/* The critical curve of a slow–fast model. */
#pragma once

#include "portrait/results.h"

/* NULL unless the model has two variables and the projection is complete. @nullclines, which may be
 * NULL, are the projection's. */
SxCriticalCurve *sx_critical_curve_trace(SxProjection *projection, const GPtrArray *nullclines,
                                         GCancellable *cancellable);
void sx_critical_curve_free(SxCriticalCurve *self);
