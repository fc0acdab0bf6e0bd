/* The layers that shade where something holds: regions, and Lyapunov and Dulac candidates. */
#pragma once

#include "portrait/results.h"

/* Returns an SxRegionShape for each of the document's regions. Leaks are marked only if the
 * projection has a field. */
GPtrArray *sx_regions_trace(SxProjection *projection, GCancellable *cancellable);

/* Where one output of @formula is negative, and where positive. */
SxSigns *sx_signs_trace(SxProjection *projection, SxFormula formula, guint output,
                        GCancellable *cancellable);
void sx_signs_free(SxSigns *self);
