/* The latest trial step in every lane. A flag is 1 or 0. */
#pragma once

#include "base/lanes.h"

typedef struct {
    SxRow from; /* times */
    SxRow to;
    SxRow accepted;
    SxRow parts; /* in which the step is reported; each counts as a step of the orbit's effort */

    /* Something other than an ordinary step may have happened: the orbit may have ended, met a
     * switch, or turned stiff. The driver examines only these lanes one by one. */
    SxRow flagged;
    SxRow may_cross; /* the driver must search the step for a switch */
    SxRow turns;     /* some variable may have an extremum in the step */

    /* These pass between an embedded pair and its SxStepController. */
    SxRow now;      /* the orbit's time: `to` once the step is accepted, and else `from` */
    SxRow error;    /* relative; not finite if a stage had no value */
    SxRow at_limit; /* stability, not accuracy, bounds the size of explicit steps */
} __attribute__((aligned(64))) SxTrialSteps;
