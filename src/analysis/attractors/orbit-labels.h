/* Follows orbits just long enough to say what becomes of each. */
#pragma once

#include "analysis/attractors/criteria.h"

void sx_orbit_labels_find(const SxCriteria *criteria, const double *starts, guint count,
                          SxOrbitLabel *labels, GCancellable *cancellable);

/* Free the copy with g_free(). */
SxSummary *sx_summary_copy(const SxSummary *ranges);
