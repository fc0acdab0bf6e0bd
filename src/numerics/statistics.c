#include "numerics/statistics.h"

#include <gsl/gsl_multifit.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* 95% of a normal distribution lies within this many standard deviations of its mean. */
#define CONFIDENT 1.959963984540054

/* With at least this many values, a relative error of the variance above this limit means that
 * about ten of them make up the variance. */
#define MANY 200
#define MOST_ERROR_OF_VARIANCE 0.3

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
    return (SxEstimate){variance, sqrt((spread < 0 ? 0 : spread) / n)};
}

gboolean
sx_moments_are_heavy_tailed(const SxMoments *self)
{
    SxEstimate variance = sx_moments_variance(self);

    return self->count >= MANY && !(variance.error <= MOST_ERROR_OF_VARIANCE * variance.value);
}

SxEstimate
sx_controlled_mean(const double *values, const double *controls, guint count, guint n_controls)
{
    guint terms = 1 + n_controls;

    if (count <= terms)
        return (SxEstimate){gsl_stats_mean(values, 1, count), NAN};

    g_autofree double *design = g_new(double, count *terms);
    g_autofree double *fit = g_new0(double, terms *(terms + 1));
    gsl_matrix_view x = gsl_matrix_view_array(design, count, terms);
    gsl_vector_const_view y = gsl_vector_const_view_array(values, count);
    gsl_vector_view coefficients = gsl_vector_view_array(fit, terms);
    gsl_matrix_view covariance = gsl_matrix_view_array(fit + terms, terms, terms);
    gsl_multifit_linear_workspace *workspace = gsl_multifit_linear_alloc(count, terms);
    double residue = 0;

    for (guint k = 0; k < count; k++) {
        for (guint j = 0; j < terms; j++)
            design[k * terms + j] = j == 0 ? 1 : controls[k * n_controls + j - 1];
    }
    gsl_multifit_linear(&x.matrix, &y.vector, &coefficients.vector, &covariance.matrix, &residue,
                        workspace);
    gsl_multifit_linear_free(workspace);
    return (SxEstimate){fit[0], sqrt(fit[terms])};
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
