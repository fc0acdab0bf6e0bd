#include "lang/fitting.h"

#include "lang/edit/edit.h"
#include "lang/edit/rewrite.h"
#include "model/past.h"

#include <glib/gi18n.h>

#define RESOLUTION 2e-7 /* of a value that is written */

gboolean
sx_document_can_fit(const SxDocument *document)
{
    for (guint i = 0; i < document->n_data_sets; i++) {
        const SxDataSet *set = &document->data_sets[i];

        if (set->n_columns > 1 && sx_data_set_get_column(set, SX_DATA_TIME))
            return TRUE;
    }
    return FALSE;
}

static GArray *
list_observations(const SxDocument *document)
{
    GArray *observations = g_array_new(FALSE, FALSE, sizeof(SxObservation));

    for (guint s = 0; s < document->n_data_sets; s++) {
        const SxDataSet *set = &document->data_sets[s];
        const double *times = sx_data_set_get_column(set, SX_DATA_TIME);

        for (guint i = 0; times && i < set->n_points * set->n_columns; i++) {
            const SxDataColumn *column = &set->columns[i % set->n_columns];
            SxObservation observation = {times[i / set->n_columns], column->coordinate,
                                         column->values[i / set->n_columns]};

            if (column->coordinate != SX_DATA_TIME &&
                isfinite(observation.time + observation.value))
                g_array_append_val(observations, observation);
        }
    }
    return observations;
}

static gboolean
observe_start(const SxModel *model, const GArray *observations, double *state, GError **error)
{
    for (guint i = 0; i < model->n_variables - model->n_delayed; i++) {
        state[i] = NAN;
        for (guint k = observations->len; k-- > 0;) {
            const SxObservation *observation = &g_array_index(observations, SxObservation, k);

            if (observation->time == 0 && observation->coordinate == i)
                state[i] = observation->value;
        }
        if (isnan(state[i])) {
            g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                        _("there is no orbit to fit; add a start such as “orbit %s = 1”"),
                        model->variables[i].name);
            return FALSE;
        }
    }
    sx_state_make_past_constant(state, model);
    return TRUE;
}

SxFitProblem *
sx_document_make_fit_problem(SxSystem *system, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    const SxFitChoice *choice = &document->fit;
    g_autoptr(GArray) observations = list_observations(document);
    g_autofree double *observed = g_new(double, document->model.n_variables);
    const char *lack = document->n_data_sets == 0 ? _("there are no observations to fit")
                       : !sx_document_can_fit(document)
                           ? _("the observations need a column of times, and one of values")
                       : choice->n_unknowns == 0 ? _("no parameter or start is chosen for the fit")
                                                 : NULL;

    if (lack) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, lack);
        return NULL;
    }
    if (document->study.n_starts == 0 &&
        !observe_start(&document->model, observations, observed, error))
        return NULL;

    g_autoptr(SxFitProblem) problem = sx_fit_problem_new(
        system, document->study.n_starts > 0 ? document->study.starts : &(SxStart){observed},
        choice->unknowns, choice->n_unknowns, choice->misfit);
    g_array_append_vals(problem->observations, observations->data, observations->len);
    return sx_fit_problem_check(problem, error) ? g_steal_pointer(&problem) : NULL;
}

char *
sx_edit_set_fit(const SxDocument *document, const SxFitChoice *choice)
{
    GString *line = g_string_new("fit");

    for (guint j = 0; j < choice->n_unknowns; j++)
        g_string_append_printf(line, "%s %s", j > 0 ? "," : "",
                               sx_unknown_name(choice->unknowns[j], &document->model));
    if (choice->misfit != SX_MISFIT_PLAIN)
        g_string_append_printf(line, " %s", sx_misfit_name(choice->misfit));
    return sx_rewrite_only(document, SX_SITE_FIT, g_string_free(line, choice->n_unknowns == 0));
}

/* Takes @text, and puts its document in the place of @document, which is NULL if it has none. */
static gboolean
revise(SxDocument **document, char *text)
{
    sx_document_unref(*document);
    *document = sx_document_parse(text, NULL);
    g_free(text);
    return *document != NULL;
}

static double
round_value(const SxFitProblem *problem, const double *values, guint j)
{
    SxRange bounds = sx_fit_problem_get_bounds(problem, j);
    double rounded = sx_number_round(values[j], RESOLUTION * fabs(values[j]));

    return values[j] <= bounds.lo || values[j] >= bounds.hi ? values[j]
                                                            : CLAMP(rounded, bounds.lo, bounds.hi);
}

/* Starts that have formulas keep them, unless they were fitted. */
static char *
write_start(const SxDocument *document, const SxFitProblem *problem, const double *rounded)
{
    const SxModel *model = &document->model;
    g_autofree double *parameters = g_new(double, model->n_parameters);
    g_autofree double *state = g_new(double, model->n_variables);
    gboolean moves = FALSE;

    sx_fit_problem_expand(problem, rounded, parameters, state);
    if (document->study.n_starts == 0)
        return sx_edit_add_orbits(document, state, 1);
    for (guint j = 0; j < problem->n_unknowns; j++)
        moves |= problem->unknowns[j].is_start;
    return moves ? sx_edit_move_orbit(document, 0, state) : g_strdup(document->text);
}

char *
sx_edit_apply_fit(const SxFitProblem *problem, const double *values)
{
    g_autoptr(SxDocument) document = sx_document_ref(sx_document_of(problem->system));
    double last = sx_fit_problem_observation(problem, problem->observations->len - 1)->time;
    SxPatch *patch = sx_patch_new(document->text);
    double rounded[SX_MAX_UNKNOWNS];

    for (guint j = 0; j < problem->n_unknowns; j++) {
        rounded[j] = round_value(problem, values, j);
        if (!problem->unknowns[j].is_start)
            sx_rewrite_parameter(patch, document, problem->unknowns[j].index, rounded[j],
                                 sx_number_format(rounded[j]).text);
    }
    if (!revise(&document, sx_patch_finish(patch)) ||
        !revise(&document, write_start(document, problem, rounded)))
        return NULL;
    return last > document->study.time || (last > 0 && !document->study.has_time)
               ? sx_edit_set_time(document, last)
               : g_strdup(document->text);
}
