/* The branches of cycles over the parameter's range. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The most variables for collocation, whose memory grows as their square. */
#define SX_MAX_COLLOCATED 40

/* A quicker search, for starts of curves in two parameters. It leaves out the later points of each
 * branch, the deeper doublings, and the cycles that collocation cannot follow. */
typedef struct {
    gboolean searches; /* also for cycles that no Hopf point leads to */

    /* @cycle is NULL for a forced solution that was followed without collocation. */
    void (*visit)(const SxBifurcation *point, const SxPeriodicSolution *cycle, gpointer data);
    gpointer data;
} SxCycleSurvey;

/* Adds them, and their special points, to the family's diagram, which has its equilibria. */
void sx_cycle_branches_find(SxFamily *family);

/* The same, limited by @survey unless that is NULL. */
void sx_cycle_branches_survey(SxFamily *family, const SxCycleSurvey *survey);

/* Adds the branch of a forced family through @cycle, whose @sample is on no known one, and those
 * that it leads to. FALSE if collocation cannot start from it, or meets a pitchfork: a mesh
 * breaks the symmetry, and so blurs that point. */
gboolean sx_cycle_branches_follow_forced(SxFamily *family, const SxCycleSurvey *survey,
                                         const SxCycle *cycle, const SxSolution *sample);
