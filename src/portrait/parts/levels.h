/* The layers that are level curves of a formula: nullclines and contours. */
#pragma once

#include "portrait/results.h"

/* Returns curves. The projection must have a field, and a usable plane. */
GPtrArray *sx_nullcline_trace(SxProjection *projection, guint variable, GCancellable *cancellable);

/* Returns SxNullcline, one for each variable that is not held; none unless there is a field. */
GPtrArray *sx_nullclines_trace(SxProjection *projection, GCancellable *cancellable);

/* Returns SxLevel: about a dozen for each of the document's contours, at round values. */
GPtrArray *sx_contours_trace(SxProjection *projection, GCancellable *cancellable);
