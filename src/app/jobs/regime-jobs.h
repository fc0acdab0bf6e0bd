/* Keeps a session's regime map up to date, refining it round by round in the background. Main
 * thread only. */
#pragma once

#include "figure/figure.h"

typedef struct SxRegimeJobs SxRegimeJobs;

/* Runs whenever there is another map, or it has gone stale or become current again. */
typedef void (*SxRegimeJobsChanged)(gpointer data);

SxRegimeJobs *sx_regime_jobs_new(SxRegimeJobsChanged changed, gpointer data);
void sx_regime_jobs_free(SxRegimeJobs *self);

/* Works towards the map that @system's document chooses. NULL stops the work. */
void sx_regime_jobs_follow(SxRegimeJobs *self, SxSystem *system);

/* The newest map of the chosen parameters, if any, with its curves once they are found. It is
 * outdated while it is of other equations, values or ranges. */
SxParameterResults sx_regime_jobs_get_results(const SxRegimeJobs *self);

/* From 0 to 1; 1 also while there is no work. */
double sx_regime_jobs_get_progress(const SxRegimeJobs *self);
