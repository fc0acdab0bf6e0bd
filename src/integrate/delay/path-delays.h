/* The delayed values of sample paths that take fixed steps. Between steps a path is straight. */
#pragma once

#include "integrate/noise/path-batch.h"

typedef struct SxPathDelays SxPathDelays;

/* NULL for a model without delays. It borrows @paths, and belongs to their arena. */
SxPathDelays *sx_path_delays_new(SxPathBatch *paths);

/* For paths that have just been launched. */
void sx_path_delays_start(SxPathDelays *self);

/* These go round each step. The second sets the delayed values at its end. */
void sx_path_delays_begin_step(SxPathDelays *self);
void sx_path_delays_end_step(SxPathDelays *self, double from);
