#include "io/export/fit-json.h"

#include "io/export/json.h"

static const char *
name_of(const SxFitReport *report, guint unknown)
{
    return sx_unknown_name(report->problem->unknowns[unknown],
                           sx_system_get_model(report->problem->system));
}

static void
add_estimates(SxJson *json, const SxFitReport *report)
{
    sx_json_begin_object(json, "parameters", SX_JSON_BLOCK);
    for (guint j = 0; j < report->problem->n_unknowns; j++) {
        const SxFittedValue *estimate = &report->estimates[j];

        sx_json_begin_object(json, name_of(report, j), SX_JSON_INLINE);
        sx_json_add_number(json, "value", report->values[j]);
        sx_json_add_number(json, "error", report->is_minimum ? estimate->error : NAN);
        sx_json_begin_list(json, "interval", SX_JSON_INLINE);
        sx_json_add_number(json, NULL, estimate->interval.lo);
        sx_json_add_number(json, NULL, estimate->interval.hi);
        sx_json_end(json);
        sx_json_add_string(json, "status",
                           report->is_minimum ? sx_fitted_kind_name(estimate->kind) : NULL);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_correlations(SxJson *json, const SxFitReport *report)
{
    sx_json_begin_object(json, "correlations", SX_JSON_BLOCK);
    for (guint a = 0; a < report->problem->n_unknowns; a++) {
        sx_json_begin_object(json, name_of(report, a), SX_JSON_INLINE);
        for (guint b = 0; b < report->problem->n_unknowns; b++)
            sx_json_add_number(json, name_of(report, b),
                               report->is_minimum ? sx_fit_report_get_correlation(report, a, b)
                                                  : NAN);
        sx_json_end(json);
    }
    sx_json_end(json);
}

static void
add_residuals(SxJson *json, const SxFitReport *report)
{
    const SxModel *model = sx_system_get_model(report->problem->system);

    sx_json_begin_list(json, "residuals", SX_JSON_BLOCK);
    for (guint i = 0; i < report->problem->observations->len; i++) {
        const SxObservation *observation = sx_fit_problem_observation(report->problem, i);

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_add_number(json, "t", model->start_time + observation->time);
        sx_json_add_string(json, "name", sx_model_coordinate_name(model, observation->coordinate));
        sx_json_add_number(json, "observed", observation->value);
        sx_json_add_number(json, "fitted", report->predicted[i]);
        sx_json_add_number(json, "residual", report->residuals[i]);
        sx_json_end(json);
    }
    sx_json_end(json);
}

char *
sx_fit_report_format_json(const SxFitReport *report)
{
    g_autoptr(SxJson) json = sx_json_new();
    SxMisfit misfit = report->problem->misfit;

    sx_json_begin_object(json, NULL, SX_JSON_BLOCK);
    add_estimates(json, report);
    sx_json_add_string(json, "scale", sx_misfit_name(misfit));
    sx_json_add_number(json, "rss", report->cost);
    sx_json_add_number(json, "observations", report->problem->observations->len);
    sx_json_add_number(json, "freedom", report->freedom);
    if (misfit == SX_MISFIT_POISSON)
        sx_json_add_number(json, "dispersion", report->dispersion);
    else
        sx_json_add_number(json, "sigma", sqrt(report->variance));
    sx_json_add_number(json, "aic", report->aic);
    sx_json_add_boolean(json, "converged", report->is_minimum);
    sx_json_add_string(json, "sensitivities", report->is_exact ? "exact" : "differences");
    sx_json_begin_list(json, "remarks", SX_JSON_BLOCK);
    for (guint i = 0; i < report->remarks->len; i++)
        sx_json_add_string(json, NULL, report->remarks->pdata[i]);
    sx_json_end(json);
    add_correlations(json, report);
    add_residuals(json, report);
    sx_json_end(json);
    return g_strdup(sx_json_get_text(json));
}
