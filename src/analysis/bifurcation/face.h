/* The equilibria at which certain variables with x' = x·g are absent, as a problem for the
 * continuer. The others solve g = 0, so a branch meets a face at a regular point.
 * The unknowns are the present variables in box widths, and last the parameter's level. */
#pragma once

#include "analysis/bifurcation/continuer.h"
#include "analysis/bifurcation/family.h"

/* Test 0 is the level's share of the tangent, which is 0 at a fold. Test 1 + k is the real part of
 * eigenvalue k: first those within the face, falling, and then the absent variables' growth. */
#define SX_FACE_FOLD_TEST 0

typedef struct {
    SxFamily *family;
    guint n_present;
    guint *variables; /* the present ones, then the absent */
    SxContinuer *continuer;
    GPtrArray *trails; /* those traced so far */

    SxRange *bounds;
    double *state; /* with the parameter's value */
    double *rates;
    double *jacobian;
    double complex *eigenvalues;
} SxFace;

/* The face on which @state lies. */
SxFace *sx_face_new(SxFamily *family, const double *state);
void sx_face_free(SxFace *self);

gboolean sx_face_holds(const SxFace *self, const double *state);

void sx_face_to_unknowns(const SxFace *self, const double *state, double value, double *unknowns);

/* The state, followed by the parameter's value; good until the face is next used. */
const double *sx_face_to_state(SxFace *self, const double *unknowns);

/* Of the flow within the face, in the order of the tests; NaN where there are none. @vectors may
 * be NULL, and is as for sx_eigen_solve(). Good until the face is next used. */
const double complex *sx_face_eigenvalues(SxFace *self, const double *unknowns,
                                          double complex *vectors);

SxCriticality sx_face_criticality(SxFace *self, const double *unknowns, double frequency);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFace, sx_face_free)
