/* The times at which paths first meet a condition, such as extinction, and their statistics. A path
 * that has not met it by the end is censored: all that is known is that its time is longer. */
#pragma once

#include "analysis/noise/experiment.h"
#include "numerics/statistics.h"

/* 5%, 25%, 50%, 75% and 95% */
#define SX_N_PASSAGE_QUANTILES 5
extern const double sx_passage_levels[SX_N_PASSAGE_QUANTILES];

#define SX_MAX_PASSAGE_BINS 32

/* Start from all zeros. */
typedef struct {
    guint64 paths;
    guint64 lost;      /* of those, the ones that ended early before they met it */
    SxMoments reached; /* the times of those that did */
    GArray *sample;    /* those times, as far as there is room; NULL while there are none */
    guint64 sampled_paths;
} SxPassageTimes;

/* @time is NaN for a path that has not met the condition. @room limits the sample. */
void sx_passage_times_add(SxPassageTimes *self, double time, gboolean is_lost, guint room);
SxPassageTimes sx_passage_times_copy(const SxPassageTimes *self);
void sx_passage_times_clear(SxPassageTimes *self);

/* What censored or lost paths leave open is NaN. */
typedef struct {
    SxShare share;          /* of the paths that met the condition */
    SxEstimate mean;        /* of all paths */
    SxEstimate conditional; /* the mean of those that met it */
    double quantiles[SX_N_PASSAGE_QUANTILES];
    double bin_width; /* the bins start at 0 */
    guint n_bins;
    double bins[SX_MAX_PASSAGE_BINS]; /* shares of all paths */
} SxPassageSummary;

/* With @whole_times, as of a map, the bins have a whole width. */
SxPassageSummary sx_passage_times_summarise(const SxPassageTimes *self, gboolean whole_times);

/* The paths of @experiment, each ending as SX_END_REACHED when the study's `passage` turns true.
 * NULL if that holds from the start. */
SxExperiment *sx_passage_experiment_new(const SxExperiment *experiment);
