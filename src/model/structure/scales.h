/* The sizes that a model's own constants suggest for its variables. They change with the units
 * as the variables do. */
#pragma once

#include "model/system.h"

typedef struct SxMagnitude {
    double typical;
    double least; /* at which two terms balance */
    double greatest;
    gboolean periodic; /* it stands in a sine or the like, so equilibria may repeat without end */
    double turn;       /* the longest period of those sines, if it is periodic; or 0 */
} SxMagnitude;

/* One for each of the model's variables. */
const SxMagnitude *sx_system_get_magnitudes(SxSystem *self);
