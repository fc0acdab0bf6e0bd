/* A stretch of a recorded orbit as the past from which a delay equation is launched. */
#pragma once

#include "base/arena.h"
#include "integrate/record/orbit.h"

typedef struct {
    const SxOrbit *orbit;
    double end;             /* the orbit's time that is the launch's 0 */
    double period;          /* with which the stretch repeats; infinite if it need not */
    double stretch;         /* of the time; 1 for none */
    const gboolean *absent; /* the variables that are to be 0; may be NULL */

    /* The past is moved on by @factor times its change since the orbit's time @earlier. */
    double factor;
    double earlier;
    gboolean by_logs; /* for the variables that are positive at both times */
} SxRecordedPast;

/* The launch lasts as long as @arena and the orbit do. It has no duration yet. */
SxLaunch sx_recorded_past_launch(SxRecordedPast past, SxArena *arena);
