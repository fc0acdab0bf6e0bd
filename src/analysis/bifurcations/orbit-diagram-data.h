/* What an orbit diagram holds. See orbit-diagram.h for how to compute one. */
#pragma once

#include "analysis/bifurcations/sweep.h"
#include "model/system.h"

#include <gio/gio.h>

/* Heights are values of the coordinate, or their log₁₀. */
typedef struct {
    SxSweep sweep;
    guint coordinate;
    gboolean log;
    gboolean
        has_window; /* if so, only the heights within it are kept, so that a zoom is as dense */
    SxRange window;
    gboolean with_exponents;
    double transient; /* the least time that is left out */
} SxOrbitDiagramView;

typedef struct {
    guint n_columns;   /* each at the middle of an equal part of the range */
    guint n_starts;    /* in each column */
    guint transient;   /* the steps of a map, or the points of a flow, that are left out */
    guint n_points;    /* the most that are kept from each start */
    guint patience;    /* the most steps that may be taken to collect those */
    guint n_exponents; /* likewise spread over the range, if they are asked for */
    gboolean is_draft;
} SxOrbitDiagramSize;

/* A run is the orbit from one start in one column. They are numbered column after column. */
typedef struct {
    SxSystem *system; /* as it was given, at the user's own value */
    SxOrbitDiagramView view;
    SxOrbitDiagramSize size;
    SxRange covered;   /* by the heights; empty if there are none */
    double *exponents; /* the largest Lyapunov exponents, NaN where unknown; or NULL */

    /* Private. */
    guint *counts;
    float *offsets; /* from the origin, so that a deep zoom keeps its digits */
    double origin;
} SxOrbitDiagram;

static inline double
sx_orbit_diagram_value(const SxOrbitDiagram *self, guint column)
{
    return sx_sweep_value(&self->view.sweep, (column + 0.5) / self->size.n_columns);
}

static inline guint
sx_orbit_diagram_count(const SxOrbitDiagram *self, guint run)
{
    return self->counts[run];
}

static inline double
sx_orbit_diagram_height(const SxOrbitDiagram *self, guint run, guint index)
{
    return self->origin + self->offsets[(gsize)run * self->size.n_points + index];
}
