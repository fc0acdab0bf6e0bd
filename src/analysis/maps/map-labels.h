/* Iterates orbits of a map just long enough to label each with its attractor. */
#pragma once

#include "analysis/attractors/criteria.h"

/* The work is shared among the search's threads, and the result does not depend on them. @labels
 * must start as zeros. Cycles that orbits reach and that are not in @cycles are appended to it, as
 * new SxCycle. */
void sx_map_labels_find(const SxSearch *search, const GPtrArray *equilibria, GPtrArray *cycles,
                        const double *starts, guint count, SxOrbitLabel *labels);

/* The same for the cycles alone. A quick search gives up an orbit that lingers below the doubles.
 */
void sx_map_labels_find_cycles(const SxSearch *search, const GPtrArray *equilibria,
                               GPtrArray *cycles, const double *starts, guint count);
