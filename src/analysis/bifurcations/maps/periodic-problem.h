/* The periodic points of a smooth map as a continuation problem: along one parameter, or with one
 * more equation for a bifurcation, along two. The unknowns are those of a face, for one point of
 * the orbit. */
#pragma once

#include "analysis/bifurcations/equilibria/face.h"
#include "analysis/maps/smooth-map.h"

/* How a multiplier can meet the unit circle. */
typedef enum {
    SX_MULTIPLIER_PLUS_ONE,
    SX_MULTIPLIER_MINUS_ONE,
    SX_MULTIPLIER_PAIR, /* two whose product is 1; they may be real, which is no bifurcation */
    SX_N_MULTIPLIER_TESTS,
} SxMultiplierTest;

/* Along one parameter the tests are those, and then the parameter's part of the tangent. */
#define SX_PERIODIC_TEST_TURN SX_N_MULTIPLIER_TESTS

/* In two parameters the first test is of the other multipliers, and this one is zero where the
 * critical pair meets at 1 or −1. */
#define SX_PERIODIC_TEST_RESONANCE 1

typedef struct {
    SxFace *face;
    SxSmoothMap *map;
    guint period;
    SxMultiplierTest condition; /* that holds along a curve in two parameters */
    gboolean tracing;           /* a branch, until its special points are sought */
} SxPeriodicProblem;

/* A list that owns its problems. */
GPtrArray *sx_periodic_problems_new(void);

/* The one of @problems whose face holds @point, which is added if need be. With one sweep in the
 * family, @condition plays no part. */
SxPeriodicProblem *sx_periodic_problems_get(GPtrArray *problems, SxFamily *family, SxSmoothMap *map,
                                            const double *point, guint period,
                                            SxMultiplierTest condition);

/* Iterates the map from @unknowns, and finds its multipliers. Returns the largest modulus, or
 * NaN. */
double sx_periodic_problem_evaluate(SxPeriodicProblem *self, const double *unknowns);

/* After that: whether @test vanishes by a multiplier that lies on the unit circle. */
gboolean sx_periodic_problem_is_critical(const SxPeriodicProblem *self, SxMultiplierTest test);

/* Likewise: the largest modulus of the multipliers, without those that are critical for @test. */
double sx_periodic_problem_measure_others(const SxPeriodicProblem *self, SxMultiplierTest test);

/* Likewise: whether the critical eigenvector would take an absent amount below 0. */
gboolean sx_periodic_problem_moves_absent(const SxPeriodicProblem *self, SxMultiplierTest test);

/* Of the two multipliers whose product is nearest 1: 2 cos θ, if they are exp(±iθ). */
double sx_periodic_problem_sum_pair(const SxPeriodicProblem *self);

/* As sx_face_trace(), but a curve through any point of the same orbit counts as known. */
SxArclengthCurve *sx_periodic_problem_trace(SxPeriodicProblem *self, const SxCurvePoint *start);

/* As sx_face_name_end(). */
SxBranchEnd sx_periodic_problem_name_end(SxPeriodicProblem *self, const SxArclengthCurve *curve,
                                         guint side);
