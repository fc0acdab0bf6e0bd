/* Fits a cycle's mesh to its shape. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

/* @cycle and its tangent on a mesh that spreads the error evenly, or NULL if its own will do.
 * @coarseness gets how many times too long the worst of its own intervals is. */
SxPeriodicSolution *sx_remesh(const SxPeriodicSolution *cycle, double *coarseness);
