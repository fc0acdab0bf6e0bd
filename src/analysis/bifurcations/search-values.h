/* Where along a diagram's parameter cycles are sought: at values spread over the range, at the
 * user's own, and between the special points. */
#pragma once

#include "analysis/bifurcations/diagram-data.h"

/* Returns doubles, as shares of the range. The points of @diagram must be sorted. A @survey is one
 * of many diagrams, and gets fewer. */
GArray *sx_search_values_choose(const SxDiagram *diagram, gboolean survey);
