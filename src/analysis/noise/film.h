/* Many paths at evenly spaced times: the stuff of a moving cloud, of bands and of densities. */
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
} SxFilm;

/* From the time @from to the experiment's end. It takes 8 bytes a value, so shoot a long one in
 * parts. Fails as sx_experiment_run() does. */
SxFilm *sx_film_shoot(SxExperiment *experiment, SxPaths paths, double from, guint n_frames,
                      GCancellable *cancellable, GError **error);

/* The paths of both, which must have the same frames. */
SxFilm *sx_film_join(const SxFilm *a, const SxFilm *b);
void sx_film_free(SxFilm *self);

double sx_film_time(const SxFilm *self, guint frame);

/* The share of the paths that have ended early by the frame nearest to @time. */
double sx_film_get_lost(const SxFilm *self, double time);

static inline const double *
sx_film_state(const SxFilm *self, guint frame, guint path)
{
    return self->states + ((gsize)frame * self->n_paths + path) * self->dimension;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFilm, sx_film_free)
