/* Follows many orbits at once, and reports their returns to a section after a transient. */
#pragma once

#include "analysis/cycles/poincare.h"

typedef struct {
    const double *state;
    double period; /* if not 0, the orbit returns at each multiple of it, and needs no section */
} SxReturnStart;

typedef struct {
    SxPoincareSection cut;
    double tolerance;

    /* The transient lasts for at least this time, and at least so many returns. */
    double transient;
    guint n_skipped;

    guint n_wanted;
    guint max_steps; /* of each orbit. Its transient takes at most half of them, but for its time */

    /* Gets each return, which lies at @theta of @step. */
    void (*report)(guint orbit, const SxStep *step, double theta, gpointer data);
    gpointer data;
} SxReturnWatch;

/* Writes to @ends, unless that is NULL, why each orbit ended. One that comes to rest has no more
 * crossings, and ends as if its time were over. */
void sx_return_watch_run(const SxReturnWatch *self, SxSystem *system, const SxReturnStart *starts,
                         guint count, SxEnd *ends, GCancellable *cancellable);
