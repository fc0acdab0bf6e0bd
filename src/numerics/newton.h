/* Newton's method with a trust radius. The solver damps the steps and decides when to stop. The
 * problem solves its own linear system, which may be dense, bordered or condensed. */
#pragma once

#include "numerics/lu.h"

typedef struct {
    guint max_iterations;
    double tolerance; /* an error up to this has converged */
    double noise;     /* an error up to this has converged too, once it no longer halves */
    double max_step;  /* the widest trust radius; 0 for undamped steps */

    /* An iteration stalls unless its error is below @contraction times the least error so far.
     * The solver gives up after @max_stalls in a row. */
    double contraction;
    double max_stalls;
} SxNewtonOptions;

/* What a problem reports about the Newton step at the current iterate. */
typedef struct {
    double error;  /* a norm of the step or of the residual; NaN if there is no step */
    double length; /* of the step, for the trust radius */

    /* These may be left 0. */
    gboolean converged;  /* by a test of the problem's own */
    double reversal;     /* the length of the previous move, if this step turns back on it */
    double stall_weight; /* what a stall here counts for, if not 1 */
} SxNewtonStep;

typedef enum {
    SX_NEWTON_RUNNING,
    SX_NEWTON_CONVERGED,
    SX_NEWTON_FAILED,
} SxNewtonStatus;

typedef struct {
    const SxNewtonOptions *options;
    SxNewtonStatus status;
    guint iterations;
    double least_error;
    double stalls;
    double radius;
    double damping; /* the share of the last reported step that is to be taken */
} SxNewton;

typedef struct {
    /* Linearises at the current iterate and keeps the step. */
    SxNewtonStep (*find_step)(const SxNewton *newton, gpointer data);
    /* Takes that step times the damping. It is also called for the step that converges. */
    void (*take_step)(const SxNewton *newton, gpointer data);
    gpointer data;
} SxNewtonProblem;

/* Returns the number of iterations, or 0 on failure. */
guint sx_newton_solve(const SxNewtonOptions *options, const SxNewtonProblem *problem);

/* Writes the residuals and their Jacobian, row by row. Returns FALSE where they are undefined. */
typedef gboolean (*SxResidualFunction)(const double *unknowns, double *residuals, double *jacobian,
                                       gpointer data);

/* The same solver for @n equations in @n unknowns, whose steps are measured in units of @scales.
 * An unknown that ends within the tolerance of 0 becomes 0, and one that a singular Jacobian
 * leaves free keeps its value. @lu is left with the last Jacobian. */
guint sx_newton_solve_dense(const SxNewtonOptions *options, SxResidualFunction function,
                            gpointer data, guint n, const double *scales, SxLu *lu,
                            double *unknowns);

/* The same solver one iteration at a time, for callers that advance many problems together. */
SxNewton sx_newton_start(const SxNewtonOptions *options);
void sx_newton_update(SxNewton *self, const SxNewtonStep *step);

/* Counts a stall, for an iterate at which the caller backtracks instead of reporting a step. */
void sx_newton_stall(SxNewton *self, double weight);
