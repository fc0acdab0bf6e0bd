/* Whether the cycles from a Hopf point are stable. */
#pragma once

#include "analysis/bifurcations/bifurcation.h"
#include "numerics/characteristic-roots.h"
#include "numerics/continuation/arclength.h"

/* Writes the n × n Jacobian at @state, row by row. FALSE where it is undefined. */
typedef gboolean (*SxJacobianFunction)(const double *state, double *jacobian, gpointer data);

/* The first Lyapunov coefficient at an equilibrium with the eigenvalues ±i·@frequency. The
 * variables must be scaled so that a change of 1 is large in each. It is negative if the
 * point is supercritical, and NaN if there is none; its size depends on the scaling. */
SxTestValue sx_hopf_coefficient(guint n, const double *state, double frequency,
                                SxJacobianFunction jacobian, gpointer data);

/* The same for an eigenvector of length 1 in the model's own variables, which are the scaled ones
 * times @units. That is Re c₁/ω. */
SxTestValue sx_hopf_coefficient_in_units(guint n, const double *state, double frequency,
                                         const double *units, SxJacobianFunction jacobian,
                                         gpointer data);

/* The same at a fixed point whose critical @multiplier is −1 or complex. @jacobian is that of
 * F(x) − x. */
SxTestValue sx_hopf_coefficient_of_map(guint n, const double *state, double complex multiplier,
                                       const double *units, SxJacobianFunction jacobian,
                                       gpointer data);

/* The same for a delay equation, whose @jacobian is that of @equation. */
SxTestValue sx_hopf_coefficient_with_delays(const SxLinearDelayEquation *equation,
                                            const double *state, double frequency,
                                            const double *units, SxJacobianFunction jacobian,
                                            gpointer data);

SxCriticality sx_hopf_criticality(SxTestValue coefficient);
