#include "analysis/fit/objective.h"

#include "base/number.h"

#include <glib/gi18n.h>

/* Trials are run in groups whose Jacobians hold at most so many numbers. */
#define MOST_NUMBERS 4000000

#define ORBIT_ERROR 1e-8

/* Below this distance between the logarithms, a series replaces a difference that would cancel. */
#define CLOSE_COUNT 1e-4

SxObjective *
sx_objective_new(const SxFitProblem *problem, GCancellable *cancellable)
{
    SxObjective *self = g_new0(SxObjective, 1);

    self->problem = problem;
    self->cancellable = cancellable;
    self->predictor = sx_predictor_new(problem, problem->observations,
                                       problem->misfit != SX_MISFIT_PLAIN, cancellable);
    self->n = problem->observations->len;
    self->k = problem->n_unknowns;
    for (guint j = 0; j < self->k; j++)
        self->bounds[j] = sx_fit_problem_get_bounds(problem, j);
    for (guint i = 0; i < self->n; i++) {
        double value = sx_fit_problem_observation(problem, i)->value;

        self->least_cost += ORBIT_ERROR * ORBIT_ERROR *
                            (problem->misfit == SX_MISFIT_PLAIN ? value * value
                             : problem->misfit == SX_MISFIT_LOG ? 1
                                                                : value);
    }
    return self;
}

void
sx_objective_free(SxObjective *self)
{
    sx_predictor_free(self->predictor);
    g_free(self);
}

/* The signed root of the deviance 2 (μ − y − y ln(μ/y)), and its derivative by ln μ. */
static double
deviance_residual(double log_mean, double count, double *slope)
{
    if (count == 0) {
        *slope = exp(log_mean / 2) / G_SQRT2;
        return 2 * *slope;
    }

    double u = log_mean - log(count);
    if (fabs(u) < CLOSE_COUNT) {
        *slope = sqrt(count) * (1 + u / 3);
        return sqrt(count) * u * (1 + u / 6);
    }

    double residual = copysign(sqrt(2 * count * (expm1(u) - u)), u);
    *slope = count * expm1(u) / residual;
    return residual;
}

double
sx_objective_measure_constant_fit(const SxObjective *self)
{
    const SxModel *model = sx_system_get_model(self->problem->system);
    g_autofree double *sums = g_new0(double, model->n_variables + model->n_quantities);
    g_autofree guint *counts = g_new0(guint, model->n_variables + model->n_quantities);
    SxMisfit misfit = self->problem->misfit;
    double cost = 0, slope;

    for (guint i = 0; i < self->n; i++) {
        const SxObservation *at = sx_fit_problem_observation(self->problem, i);

        sums[at->coordinate] += misfit == SX_MISFIT_LOG ? log(at->value) : at->value;
        counts[at->coordinate]++;
    }
    for (guint i = 0; i < self->n; i++) {
        const SxObservation *at = sx_fit_problem_observation(self->problem, i);
        double mean = sums[at->coordinate] / counts[at->coordinate];
        double residual = misfit == SX_MISFIT_POISSON
                              ? deviance_residual(log(mean), at->value, &slope)
                              : mean - (misfit == SX_MISFIT_LOG ? log(at->value) : at->value);

        cost += residual * residual;
    }
    return cost;
}

/* Turns a reading into residuals and their Jacobian, in place. Gives the first that is not finite,
 * or else their count. */
static guint
make_residuals(const SxObjective *self, SxReading *reading)
{
    for (guint i = 0; i < reading->count; i++) {
        double observed = sx_fit_problem_observation(self->problem, i)->value, factor = 1;
        double *residual = &reading->values[i], *row = reading->slopes + (gsize)i * self->k;

        if (self->problem->misfit == SX_MISFIT_POISSON)
            *residual = deviance_residual(*residual, observed, &factor);
        else
            *residual -= self->problem->misfit == SX_MISFIT_LOG ? log(observed) : observed;

        double sum = *residual * *residual;
        for (guint j = 0; j < self->k; j++) {
            row[j] = factor == 0 ? 0 : factor * row[j];
            sum += row[j] * row[j];
        }
        if (!isfinite(sum))
            return i;
    }
    return reading->count;
}

