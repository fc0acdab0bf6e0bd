/* Labels the starts of a delay equation with their attractors. */
#pragma once

#include "analysis/attractors/criteria.h"

/* Cycles that orbits lead to are appended to @cycles if they are new, and the caller then owns
 * them. The result does not depend on the threads. */
void sx_delay_labels_find(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles,
                          const double *starts, guint count, SxOrbitLabel *labels);
