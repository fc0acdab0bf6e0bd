/* Levenberg–Marquardt descents from many points at once. GSL's solver asks for one point at a time,
 * and so cannot fill the lanes. Each descent finds a local minimum at best. */
#pragma once

#include "analysis/fit/objective.h"

typedef struct {
    /* The caller sets its unknowns, and the count of observations to begin with. That count doubles
     * after a few steps, until it is all of them. */
    SxTrial trial;

    /* The unit of each unknown's steps. 0 makes them relative, which keeps its sign. */
    double units[SX_MAX_UNKNOWNS];
    gboolean fixed[SX_MAX_UNKNOWNS];
    double damping;     /* to begin with, as a share of the largest curvature */
    gboolean converged; /* as opposed to out of steps, or stuck */
} SxDescent;

typedef struct {
    double tolerance; /* of the orbits */
    double gain;      /* a descent ends when it can expect less than this share of its cost */
    guint most_steps;

    /* Called with the lowest point so far, whenever that changes. May be NULL. */
    void (*progress)(const double *unknowns, gpointer data);
    gpointer data;
} SxDescentOptions;

/* The trials' curvatures go in @arena. */
void sx_descents_run(SxObjective *objective, SxDescent *descents, guint count,
                     const SxDescentOptions *options, SxArena *arena);
