/* One try at a step in every lane, as the parts of the explicit solver fill it in turn.
 * A flag is 1 or 0. */
#pragma once

#include "base/lanes.h"

typedef struct {
    SxRow from; /* times */
    SxRow to;
    SxRow now; /* one of those, once the step is judged */

    SxRow error;    /* relative; not finite if a stage had no value */
    SxRow at_limit; /* stability, not accuracy, bounds this step's size */
    SxRow accepted;
    SxRow turns; /* some variable may have an extremum in the step */

    /* The orbit may have ended, met a switch or a trough, turned stiff or come to a standstill.
     * Only then does its lane get a look of its own. */
    SxRow alarm;
} __attribute__((aligned(64))) SxTrials;
