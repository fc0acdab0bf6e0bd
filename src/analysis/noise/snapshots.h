/* The states of many paths at evenly spaced times, for moving clouds, bands and densities. */
#pragma once

#include "analysis/noise/experiment.h"

typedef struct {
    guint n_paths;
    guint n_frames; /* at least 2: the first at the time `from`, the last at `to` */
    double from;
    double to;
    guint dimension;
    double *states;        /* frame after frame, path after path; NaN once a path has ended early */
    guint16 *environments; /* the number of the state that holds, in the same order */
    double effort;         /* the steps and events of all paths together */
} SxSnapshots;

/* From the time @from to the experiment's end. It takes 8 bytes a value, so take many paths in
 * parts. Fails as sx_experiment_run() does. */
SxSnapshots *sx_snapshots_take(SxExperiment *experiment, SxPaths paths, double from, guint n_frames,
                               GCancellable *cancellable, GError **error);

/* The paths of both, which must have the same frames. */
SxSnapshots *sx_snapshots_join(const SxSnapshots *a, const SxSnapshots *b);
void sx_snapshots_free(SxSnapshots *self);

double sx_snapshots_time(const SxSnapshots *self, guint frame);

/* The share of the paths that have ended early by the frame nearest to @time. */
double sx_snapshots_get_lost(const SxSnapshots *self, double time);

static inline const double *
sx_snapshots_state(const SxSnapshots *self, guint frame, guint path)
{
    return self->states + ((gsize)frame * self->n_paths + path) * self->dimension;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSnapshots, sx_snapshots_free)
