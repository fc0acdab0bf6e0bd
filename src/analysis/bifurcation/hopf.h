/* Whether the cycles from a Hopf point are stable. */
#pragma once

#include "analysis/bifurcation/bifurcation.h"

/* Writes the n × n Jacobian at @state, row by row. FALSE where it is undefined. */
typedef gboolean (*SxJacobianFunction)(const double *state, double *jacobian, gpointer data);

typedef struct {
    double value; /* negative if supercritical; its size depends on the scaling */
    double error;
} SxLyapunovCoefficient;

/* The first Lyapunov coefficient at an equilibrium with the eigenvalues ±i·@frequency. The
 * variables must be scaled so that a change of 1 is large in each. NaN if there is none. */
SxLyapunovCoefficient sx_hopf_coefficient(guint n, const double *state, double frequency,
                                          SxJacobianFunction jacobian, gpointer data);

SxCriticality sx_hopf_criticality(SxLyapunovCoefficient coefficient);
