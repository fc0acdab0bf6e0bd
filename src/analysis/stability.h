/* What the flow does near an equilibrium. */
#pragma once

#include "analysis/equations.h"
#include "analysis/equilibria.h"

/* @equations must not be the reduced ones. A @singular equilibrium is degenerate, unless it only
 * lacks a Jacobian. */
SxEquilibrium *sx_stability_classify(SxEquations *equations, const double *state,
                                     gboolean singular);

/* How many eigenvalues grow as time runs in @direction, +1 or -1. Neutral ones do not. */
guint sx_stability_n_growing(const SxEquilibrium *equilibrium, int direction);

/* Whether all eigenvalues decay as time runs in @direction. */
gboolean sx_stability_attracts(const SxEquilibrium *equilibrium, int direction);

/* The distance from @equilibrium to the nearest other of @equilibria. */
double sx_stability_isolation(const SxSearch *search, const GPtrArray *equilibria,
                              const SxEquilibrium *equilibrium);

/* A time far longer than anything should take near @equilibria, which may be NULL. */
double sx_stability_patience(const SxSearch *search, const GPtrArray *equilibria);
