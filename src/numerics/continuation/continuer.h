/* The predictor-corrector loop that follows every curve, with its step size control. A method
 * supplies the predictor and the corrector and keeps the points. For a curve that is given by
 * residuals and a Jacobian, arclength.h is that method. */
#pragma once

#include <glib.h>

/* The error at which the step size stays as it is. */
#define SX_CONTINUER_AIMED_ERROR 0.7

typedef enum {
    SX_CURVE_END_NONE, /* the curve goes on */
    SX_CURVE_END_BOUND,
    SX_CURVE_END_CLOSED,  /* the last point repeats the first */
    SX_CURVE_END_STALLED, /* no step succeeds, however short */
    SX_CURVE_END_STOPPED, /* for a reason of the method's own */
    SX_CURVE_END_TOO_LONG,
} SxCurveEnd;

typedef struct {
    double first_step;
    double min_step;
    double max_step;
    guint max_steps;

    /* Predicts and corrects a point @step beyond the last one, and keeps it as the candidate.
     * Returns an error that grows in proportion to the step. The step is rejected unless that is
     * at most 1, so a corrector that fails returns INFINITY. */
    double (*try_step)(double step, gpointer data);

    /* Makes the candidate the last point, and says whether the curve ends there. */
    SxCurveEnd (*accept)(gpointer data);

    /* May be NULL. Returns @step or less, before each try. Returning 0 stalls the curve. */
    double (*limit_step)(double step, gpointer data);
    gpointer data;
} SxContinuer;

/* Follows the curve in one direction, and returns why it ends. */
SxCurveEnd sx_continuer_run(const SxContinuer *self);
