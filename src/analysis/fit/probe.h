/* Reads many orbits of one system at the times of observations. It belongs to one thread. */
#pragma once

#include "analysis/fit/fit-problem.h"
#include "integrate/flow.h"

/* One orbit, and what it gives for the first @count observations. */
typedef struct {
    guint count;
    double *values;
    double *slopes; /* a row for each, a column for each direction; only with sensitivities */
    SxEnd end;      /* unless this is SX_END_TIME, some values are missing */
    double end_time;
    guint steps;
} SxReading;

typedef struct SxProbe SxProbe;

/* Only the times and coordinates of the @observations count, and it borrows them. With @logs the
 * values are logarithms, right even where a population underflows. */
SxProbe *sx_probe_new(SxSystem *system, SxFlowOptions options, const GArray *observations,
                      gboolean logs);
void sx_probe_free(SxProbe *self);

/* @states holds a start for each reading, one after another. */
void sx_probe_run(SxProbe *self, const double *states, SxReading *readings, guint count,
                  GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProbe, sx_probe_free)
