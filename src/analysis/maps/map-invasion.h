/* The invasion rates of a map. */
#pragma once

#include "analysis/search.h"
#include "numerics/statistics.h"

/* The mean logarithm of the factor by which @group, of variables, grows in a step while it is rare,
 * and the others go on from @start. NaN if they escape. @effort is as for sx_invasion_find(). */
SxEstimate sx_map_invasion_measure(const SxSearch *search, const double *start, const GArray *group,
                                   double effort);
