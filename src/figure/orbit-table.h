/* Orbits as CSV: t, the variables, then the named quantities. */
#pragma once

#include "solve/flow.h"

/* Streams a row for each step, or for each multiple of @every if that is above 0. With
 * @numbered a last column, `orbit`, counts from 1. @ends, which may be NULL, gets why each
 * orbit ended. */
gboolean sx_orbit_table_write(GOutputStream *stream, SxSystem *system, SxFlowOptions options,
                              const SxLaunch *launches, guint count, double every,
                              gboolean numbered, SxEnd *ends, GCancellable *cancellable,
                              GError **error);
