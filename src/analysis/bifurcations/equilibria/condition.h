/* A bifurcation of equilibria as a problem for the continuer, with two parameters free. */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"

/* Its tests. From SX_CONDITION_OTHERS on they are the real parts of the eigenvalues that are not
 * critical: those within the face, falling, and then the absent variables' growth. */
enum {
    /* Of folds: each level's share of the tangent. Both are 0 at a cusp. */
    SX_CONDITION_PACE,
    /* Of Hopf points: the square of the frequency, and the first Lyapunov coefficient. */
    SX_CONDITION_FREQUENCY = SX_CONDITION_PACE + 2,
    SX_CONDITION_COEFFICIENT,
    SX_CONDITION_OTHERS,
};

typedef struct {
    SxFace *face;
    SxBifurcationType type; /* fold, branch or Hopf */
    int invader;            /* as in SxBifurcation */
} SxCondition;

/* On the face where @state lies. */
SxCondition *sx_condition_new(SxFamily *family, const double *state, SxBifurcationType type,
                              int invader);
void sx_condition_free(SxCondition *self);

/* Whether a solution of the equations is such a bifurcation. Past a Bogdanov–Takens point they
 * hold at neutral saddles, and a branch point need not outlast a change of the other parameter. */
gboolean sx_condition_holds(SxCondition *self, const double *unknowns);

/* That of the eigenvalue behind @test, one of the others; 0 if it is real. */
double sx_condition_other_frequency(SxCondition *self, const double *unknowns, guint test);

/* Whether the Jacobian has a single null vector. */
gboolean sx_condition_is_simple(SxCondition *self, const double *unknowns);
