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
    gboolean sprint;

    /* A stretch lasts for at least these steps, this time and this share of the time gone by. */
    guint stretch_steps;
    double stretch_time;
    double stretch_share;

    /* Boxes, each a range for every variable, in which an orbit ends. */
    const SxRange *traps;
    guint n_traps;

    const double *limits; /* for each variable the size at which an orbit has escaped */
    const double *floors; /* for each variable a level, or NULL; a stretch ends when it is below */
} SxHerdOptions;

typedef struct {
    /* Its `end` is SX_END_STOPPED while the orbit can go on. Has no times of minima. */
    const SxSummary *ranges;
    double growth; /* the most by which the logarithm of a population has risen from its least */
    guint steps;   /* of the whole orbit */
} SxStretch;

/* @orbit indexes the starts. After the last stretch, or a trap, nothing more is heard of it. */
typedef struct {
    gboolean (*stretch)(guint orbit, const SxStretch *stretch, gpointer data); /* FALSE stops it */
    void (*trapped)(guint orbit, guint trap, gpointer data);
} SxHerdObserver;

typedef struct SxHerd SxHerd;

/* The arrays of @options must outlive the result. */
SxHerd *sx_herd_new(SxSystem *system, const SxHerdOptions *options);
void sx_herd_free(SxHerd *self);

/* @starts holds @count states, one after another. If cancelled, it just returns. */
void sx_herd_run(SxHerd *self, const double *starts, guint count, const SxHerdObserver *observer,
                 gpointer data, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxHerd, sx_herd_free)
