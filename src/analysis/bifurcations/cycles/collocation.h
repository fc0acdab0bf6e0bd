/* Makes a loop a periodic orbit. */
#pragma once

#include "analysis/bifurcations/cycles/loop.h"

/* The inner points of an interval at which the equations hold, and their weights in an integral. */
extern const double sx_gauss_points[SX_DEGREE];
extern const double sx_gauss_weights[SX_DEGREE];

/* The chart's fields at those points, interval after interval; NULL if any is undefined. */
const double *sx_collocation_evaluate(const SxLoop *loop);

/* Newton's method, with changes whose product with @gradient is 0. It sets the loop's tangent,
 * whose product with it is 1. With a NULL @gradient the level takes its place.
 * Returns the iterations it took, or 0 if it failed. */
guint sx_collocation_correct(SxLoop *loop, const double *gradient);

/* Writes the linear response to a push in the first interval, at a fixed level. */
gboolean sx_collocation_respond(SxLoop *loop, double *change);

/* Replaces a corrected loop by one on a mesh that resolves it. FALSE if none is found. */
gboolean sx_collocation_resolve(SxLoop **loop, gboolean hold_level);
