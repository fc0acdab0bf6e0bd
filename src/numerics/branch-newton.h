/* The root of a few equations that lies on the same branch as a guess.
 *
 * It stands apart from newton.h because it runs inside each evaluation of a model: it allocates
 * nothing, is told no scales, ends at rounding level, and must not leap to another branch. */
#pragma once

#include <glib.h>

#define SX_BRANCH_MAX_UNKNOWNS 8

typedef struct {
    double residuals[SX_BRANCH_MAX_UNKNOWNS];
    double sizes[SX_BRANCH_MAX_UNKNOWNS]; /* of the terms that cancel in each residual */
    double jacobian[SX_BRANCH_MAX_UNKNOWNS][SX_BRANCH_MAX_UNKNOWNS];
} SxLinearisation;

typedef void (*SxLinearise)(const double *unknowns, SxLinearisation *result, gpointer data);

/* @unknowns holds the guess, and gets the root. FALSE if the branch has none. */
gboolean sx_branch_newton_solve(SxLinearise linearise, gpointer data, guint n, double *unknowns);
