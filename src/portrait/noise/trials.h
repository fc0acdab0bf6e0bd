/* Many paths from a document's first start, run in rounds of growing size. Rounds are sized by the
 * work done and not by the clock, so that a figure comes out the same each time. */
#pragma once

#include "analysis/noise/experiment.h"
#include "portrait/part.h"

typedef struct {
    guint64 paths;
    double effort; /* a unit is one variable's step of Euler's scheme, some nanoseconds */
} SxQuota;

/* Whether the model is noisy and has a start. */
gboolean sx_trials_apply(const SxSystem *system);

/* Whether the documents have the same first start and time. */
gboolean sx_trials_same_input(const SxDocument *a, const SxDocument *b);

SxExperiment *sx_trials_experiment(const SxPartJob *job, GError **error);

/* What @paths have used up, given the @steps and events that they took. */
SxQuota sx_trials_done(const SxExperiment *experiment, guint64 paths, double steps);

/* The paths for the round that follows @done; none once @limit is reached. */
SxPaths sx_trials_next(const SxExperiment *experiment, SxQuota done, SxQuota limit);

/* From 0 to 1, which it is when no round follows. */
double sx_trials_progress(SxQuota done, SxQuota limit);