static void
summarize(const SxObjective *self, SxReading *reading, SxTrial *trial)
{
    gsize k = self->k;

    trial->cost = INFINITY;
    if (reading->end != SX_END_TIME || make_residuals(self, reading) < reading->count)
        return;
    trial->cost = 0;
    memset(trial->gradient, 0, sizeof trial->gradient);
    memset(trial->curvature, 0, k * k * sizeof(double));
    for (gsize i = 0; i < reading->count; i++) {
        const double *row = reading->slopes + i * k;

        trial->cost += reading->values[i] * reading->values[i];
        for (gsize a = 0; a < k; a++) {
            trial->gradient[a] += row[a] * reading->values[i];
            for (gsize b = 0; b < k; b++)
                trial->curvature[a * k + b] += row[a] * row[b];
        }
    }
}

void
sx_objective_try(SxObjective *self, SxTrial *const *trials, guint count, double tolerance)
{
    gsize each = (gsize)self->n * (1 + self->k);
    guint group = (guint)MIN(count, MAX(MOST_NUMBERS / each, 1));
    g_autofree double *numbers = g_new(double, group *each);
    g_autofree SxPrediction *predictions = g_new(SxPrediction, group);

    for (guint first = 0; first < count; first += group) {
        guint size = MIN(group, count - first);

        for (guint i = 0; i < size; i++)
            predictions[i] = (SxPrediction){
                trials[first + i]->unknowns,
                {trials[first + i]->count, numbers + i * each, numbers + i * each + self->n}};
        sx_predictor_run(self->predictor, predictions, size, tolerance);
        for (guint i = 0; i < size; i++)
            summarize(self, &predictions[i].reading, trials[first + i]);
    }
}

static SxNumberText
name_time(const SxObjective *self, double time)
{
    return sx_number_format(sx_number_round(
        sx_system_get_model(self->problem->system)->start_time + time, 1e-5 * time));
}

gboolean
sx_objective_evaluate(SxObjective *self, const double *unknowns, double *residuals,
                      double *jacobian, double *predicted, GError **error)
{
    SxPrediction prediction = {unknowns, {self->n}};
    SxReading *reading = &prediction.reading;

    reading->values = residuals;
    reading->slopes = jacobian;
    sx_predictor_run(self->predictor, &prediction, 1, SX_FIT_FINE);
    if (g_cancellable_set_error_if_cancelled(self->cancellable, error))
        return FALSE;
    if (reading->end != SX_END_TIME) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                    _("the orbit does not reach the last observation: %s at t = %s"),
                    sx_end_describe(reading->end), name_time(self, reading->end_time).text);
        return FALSE;
    }
    for (guint i = 0; predicted && i < self->n; i++)
        predicted[i] = self->problem->misfit == SX_MISFIT_PLAIN ? residuals[i] : exp(residuals[i]);

    guint flawed = make_residuals(self, reading);
    if (flawed < self->n) {
        const SxObservation *observation = sx_fit_problem_observation(self->problem, flawed);

        g_set_error(
            error, G_IO_ERROR, G_IO_ERROR_FAILED,
            self->problem->misfit == SX_MISFIT_PLAIN
                ? _("the model gives %s no finite value or slope at t = %s")
                : _("the model gives %s no positive value at t = %s, where it was observed"),
            sx_model_coordinate_name(sx_system_get_model(self->problem->system),
                                     observation->coordinate),
            name_time(self, observation->time).text);
    }
    return flawed == self->n;
}

gboolean
sx_objective_is_held(const SxObjective *self, guint unknown, double value, double gradient)
{
    return (value <= self->bounds[unknown].lo && gradient > 0) ||
           (value >= self->bounds[unknown].hi && gradient < 0);
}
