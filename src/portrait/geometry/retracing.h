/* When an orbit has closed or settled, as far as the eye can tell on a plane. */
#pragma once

#include "integrate/record/orbit.h"
#include "portrait/geometry/arc.h"

/* How many of its steps show all of @orbit. */
guint sx_retracing_count_novel_steps(const SxOrbit *orbit, const SxArc *arc);
