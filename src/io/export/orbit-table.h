/* Orbits as CSV: t, the variables, then the named quantities. */
#pragma once

#include "integrate/flow.h"

typedef struct {
    SxEnd end;
    double time;
} SxOrbitEnding;

/* Streams a row for the start and then for each step, or for each multiple of @every if that is
 * above 0. With @numbered a last column, `orbit`, counts from 1. @endings, which may be NULL, gets
 * why and when each orbit ended. */
gboolean sx_orbit_table_write(GOutputStream *stream, SxSystem *system, SxFlowOptions options,
                              const SxLaunch *launches, guint count, double every,
                              gboolean numbered, SxOrbitEnding *endings, GCancellable *cancellable,
                              GError **error);
