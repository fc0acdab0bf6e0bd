#include "io/export/json-results.h"

#include "model/structure/totals.h"

#include <math.h>

void
sx_results_add_state(SxJson *json, const char *key, const SxModel *model, const double *state)
{
    if (!state) {
        sx_json_add_string(json, key, NULL);
        return;
    }
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++)
        sx_json_add_number(json, model->variables[i].name, state[i]);
    sx_json_end(json);
}

void
sx_results_add_range(SxJson *json, const char *key, SxRange range)
{
    sx_json_begin_list(json, key, SX_JSON_INLINE);
    sx_json_add_number(json, NULL, range.lo);
    sx_json_add_number(json, NULL, range.hi);
    sx_json_end(json);
}

void
sx_results_add_box(SxJson *json, const char *key, const SxModel *model, const SxRange *box)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++)
        sx_results_add_range(json, model->variables[i].name, box[i]);
    sx_json_end(json);
}

void
sx_results_add_totals(SxJson *json, SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxTotals *totals = sx_system_get_totals(system);

    sx_json_begin_list(json, "conserved", SX_JSON_BLOCK);
    for (guint k = 0; totals && k < sx_totals_count(totals); k++) {
        const SxTotal *total = sx_totals_get(totals, k);

        sx_json_begin_object(json, NULL, SX_JSON_INLINE);
        sx_json_begin_object(json, "coefficients", SX_JSON_INLINE);
        for (guint i = 0; i < model->n_variables; i++) {
            if (total->coefficients[i] != 0)
                sx_json_add_number(json, model->variables[i].name, total->coefficients[i]);
        }
        sx_json_end(json);
        sx_json_add_number(json, "value", total->value);
        sx_json_end(json);
    }
    sx_json_end(json);
}

void
sx_results_add_names(SxJson *json, const char *key, const SxModel *model, const gboolean *chosen)
{
    sx_json_begin_list(json, key, SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++)
        if (chosen[i])
            sx_json_add_string(json, NULL, model->variables[i].name);
    sx_json_end(json);
}

void
sx_results_add_complex(SxJson *json, const char *key, double complex value)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    sx_json_add_number(json, "re", creal(value));
    sx_json_add_number(json, "im", cimag(value));
    sx_json_end(json);
}

void
sx_results_add_spectrum(SxJson *json, const char *key, const double complex *values, guint count)
{
    sx_json_begin_list(json, key, SX_JSON_BLOCK);
    for (guint i = 0; i < count; i++)
        sx_results_add_complex(json, NULL, values[i]);
    sx_json_end(json);
}

void
sx_results_add_summary_field(SxJson *json, const char *key, const SxModel *model,
                             const SxSummary *summary, gsize offset, gboolean optional)
{
    sx_json_begin_object(json, key, SX_JSON_INLINE);
    for (guint i = 0; i < model->n_variables; i++) {
        double value = G_STRUCT_MEMBER(double, &summary->variables[i], offset);

        if (isfinite(value) || !optional)
            sx_json_add_number(json, model->variables[i].name, value);
    }
    sx_json_end(json);
}

void
sx_results_add_extrema(SxJson *json, const SxModel *model, const SxSummary *summary)
{
    sx_results_add_summary_field(json, "min", model, summary, offsetof(SxVariableSummary, min),
                                 FALSE);
    sx_results_add_summary_field(json, "max", model, summary, offsetof(SxVariableSummary, max),
                                 FALSE);
    sx_results_add_summary_field(json, "log10_min", model, summary,
                                 offsetof(SxVariableSummary, log10_min), TRUE);
}
