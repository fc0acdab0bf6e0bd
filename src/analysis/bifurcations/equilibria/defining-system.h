/* The defining system of a bifurcation of equilibria, as a continuation problem in two parameters.
 */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"

/* Its test functions. From SX_LOCUS_TEST_OTHERS on they are the real parts of the eigenvalues that
 * are not critical: those within the face, falling, and then the absent variables' growth. */
enum {
    /* Of folds: each parameter's part of the tangent. Both are 0 at a cusp. */
    SX_LOCUS_TEST_SLOPE,
    /* Of Hopf points: the square of the frequency, and the first Lyapunov coefficient. */
    SX_LOCUS_TEST_FREQUENCY = SX_LOCUS_TEST_SLOPE + 2,
    SX_LOCUS_TEST_COEFFICIENT,
    SX_LOCUS_TEST_OTHERS,
};

typedef struct {
    SxFace *face;
    SxBifurcationType type; /* fold, branch or Hopf */
    int invader;            /* as in SxBifurcation */
} SxDefiningSystem;

/* On the face where @state lies. */
SxDefiningSystem *sx_defining_system_new(SxFamily *family, const double *state,
                                         SxBifurcationType type, int invader);
void sx_defining_system_free(SxDefiningSystem *self);

/* Whether a solution of the equations is such a bifurcation. Past a Bogdanov–Takens point they
 * hold at neutral saddles, and a branch point need not persist under a change of the other
 * parameter. */
gboolean sx_defining_system_holds(SxDefiningSystem *self, const double *unknowns);

/* The frequency of the eigenvalue that @test, one of the others, belongs to; 0 if it is real. */
double sx_defining_system_other_frequency(SxDefiningSystem *self, const double *unknowns,
                                          guint test);

/* Whether the Jacobian has a single null vector. */
gboolean sx_defining_system_is_simple(SxDefiningSystem *self, const double *unknowns);
