/* Integrates orbits just long enough to label each with its attractor, in one thread. */
#pragma once

#include "analysis/attractors/criteria.h"

void sx_orbit_labels_find(const SxCriteria *criteria, const double *starts, guint count,
                          SxOrbitLabel *labels, GCancellable *cancellable);
