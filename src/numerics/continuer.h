/* Follows the curve on which n - 1 equations in n unknowns hold, by pseudo-arclength continuation.
 * The unknowns must be scaled so that a change of 1 is large in each. */
#pragma once

#include "base/range.h"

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

    /* Writes n - 1 residuals and their Jacobian, row by row. FALSE where they are undefined. */
    gboolean (*equations)(const double *unknowns, double *residuals, double *jacobian,
                          gpointer data);

    /* Functions along the curve whose zeros are wanted; see zeros.h. */
    guint n_tests;
    void (*tests)(const double *unknowns, const double *tangent, SxTestValue *values,
                  gpointer data);

    /* May be NULL. Asked at each new point; TRUE ends the curve there. */
    gboolean (*stops)(const double *unknowns, gpointer data);
    gpointer data;
} SxContinuation;

typedef struct {
    double *unknowns;
    double *tangent;    /* of length 1, towards the next waypoint */
    SxTestValue *tests; /* filled in by sx_zeros_insert() */
    int zero_of;        /* the test that changes sign here, or -1 */
    gboolean rising;    /* whether that test is positive afterwards */
} SxWaypoint;

typedef enum {
    SX_TRAIL_END_BOUND,
    SX_TRAIL_END_CLOSED, /* the last waypoint repeats the first */
    SX_TRAIL_END_STALLED,
    SX_TRAIL_END_STOPPED,
    SX_TRAIL_END_TOO_LONG,
} SxTrailEndReason;

typedef struct {
    SxTrailEndReason reason;
    guint unknown; /* the one that met its bound */
} SxTrailEnd;

typedef struct {
    GPtrArray *waypoints;
    SxTrailEnd ends[2];
} SxTrail;

typedef struct SxContinuer SxContinuer;

/* @problem is copied; what it points to must outlive the result. */
SxContinuer *sx_continuer_new(const SxContinuation *problem);
void sx_continuer_free(SxContinuer *self);

const SxContinuation *sx_continuer_get_problem(const SxContinuer *self);

/* The point of the curve in the plane through @guess that is normal to @normal, with its tangent
 * on the side of @normal. With NULL the best determined plane is taken. Returns NULL unless
 * Newton's method finds a regular point. Free it with g_free(). */
SxWaypoint *sx_continuer_correct(SxContinuer *self, const double *guess, const double *normal);

/* Follows the curve both ways from @start, which lies on it. NULL if that is out of bounds. */
SxTrail *sx_continuer_trace(SxContinuer *self, const SxWaypoint *start);

/* Whether @unknowns, a solution, lies on @trail. */
gboolean sx_continuer_passes(SxContinuer *self, const SxTrail *trail, const double *unknowns);

/* The point at @share of the cubic that joins two waypoints. Free it with g_free(). */
SxWaypoint *sx_continuer_interpolate(const SxContinuer *self, const SxWaypoint *a,
                                     const SxWaypoint *b, double share);

/* The same, corrected onto the curve; NULL if that fails. */
SxWaypoint *sx_continuer_between(SxContinuer *self, const SxWaypoint *a, const SxWaypoint *b,
                                 double share);

double sx_continuer_distance(const SxContinuer *self, const double *a, const double *b);

void sx_trail_free(SxTrail *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxContinuer, sx_continuer_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxTrail, sx_trail_free)
