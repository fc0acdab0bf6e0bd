/* The inside of a cloud, for the rest of this folder. */
#pragma once

#include "integrate/noise/adaptive.h"
#include "integrate/noise/cloud.h"
#include "integrate/noise/diffusion.h"
#include "integrate/noise/glide.h"

struct SxCloud {
    SxBundle bundle;
    SxSentry *sentry; /* NULL without resets and thresholds */
    SxJumps *jumps;   /* NULL with steps and no events */

    /* One of these moves the paths, or none if nothing moves between events. */
    SxDiffusion *diffusion; /* by a named method */
    SxAdaptive *adaptive;   /* by the default scheme, with Brownian motions */
    SxGlide *glide;         /* without them */

    double target; /* the time that it is advancing to */
    guint64 steps;
    guint64 rounds;
    SxIncrementCache **increment_cache; /* may be set before a launch that fills all lanes */
    SxTrail *trail;                     /* may be set after the launch */
};
