/* An orbit diagram: the values that one coordinate keeps taking, once transients are over, at many
 * values of a parameter. Once filled it is immutable, and threads may share it. */
#pragma once

#include "analysis/bifurcations/sweep.h"
#include "base/counted.h"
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
} SxOrbitDiagramView;

typedef struct {
    guint n_columns; /* each at the middle of an equal part of the range */
    guint n_starts;  /* in each column */
    guint transient; /* the steps that are left out */
    guint n_points;  /* the most that are kept from each start */
    guint patience;  /* the most steps that may be taken to collect those */
} SxOrbitDiagramSize;

/* A run is the orbit from one start in one column. They are numbered column after column. */
typedef struct {
    SxSystem *system; /* as it was given, at the user's own value */
    SxOrbitDiagramView view;
    SxOrbitDiagramSize size;
    SxRange covered; /* by the heights; empty if there are none */

    /* Private. */
    guint *counts;
    float *offsets; /* from the origin, so that a deep zoom keeps its digits */
    double origin;
} SxOrbitDiagram;

/* Whether the model has one. So far only maps do. */
gboolean sx_orbit_diagram_applies(const SxSystem *system);

/* A draft takes about a frame, and the other size some tenths of a second. */
SxOrbitDiagramSize sx_orbit_diagram_choose_size(SxSystem *system, gboolean draft);

/* Computes it on @threads, as in SxSearch. NULL if cancelled. */
SxOrbitDiagram *sx_orbit_diagram_new(SxSystem *system, SxOrbitDiagramView view,
                                     SxOrbitDiagramSize size, guint threads,
                                     GCancellable *cancellable);

SX_DECLARE_COUNTED(SxOrbitDiagram, sx_orbit_diagram)

gboolean sx_orbit_diagram_view_equal(const SxOrbitDiagramView *a, const SxOrbitDiagramView *b);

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
