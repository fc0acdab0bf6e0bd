/* What the data say about the unknowns at given values: the misfit and, if those values are a
 * minimum of it, their errors, intervals and correlations. Immutable once made. */
#pragma once

#include "analysis/fit/fit-search.h"

#define SX_FIT_LEVEL 0.95

typedef enum {
    SX_FITTED_DETERMINED,
    SX_FITTED_ONE_SIDED, /* the data limit it on one side only */
    SX_FITTED_AT_BOUND,
    SX_FITTED_CONFOUNDED, /* other unknowns can make up for it */
    SX_FITTED_WITHOUT_EFFECT,
} SxFittedKind;

typedef struct {
    SxFittedKind kind;
    double error; /* the standard error; NaN if it is at a bound, or without an effect of its own */

    /* By profile likelihood. An end is infinite where the data set no limit, and NaN where it could
     * not be found. */
    SxRange interval;
} SxFittedValue;

/* The confidence band of one observed coordinate. */
typedef struct {
    guint coordinate;
    GArray *times;  /* double */
    GArray *ranges; /* SxRange, one for each time */
} SxConfidenceBand;

typedef struct {
    SxArena arena;
    const SxFitProblem *problem; /* borrowed */
    double values[SX_MAX_UNKNOWNS];
    double *predicted; /* for each observation */
    double *residuals; /* the observed less the model's, on the scale of the misfit */
    double cost;       /* the sum of their squares */
    gboolean is_exact; /* the sensitivities are */
    gboolean is_minimum;

    /* These hold at a minimum only. */
    SxFittedValue estimates[SX_MAX_UNKNOWNS];
    guint freedom;      /* the degrees of freedom */
    double variance;    /* of a residual; 1 for counts */
    double dispersion;  /* of counts: Pearson's χ² for each degree of freedom */
    double quantile;    /* an interval spans this many errors to each side */
    double aic;         /* Akaike's criterion */
    double *covariance; /* k × k; a pseudo-inverse where unknowns are confounded */
    SxConfidenceBand *bands;
    guint n_bands;
    GPtrArray *remarks;           /* sentences on what limits the fit */
    const char *remark_on_search; /* the one of those that only a search can make, or NULL */
} SxFitReport;

/* At @values, which are those of @best unless that is NULL. Fails as sx_objective_evaluate(). */
SxFitReport *sx_fit_report_new(SxObjective *objective, const double *values, const SxBestFit *best,
                               GError **error);
void sx_fit_report_free(SxFitReport *self);

/* NaN unless both are determined. */
double sx_fit_report_get_correlation(const SxFitReport *self, guint a, guint b);

/* Its word in JSON. */
const char *sx_fitted_kind_name(SxFittedKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFitReport, sx_fit_report_free)
