/* The covariance is the inverse of the information JᵀJ/σ², from the singular values of J with its
 * columns scaled to length 1. So which unknowns count as confounded does not depend on units. */
#include "analysis/fit/fit-report-private.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sf_gamma.h>

/* Singular values below these are errors of the sensitivities, and stand for 0. */
#define EXACT_RANK_LIMIT 1e-7
#define DIFFERENCES_RANK_LIMIT 2e-5

/* An unknown with more than this share in a direction without effect is confounded. */
#define LEAST_INVOLVEMENT 1e-3

/* Values are a minimum if a Gauss–Newton step would gain less than this share of a variance, or
 * move each by less than this share of itself. The second allows for values that were rounded. */
#define LEAST_GAIN 1e-3
#define LEAST_MOVE 1e-5

typedef struct {
    SxFitReport *report;
    const SxObjective *objective;
    double *jacobian;
    guint free[SX_MAX_UNKNOWNS]; /* the unknowns that have an effect, and are at no bound */
    double lengths[SX_MAX_UNKNOWNS];
    guint n_free;
    double gradient[SX_MAX_UNKNOWNS];
} Information;

/* For counts, the rows become those of Fisher's information, which needs no observation. */
static void
weigh_counts(Information *self)
{
    const SxFitReport *report = self->report;
    gsize k = self->objective->k;

    for (gsize i = 0; i < self->objective->n; i++) {
        double mean = report->predicted[i], residual = report->residuals[i];
        double excess = sx_fit_problem_observation(report->problem, (guint)i)->value - mean;
        double factor = fabs(residual) > 1e-6 ? sqrt(mean) * residual / excess : 1;

        for (gsize j = 0; j < k; j++)
            self->jacobian[i * k + j] *= factor;
        self->report->dispersion += mean > 0 ? excess * excess / mean : 0;
    }
}

static void
choose_free(Information *self)
{
    const SxObjective *objective = self->objective;
    SxFitReport *report = self->report;

    for (guint j = 0; j < objective->k; j++) {
        double square = 0;
        double size = fmax(fabs(report->values[j]), sx_fit_problem_get_size(report->problem, j));

        for (gsize i = 0; i < objective->n; i++)
            square += pow(self->jacobian[i * objective->k + j], 2);
        report->estimates[j] = (SxFittedValue){SX_FITTED_DETERMINED, NAN, {NAN, NAN}};
        if (square * size * size <= objective->least_cost) {
            report->estimates[j].kind = SX_FITTED_WITHOUT_EFFECT;
        } else if (sx_objective_is_held(objective, j, report->values[j], self->gradient[j])) {
            report->estimates[j].kind = SX_FITTED_AT_BOUND;
        } else {
            self->lengths[self->n_free] = sqrt(square);
            self->free[self->n_free++] = j;
        }
    }
}

/* Leaves (JᵀJ)⁺ as the covariance, and gives the rank. */
static guint
invert(Information *self)
{
    SxFitReport *report = self->report;
    gsize n = self->objective->n, k = self->objective->k, m = self->n_free;
    g_autofree double *numbers = g_new(double, n *m + m * m + m);
    gsl_matrix_view u = gsl_matrix_view_array(numbers, n, m);
    gsl_matrix_view v = gsl_matrix_view_array(numbers + n * m, m, m);
    gsl_vector_view singular = gsl_vector_view_array(numbers + n * m + m * m, m);
    double work[SX_MAX_UNKNOWNS];
    gsl_vector_view spare = gsl_vector_view_array(work, m);
    guint rank = 0;

    for (gsize i = 0; i < n * m; i++)
        numbers[i] = self->jacobian[i / m * k + self->free[i % m]] / self->lengths[i % m];
    gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &singular.vector, &spare.vector);
    for (gsize d = 0; d < m; d++) {
        double value = gsl_vector_get(&singular.vector, d);
        gboolean counts = value > (report->is_exact ? EXACT_RANK_LIMIT : DIFFERENCES_RANK_LIMIT);

        rank += counts;
        for (gsize a = 0; a < m; a++) {
            double share = gsl_matrix_get(&v.matrix, a, d);

            if (!counts && fabs(share) > LEAST_INVOLVEMENT)
                report->estimates[self->free[a]].kind = SX_FITTED_CONFOUNDED;
            for (gsize b = 0; counts && b < m; b++)
                report->covariance[self->free[a] * k + self->free[b]] +=
                    share / (value * self->lengths[a]) * gsl_matrix_get(&v.matrix, b, d) /
                    (value * self->lengths[b]);
        }
    }
    return rank;
}

