/* What the flow does near an equilibrium. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "analysis/equilibria/search/equations.h"
#include "integrate/step.h"

/* @equations must not be the reduced ones. A @singular equilibrium is degenerate, unless it only
 * lacks a Jacobian. */
SxEquilibrium *sx_stability_classify(SxEquations *equations, const double *state,
                                     gboolean singular);

/* Whether a population that is absent at @equilibrium, but alive at the end of @step, would grow
 * there as time runs in @direction. However near, the orbit then only passes by. */
gboolean sx_stability_is_invaded(const SxSearch *search, const SxEquilibrium *equilibrium,
                                 const SxStep *step, int direction);

/* The distance from @equilibrium to the nearest other of @equilibria. */
double sx_stability_isolation(const SxSearch *search, const GPtrArray *equilibria,
                              const SxEquilibrium *equilibrium);

/* A limit for the time of an orbit, far longer than anything should take near @equilibria, which
 * may be NULL. */
double sx_stability_max_time(const SxSearch *search, const GPtrArray *equilibria);

/* For each variable a size beyond which neither the box, nor @equilibria, nor the model's constants
 * suggest anything. Free it with g_free(). */
double *sx_stability_outermost_sizes(const SxSearch *search, const GPtrArray *equilibria);
