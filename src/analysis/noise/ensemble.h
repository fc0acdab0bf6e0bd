/* Statistics of many sample paths at their end. The paths that end early are not a random sample,
 * so the others cannot stand for them: whatever depends on those paths is unknown, and is NaN. */
#pragma once

#include "analysis/noise/first-passage.h"

#define SX_SURVIVAL_INTERVALS 256

typedef struct {
    SxMoments final; /* of the paths that ran to the end */
    gboolean mortal; /* it has a threshold, or stays at 0 once there */

    /* The paths on which it died out, by the equal part of the duration in which it did. */
    guint64 deaths[SX_SURVIVAL_INTERVALS];
    guint64 lost[SX_SURVIVAL_INTERVALS]; /* likewise, those that ended early while it lived */
    SxPassageTimes extinction;
} SxVariableTally;

typedef struct {
    SxExperiment *experiment;
    guint64 paths;
    guint64 ends[SX_N_ENDS]; /* ends[SX_END_TIME] ran to the end */
    double effort;           /* the steps and events of all paths together */
    gboolean has_passage;
    SxExperiment *passage_experiment; /* NULL too if the condition holds from the start */
    SxPassageTimes passage;
    guint dimension;
    SxVariableTally variables[];
} SxEnsemble;

/* It starts with no paths. */
SxEnsemble *sx_ensemble_new(SxExperiment *experiment);
SxEnsemble *sx_ensemble_copy(const SxEnsemble *self);
void sx_ensemble_free(SxEnsemble *self);

typedef struct {
    guint64 number;
    SxEnd end;
    double time;
    const double *state;
    const double *extinct_times; /* for each variable; these times are NaN if it did not happen */
    double passage_time;
} SxPathOutcome;

/* Sees each path at its end, in order. Return FALSE to stop. */
typedef gboolean (*SxPathFunc)(const SxPathOutcome *path, gpointer data);

/* Runs further paths. @each may be NULL. Fails as sx_experiment_run() does. */
gboolean sx_ensemble_add(SxEnsemble *self, SxPaths paths, SxPathFunc each, gpointer data,
                         GCancellable *cancellable, GError **error);

static inline guint64
sx_ensemble_count_lost(const SxEnsemble *self)
{
    return self->paths - self->ends[SX_END_TIME];
}

/* The moments of all paths at the end; those of no paths if any was lost. */
SxMoments sx_ensemble_get_final(const SxEnsemble *self, guint variable);

/* The share of the paths on which @variable has died out within the first @intervals; all of them
 * give the probability of extinction, and 1 minus the share is the survival curve. Once a path has
 * been lost there is only the interval, which allows for either outcome of that path. */
SxShare sx_ensemble_get_extinct(const SxEnsemble *self, guint variable, guint intervals);

/* @times is the ensemble's own: of the passage, or of a variable's extinction. */
SxPassageSummary sx_ensemble_summarise(const SxEnsemble *self, const SxPassageTimes *times);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEnsemble, sx_ensemble_free)
