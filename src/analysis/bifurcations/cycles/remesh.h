/* Fits a loop's mesh to its shape. */
#pragma once

#include "analysis/bifurcations/cycles/loop.h"

/* @loop and its tangent on a mesh that spreads the error evenly, or NULL if its own will do.
 * @coarseness gets how many times too long the worst of its own intervals is. */
SxLoop *sx_remesh(const SxLoop *loop, double *coarseness);
