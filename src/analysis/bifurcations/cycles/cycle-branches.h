/* The branches of cycles over the parameter's range. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The most variables for collocation, whose memory grows as their square. */
#define SX_MAX_COLLOCATED 40

/* A quicker search, for starts of curves in two parameters. It leaves out the later points of each
 * branch, the deeper doublings, and the cycles that collocation cannot follow. */
typedef struct {
    gboolean searches; /* also for cycles that no Hopf point leads to */
    void (*visit)(const SxBifurcation *point, const SxPeriodicSolution *cycle, gpointer data);
    gpointer data;
} SxCycleSurvey;

/* Adds them, and their special points, to the family's diagram, which has its equilibria. */
void sx_cycle_branches_find(SxFamily *family);

/* The same, limited by @survey unless that is NULL. */
void sx_cycle_branches_survey(SxFamily *family, const SxCycleSurvey *survey);
