/* The inside of a cloud, for the rest of this folder. */
#pragma once

#include "solve/noise/cloud.h"
#include "solve/noise/diffusion.h"
#include "solve/noise/glide.h"

struct SxCloud {
    SxBundle bundle;
    SxSentry *sentry;       /* NULL without resets and thresholds */
    SxJumps *jumps;         /* NULL with a fixed step and no events */
    SxDiffusion *diffusion; /* NULL without a fixed step */
    SxGlide *glide;         /* NULL with one, or if nothing moves between events */
    double target;          /* the time that it is advancing to */
    guint64 steps;
    guint64 rounds;
    SxReplay **replay; /* may be set before a launch that fills all lanes */

    /* These may be set after the launch. */
    SxTrail *trail;
    SxStrain *strain;
};
