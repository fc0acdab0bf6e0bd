/* Many paths from a document's first start, run in rounds of growing size. Rounds are sized by the
 * work done and not by the clock, so that a figure comes out the same each time. */
#pragma once

#include "analysis/noise/experiment.h"
#include "portrait/part.h"

typedef struct {
    guint64 paths;
    double effort; /* a unit is one variable's step of Euler's scheme, some nanoseconds */
} SxPathBudget;

/* Whether the model is noisy and has a start. */
gboolean sx_path_rounds_applies(const SxSystem *system);

/* Whether the documents have the same first start and time. */
gboolean sx_path_rounds_same_input(const SxDocument *a, const SxDocument *b);

/* The same for the parts that leave out the transient. */
gboolean sx_path_rounds_same_samples(const SxDocument *a, const SxDocument *b);

SxExperiment *sx_path_rounds_experiment(const SxPartJob *job, GError **error);

/* What @paths have used up, given the @steps and events that they took. */
SxPathBudget sx_path_rounds_done(const SxExperiment *experiment, guint64 paths, double steps);

/* The paths for the round that follows @done; none once @limit is reached. */
SxPaths sx_path_rounds_next(const SxExperiment *experiment, SxPathBudget done, SxPathBudget limit);

/* From 0 to 1, which it is when no round follows. */
double sx_path_rounds_progress(SxPathBudget done, SxPathBudget limit);
