/* The layers that are level curves of a formula: nullclines, contours and regions. */
#pragma once

#include "analysis/plane/portrait.h"

/* Returns SxNullcline, one for each variable; none unless the projection is complete. */
GPtrArray *sx_nullclines_trace(SxProjection *projection, GCancellable *cancellable);

/* Returns SxLevel: about a dozen for each of the document's contours, at round values. */
GPtrArray *sx_contours_trace(SxProjection *projection, GCancellable *cancellable);

/* Returns an SxRegionShape for each of the document's regions. */
GPtrArray *sx_regions_trace(SxProjection *projection, GCancellable *cancellable);
