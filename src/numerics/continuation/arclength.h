/* Follows the curve on which n - 1 equations in n unknowns hold, by pseudo-arclength continuation.
 * Any number of the unknowns may be parameters. All must be scaled so that a change of 1 is large.
 */
#pragma once

#include "base/range.h"
#include "numerics/continuation/continuer.h"
#include "numerics/newton.h"

/* A test function's value. It has no sign while it is no larger than its noise, or NaN. */
typedef struct {
    double value;
    double noise;
} SxTestValue;

typedef struct {
    guint n;
    const SxRange *bounds; /* for each unknown; may be infinite */
    double max_step;
    guint max_steps; /* each way */

    /* Gives n - 1 residuals. */
    SxResidualFunction equations;

    /* Functions along the curve whose zeros are wanted; see test-functions.h. */
    guint n_tests;
    void (*tests)(const double *unknowns, const double *tangent, SxTestValue *values,
                  gpointer data);

    /* May be NULL. Asked at each new point; TRUE ends the curve there. */
    gboolean (*stops)(const double *unknowns, gpointer data);
    gpointer data;

    const double *periods; /* after which each unknown repeats, or 0; NULL if none does */
} SxArclengthProblem;

typedef struct {
    double *unknowns;
    double *tangent;    /* of length 1, towards the next point */
    SxTestValue *tests; /* filled in by sx_test_functions_locate_zeros() */
    int zero_of;        /* the test that changes sign here, or -1 */
    gboolean rising;    /* whether that test is positive afterwards */
} SxCurvePoint;

typedef struct {
    SxCurveEnd reason;
    guint unknown; /* the one that met its bound */
} SxArclengthEnd;

typedef struct {
    GPtrArray *points;
    SxArclengthEnd ends[2];
} SxArclengthCurve;

typedef struct {
    SxArclengthProblem problem;

    /* Private. */
    guint n;
    int orientation; /* the sign of the last bordered determinant */
    double *residuals;
    double *jacobian;
    double *bordered; /* n × (n + 2): the matrix, Newton's right side, the tangent's */
    double *update;
    double *guess;
    double *axis;
} SxArclength;

/* @problem is copied; what it points to must outlive the result. */
SxArclength *sx_arclength_new(const SxArclengthProblem *problem);
void sx_arclength_free(SxArclength *self);

/* The point of the curve in the plane through @guess that is normal to @normal, with its tangent
 * on the side of @normal. With NULL the best determined plane is taken. Returns NULL unless
 * Newton's method finds a regular point. Free it with g_free(). */
SxCurvePoint *sx_arclength_correct(SxArclength *self, const double *guess, const double *normal);

/* Follows the curve both ways from @start, which lies on it. NULL if that is out of bounds. */
SxArclengthCurve *sx_arclength_trace(SxArclength *self, const SxCurvePoint *start);

/* Whether @unknowns, a solution, lies on @curve. */
gboolean sx_arclength_passes(SxArclength *self, const SxArclengthCurve *curve,
                             const double *unknowns);

/* The point at @share of the cubic that joins two points. Free it with g_free(). */
SxCurvePoint *sx_arclength_interpolate(const SxArclength *self, const SxCurvePoint *a,
                                       const SxCurvePoint *b, double share);

/* The same, corrected onto the curve; NULL if that fails. */
SxCurvePoint *sx_arclength_between(SxArclength *self, const SxCurvePoint *a, const SxCurvePoint *b,
                                   double share);

double sx_arclength_distance(const SxArclength *self, const double *a, const double *b);

/* Moves @unknowns by whole periods, to lie nearest to @near. */
void sx_arclength_bring_near(const SxArclength *self, double *unknowns, const double *near);

void sx_arclength_curve_free(SxArclengthCurve *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxArclength, sx_arclength_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxArclengthCurve, sx_arclength_curve_free)
