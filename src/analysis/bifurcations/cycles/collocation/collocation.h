/* Solves the boundary value problem for a periodic solution. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* The collocation points of an interval, and their weights in an integral. */
extern const double sx_gauss_points[SX_DEGREE];
extern const double sx_gauss_weights[SX_DEGREE];

/* The fields at those points, interval after interval; NULL if any is undefined. */
const double *sx_collocation_evaluate(const SxPeriodicSolution *cycle);

/* Newton's method, with changes orthogonal to @gradients, which holds one for each parameter. It
 * sets the cycle's tangents: the product of each with its own gradient is 1, and with the other 0.
 * NULL holds the parameters fixed instead. Returns the iterations it took, or 0 if it failed. */
guint sx_collocation_correct(SxPeriodicSolution *cycle, const double *gradients);

/* The gradients that keep changes at right angles to the cycle's tangents. Free with g_free(). */
double *sx_collocation_find_gradients(const SxPeriodicSolution *cycle);

/* Writes the linear response to a perturbation of the rates in the first interval, at a fixed
 * parameter. */
gboolean sx_collocation_respond(SxPeriodicSolution *cycle, double *change);

/* Replaces a corrected cycle by one on a mesh that resolves it. FALSE if none is found. */
gboolean sx_collocation_resolve(SxPeriodicSolution **cycle, gboolean hold_parameter);
