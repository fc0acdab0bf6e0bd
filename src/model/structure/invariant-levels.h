/* The values other than 0 that a variable can approach but never pass, whatever the other variables
 * do. Such are 1 for a share and K for a stock with x' = x (1 − x/K) g. */
#pragma once

#include "model/system.h"

typedef struct {
    guint variable;
    double value;
    double room; /* the distance to 0 or to the variable's next level, whichever is less */
} SxInvariantLevel;

/* In the order of the variables. A level that attracts whatever happens is left out, since nothing
 * ever returns from it. SX_FORMULA_LOCKED_RATES ends with the rate of ln |x − level| for each. */
const SxInvariantLevel *sx_system_get_invariant_levels(SxSystem *self, guint *count);