static gboolean
is_minimum(const Information *self)
{
    const SxFitReport *report = self->report;
    gsize k = self->objective->k;
    double gain = 0;
    gboolean stays = TRUE;

    for (gsize a = 0; a < k; a++) {
        double step = 0;

        for (gsize b = 0; b < k; b++)
            step += report->covariance[a * k + b] * self->gradient[b];
        gain += step * self->gradient[a];
        stays &= fabs(step) <= LEAST_MOVE * fabs(report->values[a]);
    }
    return stays || gain <= LEAST_GAIN * report->variance + self->objective->least_cost;
}

/* −2 ln L of the observations themselves, so that fits on different scales can be compared. */
static double
measure_likelihood(const SxFitReport *self)
{
    guint n = self->problem->observations->len;
    SxMisfit misfit = self->problem->misfit;
    double sum =
        misfit == SX_MISFIT_POISSON ? self->cost : n * (log(2 * G_PI * self->cost / n) + 1);

    for (guint i = 0; i < n; i++) {
        double value = sx_fit_problem_observation(self->problem, i)->value;

        if (misfit == SX_MISFIT_LOG)
            sum += 2 * log(value);
        else if (misfit == SX_MISFIT_POISSON && value > 0)
            sum += 2 * (gsl_sf_lngamma(value + 1) + value - value * log(value));
    }
    return sum;
}

static void
measure_errors(SxFitReport *self, const SxObjective *objective, double *jacobian)
{
    Information information = {self, objective, jacobian};
    gboolean of_counts = self->problem->misfit == SX_MISFIT_POISSON;
    gsize k = objective->k;

    for (gsize i = 0; i < objective->n * k; i++)
        information.gradient[i % k] -= jacobian[i] * self->residuals[i / k];
    if (of_counts)
        weigh_counts(&information);
    choose_free(&information);

    guint rank = information.n_free > 0 ? invert(&information) : 0;
    for (guint j = 0; j < k; j++)
        rank += self->estimates[j].kind == SX_FITTED_AT_BOUND;
    self->freedom = objective->n - rank;
    self->variance = of_counts ? 1 : self->cost / self->freedom;
    self->dispersion /= self->freedom;
    self->quantile = of_counts ? gsl_cdf_ugaussian_Pinv((1 + SX_FIT_LEVEL) / 2)
                               : gsl_cdf_tdist_Pinv((1 + SX_FIT_LEVEL) / 2, self->freedom);
    self->aic = measure_likelihood(self) + 2.0 * (rank + !of_counts);
    self->is_minimum = is_minimum(&information);
    for (gsize i = 0; i < k * k; i++)
        self->covariance[i] *= self->variance;
    for (guint j = 0; j < k; j++) {
        if (self->estimates[j].kind == SX_FITTED_DETERMINED)
            self->estimates[j].error = sqrt(self->covariance[j * k + j]);
    }
}

SxFitReport *
sx_fit_report_new(SxObjective *objective, const double *values, const SxBestFit *best,
                  GError **error)
{
    g_autoptr(SxFitReport) self = g_new0(SxFitReport, 1);
    gsize n = objective->n, k = objective->k;
    g_autofree double *jacobian = g_new(double, n *k);

    self->problem = objective->problem;
    memcpy(self->values, values, k * sizeof *values);
    self->predicted = sx_arena_new(&self->arena, double, n);
    self->residuals = sx_arena_new(&self->arena, double, n);
    self->covariance = sx_arena_new(&self->arena, double, k *k);
    self->remarks =
        sx_arena_own(&self->arena, g_ptr_array_new_with_free_func(g_free), g_ptr_array_unref);
    self->is_exact = sx_predictor_is_exact(objective->predictor);
    if (!sx_objective_evaluate(objective, values, self->residuals, jacobian, self->predicted,
                               error))
        return NULL;
    for (gsize i = 0; i < n; i++) {
        self->residuals[i] = -self->residuals[i];
        self->cost += self->residuals[i] * self->residuals[i];
    }
    measure_errors(self, objective, jacobian);
    if (self->is_minimum) {
        sx_fit_report_add_intervals(self, objective);
        sx_fit_report_add_bands(self, objective->cancellable);
    }
    sx_fit_report_add_remarks(self, best);
    if (g_cancellable_set_error_if_cancelled(objective->cancellable, error))
        return NULL;
    return g_steal_pointer(&self);
}

void
sx_fit_report_free(SxFitReport *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

double
sx_fit_report_get_correlation(const SxFitReport *self, guint a, guint b)
{
    return self->covariance[a * self->problem->n_unknowns + b] /
           (self->estimates[a].error * self->estimates[b].error);
}

const char *
sx_fitted_kind_name(SxFittedKind kind)
{
    return (const char *const[]){"determined", "one-sided", "at-bound", "confounded",
                                 "without-effect"}[kind];
}
