/* What a caller gives a flow: its options, the orbits to launch, and the observer of steps. */
#pragma once

#include "integrate/end.h"
#include "integrate/noise/brownian/increment-cache.h"
#include "integrate/step.h"
#include "model/system.h"

#include <gio/gio.h>

#define SX_DEFAULT_TOLERANCE 1e-8

typedef struct {
    double tolerance;    /* relative; 0 for the default */
    guint max_steps;     /* for each orbit; 0 for a limit of some seconds' work */
    gboolean as_written; /* use the study's fixed scheme, if it names one */

    /* Asks for sample paths, if the model has noise. The launches must then share their time and a
     * duration that is not negative. Straight steps that are shorter than the resolution are
     * merged. */
    gboolean noisy;
    double resolution;

    /* Keeps the paths' Brownian increments from one flow to the next, to save time. May be NULL. */
    SxIncrementCache **increment_cache;
} SxFlowOptions;

typedef struct {
    const double *state;
    double time;
    double duration; /* negative for a backward orbit; finite */
    guint64 path;    /* its number, which chooses the noise */

    /* Unless NULL, the orbit starts where these pieces begin and not at the state, so that it can
     * start below the smallest double. Sample paths ignore it. */
    const SxPiece *resume;

    /* Unless NULL, this gives the past of a delay equation, as a constant piece for each variable.
     * Sample paths ignore it too. */
    void (*past)(double time, SxPiece *values, gconstpointer data);
    gconstpointer past_data;
} SxLaunch;

/* @orbit indexes the launches. Steps of different orbits arrive interleaved. */
typedef struct {
    /* Return FALSE to stop this orbit. Every orbit has a step, if only of length zero. */
    gboolean (*step)(guint orbit, const SxStep *step, gpointer data);
    /* Called once for each orbit, after its last step. May be NULL. */
    void (*end)(guint orbit, SxEnd end, gpointer data);
    /* Set this if only ends, events and extrema matter. That is several times as fast. */
    gboolean skips_uneventful;
} SxObserver;

/* An orbit that would need this many times its limit of steps is ended at once. */
#define SX_HOPELESS_FACTOR 1e3

/* The arguments of one call of sx_flow_run(). */
typedef struct {
    const SxLaunch *launches;
    guint count;
    const SxObserver *observer;
    gpointer data;
    GCancellable *cancellable;
    guint max_steps;
} SxFlowRun;
