/* Finds where an orbit has closed or settled, to within a fraction of a pixel, so that the rest
 * need not be drawn. */
#pragma once

#include "integrate/record/orbit.h"
#include "portrait/geometry/step-sampler.h"

/* The number of steps after which @orbit only repeats what they show. */
guint sx_periodicity_count_distinct_steps(const SxOrbit *orbit, const SxStepSampler *sampler);
