/* Estimates from samples, with their errors. What too few samples cannot tell is NaN. */
#pragma once

#include <glib.h>

/* Start from all zeros. */
typedef struct {
    double count;
    double mean;
    double sums[3]; /* of the second to fourth powers of the distance from the mean */
} SxMoments;

void sx_moments_add(SxMoments *self, double value);

typedef struct {
    double value;
    double error; /* standard */
} SxEstimate;

SxEstimate sx_moments_mean(const SxMoments *self);
SxEstimate sx_moments_variance(const SxMoments *self);

/* Whether a few of many values make up the variance. Rarer and larger ones have then probably not
 * been seen, and the errors are too small. */
gboolean sx_moments_are_heavy_tailed(const SxMoments *self);

/* The mean of @values with control variates: it subtracts their regression on controls whose true
 * means are 0. @controls has @n_controls numbers for each value. */
SxEstimate sx_controlled_mean(const double *values, const double *controls, guint count,
                              guint n_controls);

typedef struct {
    double value;
    double error; /* standard */
    double low;   /* Wilson's 95% interval, which is valid at 0 and 1 too */
    double high;
} SxShare;

SxShare sx_share_estimate(guint64 hits, guint64 trials);

/* Sorts @values, none of which may be NaN, and reads each of @levels off them. */
void sx_quantiles_find(double *values, guint count, const double *levels, guint n_levels,
                       double *quantiles);
