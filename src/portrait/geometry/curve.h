/* Turns orbits and lists of states into curves on a plane. */
#pragma once

#include "analysis/bifurcations/branch.h"
#include "integrate/record/orbit.h"
#include "portrait/geometry/curve-builder.h"
#include "portrait/plane/projection.h"

/* The orbit to a quarter of a pixel, cut to the plane and a margin round it, and left off once
 * it only retraces itself. The plane may have a time axis. For a map, see iterates.h. */
GPtrArray *sx_curves_from_orbit(const SxOrbit *orbit, SxProjection *projection);

/* The same for a sample path, which never retraces itself. */
GPtrArray *sx_curves_from_path(const SxOrbit *path, SxProjection *projection);

/* A sample path, as curves for each state of its environment. */
GPtrArray *sx_curves_by_state(const SxOrbit *path, SxProjection *projection);

/* @states, each a GArray of doubles, state after state, as curves cut like an orbit's. */
GPtrArray *sx_curves_from_states(const GPtrArray *states, SxProjection *projection);

/* A cycle of a bifurcation diagram, cut likewise. */
GPtrArray *sx_curves_from_solution(const SxSolution *solution, SxProjection *projection);

/* The distance in pixels from @point to the nearest of @curves; infinite if there are none. */
double sx_curves_distance(const GPtrArray *curves, const SxPlane *plane, SxPoint point);
