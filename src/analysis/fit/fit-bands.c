/* Confidence bands by the delta method: at each time, the covariance carried through the orbit's
 * sensitivities. A band is for the model's curve, and not for single observations. It is too narrow
 * where the curve is far from linear in the unknowns. */
#include "analysis/fit/fit-report-private.h"

#define INTERVALS 300
#define MOST_BANDS 8
#define TOLERANCE 1e-6

static void
choose_coordinates(SxFitReport *self)
{
    self->bands = sx_arena_new(&self->arena, SxConfidenceBand, MOST_BANDS);
    for (guint i = 0; i < self->problem->observations->len && self->n_bands < MOST_BANDS; i++) {
        guint coordinate = sx_fit_problem_observation(self->problem, i)->coordinate, b = 0;

        while (b < self->n_bands && self->bands[b].coordinate != coordinate)
            b++;
        if (b == self->n_bands)
            self->bands[self->n_bands++] = (SxConfidenceBand){
                coordinate,
                sx_arena_own(&self->arena, g_array_new(FALSE, FALSE, sizeof(double)),
                             g_array_unref),
                sx_arena_own(&self->arena, g_array_new(FALSE, FALSE, sizeof(SxRange)),
                             g_array_unref)};
    }
}

/* The bands span the orbit as it is drawn. */
static GArray *
list_points(const SxFitReport *self)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(SxObservation));
    double span = sx_system_get_study(self->problem->system)->time;
    gboolean is_map = sx_system_get_model(self->problem->system)->is_map;
    double step = is_map ? ceil(span / INTERVALS) : span / INTERVALS;

    for (guint i = 0; i <= INTERVALS && (!is_map || i * step <= span); i++) {
        for (guint b = 0; b < self->n_bands; b++)
            g_array_append_vals(points, &(SxObservation){i * step, self->bands[b].coordinate}, 1);
    }
    return points;
}

static SxRange
find_range(const SxFitReport *self, guint coordinate, double value, const double *slopes)
{
    const SxSystem *system = self->problem->system;
    gsize k = self->problem->n_unknowns;
    double variance = 0;

    for (gsize i = 0; i < k * k; i++)
        variance += slopes[i / k] * self->covariance[i] * slopes[i % k];

    double reach = self->quantile * sqrt(fabs(variance));
    SxRange range = {value - reach, value + reach};
    if (self->problem->misfit != SX_MISFIT_PLAIN)
        return (SxRange){exp(range.lo), exp(range.hi)};
    if (coordinate < sx_system_get_model(system)->n_variables && value >= 0 &&
        sx_system_is_population(system, coordinate) && sx_system_is_nonnegative(system, coordinate))
        range.lo = fmax(range.lo, 0);
    return range;
}

void
sx_fit_report_add_bands(SxFitReport *self, GCancellable *cancellable)
{
    choose_coordinates(self);

    gsize k = self->problem->n_unknowns;
    g_autoptr(GArray) points = list_points(self);
    g_autoptr(SxPredictor) predictor = sx_predictor_new(
        self->problem, points, self->problem->misfit != SX_MISFIT_PLAIN, cancellable);
    g_autofree double *values = g_new(double, points->len);
    g_autofree double *slopes = g_new(double, points->len *k);
    SxPrediction prediction = {self->values, {points->len, values, slopes}};

    sx_predictor_run(predictor, &prediction, 1, TOLERANCE);
    for (gsize i = 0; prediction.reading.end == SX_END_TIME && i < points->len; i++) {
        const SxObservation *point = &g_array_index(points, SxObservation, i);
        SxConfidenceBand *band = &self->bands[i % self->n_bands];
        SxRange range = find_range(self, point->coordinate, values[i], slopes + i * k);

        if (isfinite(range.hi - range.lo)) {
            g_array_append_val(band->times, point->time);
            g_array_append_val(band->ranges, range);
        }
    }
}
