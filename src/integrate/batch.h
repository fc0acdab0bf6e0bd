/* Follows very many orbits just to see where they go. It also finds their ranges and traps
 * lane-wise, and so takes less time than a flow. In return it shows only the ranges that an orbit
 * covers in long stretches, and it is for continuous rates: it knows nothing of stiffness, sliding,
 * resets or thresholds. It belongs to one thread. */
#pragma once

#include "integrate/record/summary.h"
#include "model/system.h"

#include <gio/gio.h>

typedef struct {
    double tolerance; /* of one step; relative */
    guint max_steps;  /* for each orbit */
    double duration;  /* from time 0, forward */
    double longest_step;

    /* Some three times as fast, for short ways to a trap: it takes no logarithms, keeps errors
     * small only against the box, and sees only the minima at the ends of steps, and no maxima. */
    gboolean coarse;

    /* A stretch lasts for at least these steps, this time and this share of the time gone by. */
    guint window_steps;
    double window_time;
    double window_share;

    /* Boxes, each a range for every variable, in which an orbit ends. */
    const SxRange *traps;
    guint n_traps;

    const double *limits; /* for each variable the size at which an orbit has escaped */
    const double *floors; /* for each variable a level, or NULL; a stretch ends when it is below */
} SxBatchOptions;

typedef struct {
    /* Its `end` is SX_END_STOPPED while the orbit can go on. Has no times of minima. */
    const SxSummary *ranges;
    double growth; /* the most by which the logarithm of a population has risen from its least */
    guint steps;   /* of the whole orbit */
} SxTimeWindow;

/* @orbit indexes the starts. After the last stretch, or a trap, nothing more is heard of it. */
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
