/* Turns the orbits of a map into curves on a plane. A curve of one point is a dot. */
#pragma once

#include "integrate/record/orbit.h"
#include "portrait/plane/projection.h"

/* A dot for each iterate, but for those that another dot covers. */
GPtrArray *sx_iterates_as_dots(const SxOrbit *orbit, SxProjection *projection);

/* What suits the plane: a cobweb of the first few hundred steps, dots joined by lines against time,
 * and otherwise dots. */
GPtrArray *sx_iterates_as_curves(const SxOrbit *orbit, SxProjection *projection);

void sx_curves_add_dot(GPtrArray *curves, SxPoint point);
