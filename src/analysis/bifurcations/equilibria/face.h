/* A face of the state space, on which certain variables with x' = x·g are absent, and a
 * continuation problem on it. The others solve g = 0, so a branch meets a face at a regular point.
 * The unknowns are the present variables, and then the scaled parameters. A variable with a range
 * is measured in box widths. An open one is measured by its asinh, so that a branch can cross many
 * decades.
 */
#pragma once

#include "analysis/bifurcations/family.h"
#include "analysis/delays/linearisation.h"
#include "numerics/continuation/arclength.h"

typedef struct {
    SxFamily *family;
    guint n_present;
    guint n_unknowns;
    guint *variables;       /* the present ones, then the absent */
    SxArclength *arclength; /* once a problem is set */
    GPtrArray *curves;      /* those traced so far */

    SxLinearisation *linearisation; /* of a delay equation, in all its variables; else NULL */

    SxRange *bounds;
    double *periods; /* of the unknowns, if any is an angle */
    double *state;   /* with the parameters' values */
    double *slopes;  /* of the present variables there */
    double *rates;
    double *jacobian;
    double complex *eigenvalues;
    double spectral_radius;
} SxFace;

/* The face on which @state lies. */
SxFace *sx_face_new(SxFamily *family, const double *state);
void sx_face_free(SxFace *self);

gboolean sx_face_holds(const SxFace *self, const double *state);

/* In these conversions a state is followed by the parameters' values. */
void sx_face_to_unknowns(const SxFace *self, const double *state, double *unknowns);

/* The derivative of a variable at @value by its unknown. */
double sx_face_slope(const SxFamily *family, guint variable, double value);

/* Valid until the face is next used. */
const double *sx_face_to_state(SxFace *self, const double *unknowns);

/* Returns the last evaluated rate of the face's variable @index, scaled as its unknown is, and
 * writes its derivatives by the unknowns. With @reduced, x' = x·g gives g instead. */
double sx_face_read_rate(const SxFace *self, guint index, gboolean reduced, double *derivatives);

/* How fast an absent variable would grow. */
SxTestValue sx_face_read_growth(const SxFace *self, guint index);

/* Evaluates, and reads the rate of every present variable. FALSE if any is undefined. */
gboolean sx_face_linearise(SxFace *self, const double *unknowns, gboolean reduced, double *rates,
                           double *jacobian);

/* Evaluates, and returns the eigenvalues within the face as sx_eigen_solve() does. They are valid
 * until the face is next used. */
const double complex *sx_face_eigenvalues(SxFace *self, const double *unknowns,
                                          double complex *vectors);

/* The real part of @eigenvalue, which is one of the last ones found. A map has those of
 * F(x) − x, by the falling modulus of their multipliers, and this is that modulus less 1. */
SxTestValue sx_face_test_eigenvalue(const SxFace *self, double complex eigenvalue);

/* The imaginary part of the same, or 0 if rounding may have made it. */
double sx_face_frequency(const SxFace *self, double complex eigenvalue);

/* The first Lyapunov coefficient; see hopf.h. */
SxTestValue sx_face_hopf_coefficient(SxFace *self, const double *unknowns, double frequency);

/* Adds an unknown of the problem's own after the others, before the problem is set. */
void sx_face_add_unknown(SxFace *self, SxRange bounds);

/* @problem has its functions and their data; the face adds the rest. */
void sx_face_set_problem(SxFace *self, SxArclengthProblem problem);

/* Whether @unknowns, a solution, lies on a curve that has been traced. */
gboolean sx_face_has_point(SxFace *self, const double *unknowns);

/* The curve through @start, with its zeros, which the face keeps; NULL if it is known already or
 * out of bounds. */
SxArclengthCurve *sx_face_trace(SxFace *self, const SxCurvePoint *start);

/* Why @curve ends at its first point (@side 0) or its last (1). */
SxBranchEnd sx_face_name_end(const SxFace *self, const SxArclengthCurve *curve, guint side);
