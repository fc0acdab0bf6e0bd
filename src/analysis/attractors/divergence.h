/* The largest Lyapunov exponent of many orbits at once, for sweeps over parameters. Unlike
 * lyapunov.h it needs no Jacobian, so it also serves resets and delays. It is less accurate. */
#pragma once

#include "model/system.h"

#include <gio/gio.h>

typedef struct {
    double rate;      /* NaN if the orbit ends, or a delay varies */
    gboolean chaotic; /* the rate is positive beyond doubt */
} SxDivergence;

/* @starts has @count states in a row, each with any free parameters of @system. A @length of 1
 * stands for about two hundred turns, and gives the rate of chaos to some percent. */
void sx_divergence_measure(SxSystem *system, const double *starts, guint count, double length,
                           SxDivergence *results, GCancellable *cancellable);
