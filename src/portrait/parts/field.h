/* The direction field. Both forms are empty unless the projection has a field. */
#pragma once

#include "portrait/results.h"

/* Returns SxArrow, on a lattice that holds still while the plane pans. */
GArray *sx_field_arrows(SxProjection *projection);

/* Returns curves along the flow, evenly spaced. */
GPtrArray *sx_field_streamlines(SxProjection *projection, GCancellable *cancellable);
