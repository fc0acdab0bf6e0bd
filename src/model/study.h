/* What is to be computed with a model: from which starts, for how long and by which method. Whoever
 * fills it in owns what it points to. */
#pragma once

#include "model/expr.h"

#define SX_MAX_INFECTED 128

typedef struct {
    double *state; /* a value for each variable */
    const SxExpr *
        *formulas; /* the values in terms of the parameters; NULL for any or all if fixed */
} SxStart;

typedef struct {
    const char *label;
    SxExpr *condition;
} SxRegion;

typedef enum {
    SX_SCHEME_ADAPTIVE,
    SX_SCHEME_EULER,
    SX_SCHEME_RK4,
    SX_SCHEME_MILSTEIN,
    SX_N_SCHEMES,
} SxScheme;

typedef struct {
    SxScheme scheme;
    double step;           /* positive, but 0 for the adaptive scheme */
    gboolean interpolated; /* a fixed scheme makes a reset within its step, not at the end */
} SxMethod;

typedef struct {
    SxStart *starts;
    guint n_starts;
    gboolean has_time;
    double time; /* a default unless it has one */
    SxMethod method;
    guint64 seed;
    SxExpr **contours;
    guint n_contours;
    SxRegion *regions;
    guint n_regions;
    SxExpr *lyapunov; /* the candidates; NULL if none */
    SxExpr *dulac;
    guint *infected; /* the variables for R₀; none is delayed */
    guint n_infected;
    SxExpr *passage; /* the condition whose first time an ensemble measures; NULL if none */

    /* The coordinates of most interest. Conserved totals eliminate other variables if they can. */
    guint preferred[2];
    guint n_preferred;

    /* These give the time and the method's step from the parameters; NULL for one that is fixed. */
    const SxExpr *time_formula;
    const SxExpr *step_formula;
} SxStudy;
