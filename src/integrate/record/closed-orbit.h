/* Records orbits for drawing. One that has closed is not integrated further, and repeats its last
 * turn for the rest of its time. */
#pragma once

#include "integrate/record/orbit.h"

/* As sx_orbit_record(). */
GPtrArray *sx_closed_orbit_record(SxFlow *flow, const SxLaunch *launches, guint count,
                                  GCancellable *cancellable);
