/* How far a model's equilibria, cycles and orbits reach, as a few quick orbits tell. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "model/structure/scales.h"

/* What the automatic ranges are chosen from. */
typedef struct {
    const SxSearch *search;
    const SxModel *model;
    const SxStudy *study;
    const SxMagnitude *magnitudes;
    guint n;
    GPtrArray *equilibria;

    /* For each variable; the trial orbits fill these in. */
    SxRange *needed; /* what it covers; empty if nothing is known of it */
    double *sizes;   /* its size before the orbits are run */
} SxRangeSurvey;

void sx_trial_orbits_run(SxRangeSurvey *self);
