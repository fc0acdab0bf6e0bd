/* Integrates very many orbits only to see where they go. It reports no steps, but the ranges that
 * each orbit covers in long windows of time, and the trapping box that it enters. It needs
 * continuous rates, and handles no stiffness, sliding, resets or thresholds. It belongs to one
 * thread.
 *
 * It has a loop of its own because it finds ranges and traps in vectors, and starts an orbit in a
 * few instructions. With an SxFlow in its place, the basins of five models took 5 to 13 times as
 * long. */
#pragma once

#include "integrate/record/summary.h"
#include "model/system.h"

#include <gio/gio.h>

typedef struct {
    double tolerance; /* of one step; relative */
    guint max_steps;  /* for each orbit */
    double duration;  /* from time 0, forward */
    double longest_step;

    /* A faster pass for orbits that soon reach a trap. It takes no logarithms, measures errors
     * against the box, and sees only the minima at the ends of steps, and no maxima. */
    gboolean coarse;

    /* A window lasts for at least these steps, this time and this share of the time gone by. */
    guint window_steps;
    double window_time;
    double window_share;

    /* Boxes, each a range for every variable, in which an orbit ends. */
    const SxRange *traps;
    guint n_traps;

    const double *limits; /* for each variable the size at which an orbit has escaped */
    const double *floors; /* NULL, or for each variable a level below which a window ends */
} SxBatchOptions;

typedef struct {
    /* Its `end` is SX_END_STOPPED while the orbit can go on. It has no times of minima. */
    const SxSummary *ranges;
    double growth; /* the most by which the logarithm of a population has risen from its least */
    guint steps;   /* of the whole orbit */
} SxTimeWindow;

/* @orbit indexes the starts. An orbit's last report is its last window, or a trap. */
typedef struct {
    gboolean (*window)(guint orbit, const SxTimeWindow *window, gpointer data); /* FALSE stops it */
    void (*trapped)(guint orbit, guint trap, gpointer data);
} SxBatchObserver;

typedef struct SxBatch SxBatch;

/* The arrays of @options must outlive the result. */
SxBatch *sx_batch_new(SxSystem *system, const SxBatchOptions *options);
void sx_batch_free(SxBatch *self);

/* @starts holds @count states, one after another. If cancelled, it just returns. */
void sx_batch_run(SxBatch *self, const double *starts, guint count, const SxBatchObserver *observer,
                  gpointer data, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxBatch, sx_batch_free)
