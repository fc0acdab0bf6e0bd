/* A noisy model, a start and a duration: all that fixes path number k, given the study's seed.
 * Immutable, so threads may share it. */
#pragma once

#include "analysis/search.h"
#include "base/counted.h"
#include "integrate/noise/simulator.h"

typedef struct {
    SxSystem *system;
    SxProcess *process;
    double *start;
    double duration;
    double tolerance;
    guint threads;
} SxExperiment;

/* The search's box is not used. Fails if the named step is too small for the duration. */
SxExperiment *sx_experiment_new(const SxSearch *search, const double *start, double duration,
                                GError **error);
SX_DECLARE_COUNTED(SxExperiment, sx_experiment)

/* The paths numbered from @first. */
typedef struct {
    guint64 first;
    guint64 count;
} SxPaths;

/* Some of those paths, launched and yet to be advanced. */
typedef struct {
    SxSimulator *simulator;
    SxPaths paths;
    GCancellable *cancellable;
} SxBlock;

typedef struct {
    /* Called from any thread. May be NULL. */
    void (*advance)(const SxBlock *block, gpointer data);
    /* Called in the caller's thread, in the paths' order. Return FALSE to stop. May be NULL. */
    gboolean (*collect)(const SxBlock *block, gpointer data);
} SxBlockWork;

/* Shares the paths out among the cores, in memory that does not grow with their number. Fails
 * when cancelled or stopped, and with an SX_SOURCE_ERROR when a path meets a negative rate. */
gboolean sx_experiment_run(SxExperiment *self, SxPaths paths, const SxBlockWork *work,
                           gpointer data, GCancellable *cancellable, GError **error);
