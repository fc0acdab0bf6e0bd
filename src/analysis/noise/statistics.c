#include "analysis/noise/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* 95% of a normal law lie within so many deviations. */
#define CONFIDENT 1.959963984540054

/* Welford's update, with Terriberry's terms for the higher powers. */
void
sx_moments_add(SxMoments *self, double value)
{
    double n = ++self->count;
    double shift = (value - self->mean) / n;
    double square = shift * shift * n * (n - 1);
    double *sums = self->sums;

    self->mean += shift;
    sums[2] += shift * (square * shift * (n * n - 3 * n + 3) + 6 * shift * sums[0] - 4 * sums[1]);
    sums[1] += shift * (square * (n - 2) - 3 * sums[0]);
    sums[0] += square;
}

SxEstimate
sx_moments_mean(const SxMoments *self)
{
    return (SxEstimate){self->count > 0 ? self->mean : NAN,
                        sqrt(sx_moments_variance(self).value / self->count)};
}

SxEstimate
sx_moments_variance(const SxMoments *self)
{
    double n = self->count;

    if (n < 2)
        return (SxEstimate){NAN, NAN};

    double variance = self->sums[0] / (n - 1);
    double spread = self->sums[2] / n - variance * variance * (n - 3) / (n - 1);
    return (SxEstimate){variance, sqrt(fmax(spread, 0) / n)};
}

SxShare
sx_share_estimate(guint64 hits, guint64 trials)
{
    if (trials == 0)
        return (SxShare){NAN, NAN, 0, 1};

    double n = (double)trials;
    double share = (double)hits / n;
    double variance = share * (1 - share) / n;
    double pull = CONFIDENT * CONFIDENT / n;
    double centre = (share + pull / 2) / (1 + pull);
    double reach = CONFIDENT * sqrt(variance + pull / (4 * n)) / (1 + pull);

    return (SxShare){share, sqrt(variance), hits == 0 ? 0 : centre - reach,
                     hits == trials ? 1 : centre + reach};
}

void
sx_quantiles_find(double *values, guint count, const double *levels, guint n_levels,
                  double *quantiles)
{
    gsl_sort(values, 1, count);
    for (guint k = 0; k < n_levels; k++)
        quantiles[k] =
            count > 0 ? gsl_stats_quantile_from_sorted_data(values, 1, count, levels[k]) : NAN;
}
