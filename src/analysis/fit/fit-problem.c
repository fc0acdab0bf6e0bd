#include "analysis/fit/fit-problem.h"

#include "base/number.h"
#include "model/evaluate.h"
#include "model/past.h"

#include <glib/gi18n.h>

SxFitProblem *
sx_fit_problem_new(SxSystem *system, const SxStart *start, const SxUnknown *unknowns, guint count,
                   SxMisfit misfit)
{
    SxFitProblem *self = g_new0(SxFitProblem, 1);

    self->system = sx_system_ref(system);
    self->start.state =
        g_memdup2(start->state, sx_system_get_model(system)->n_variables * sizeof(double));
    self->start.formulas = start->formulas;
    self->n_unknowns = count;
    for (guint j = 0; j < count; j++)
        self->unknowns[j] = unknowns[j];
    self->observations = g_array_new(FALSE, FALSE, sizeof(SxObservation));
    self->misfit = misfit;
    return self;
}

void
sx_fit_problem_free(SxFitProblem *self)
{
    sx_system_unref(self->system);
    g_free(self->start.state);
    g_array_unref(self->observations);
    g_free(self);
}

static int
compare_times(gconstpointer a, gconstpointer b)
{
    double first = ((const SxObservation *)a)->time, second = ((const SxObservation *)b)->time;

    return (first > second) - (first < second);
}

static const char *
find_flaw(const SxFitProblem *self, const SxObservation *observation)
{
    double value = observation->value;

    if (observation->time < 0)
        return _("it lies before the orbit starts; write “t from …” in the “data” statement");
    if (sx_system_get_model(self->system)->is_map && observation->time != floor(observation->time))
        return _("a map has values at whole steps only");
    if (self->misfit == SX_MISFIT_LOG && value <= 0)
        return _("it has no logarithm; fit on the plain scale, or as Poisson counts");
    if (self->misfit == SX_MISFIT_POISSON && (value < 0 || value != floor(value)))
        return _("a Poisson count is a whole number, and not negative");
    return NULL;
}

gboolean
sx_fit_problem_check(SxFitProblem *self, GError **error)
{
    const SxModel *model = sx_system_get_model(self->system);
    guint count = self->observations->len;
    gboolean all_zero = TRUE;

    g_array_sort(self->observations, compare_times);
    for (guint i = 0; i < count; i++) {
        const SxObservation *observation = sx_fit_problem_observation(self, i);
        const char *flaw = find_flaw(self, observation);

        all_zero &= observation->value == 0;
        if (flaw) {
            g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                        _("%s = %s at t = %s cannot be fitted: %s"),
                        sx_model_coordinate_name(model, observation->coordinate),
                        sx_number_format(observation->value).text,
                        sx_number_format(model->start_time + observation->time).text, flaw);
            return FALSE;
        }
    }
    if (count <= self->n_unknowns)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    _("too few observations: there are %u, and this fit needs at least %u"), count,
                    self->n_unknowns + 1);
    else if (all_zero)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                            _("all observations are 0, so there is nothing to fit"));
    return count > self->n_unknowns && !all_zero;
}

const char *
sx_unknown_name(SxUnknown unknown, const SxModel *model)
{
    return unknown.is_start ? model->variables[unknown.index].name
                            : model->parameters[unknown.index].name;
}

static double
get_value(const SxFitProblem *self, SxUnknown unknown)
{
    return unknown.is_start ? self->start.state[unknown.index]
                            : sx_system_get_model(self->system)->parameters[unknown.index].value;
}

void
sx_fit_problem_get_values(const SxFitProblem *self, double *values)
{
    for (guint j = 0; j < self->n_unknowns; j++)
        values[j] = get_value(self, self->unknowns[j]);
}

SxRange
sx_fit_problem_get_bounds(const SxFitProblem *self, guint unknown)
{
    SxUnknown which = self->unknowns[unknown];
    const SxModel *model = sx_system_get_model(self->system);

    if (!which.is_start && model->parameters[which.index].has_range)
        return model->parameters[which.index].range;
    if (which.is_start && sx_system_is_nonnegative(self->system, which.index) &&
        sx_system_is_population(self->system, which.index) && get_value(self, which) >= 0)
        return (SxRange){0, INFINITY};
    return (SxRange){-INFINITY, INFINITY};
}

double
sx_fit_problem_get_size(const SxFitProblem *self, guint unknown)
{
    SxUnknown which = self->unknowns[unknown];

    if (get_value(self, which) != 0)
        return fabs(get_value(self, which));
    return sx_range_magnitude(
               which.is_start ? sx_system_get_box(self->system)[which.index]
                              : sx_system_get_model(self->system)->parameters[which.index].range) /
           2;
}

void
sx_fit_problem_expand(const SxFitProblem *self, const double *values, double *parameters,
                      double *state)
{
    SxModel model = *sx_system_get_model(self->system);
    g_autofree SxParameter *copies =
        g_memdup2(model.parameters, model.n_parameters * sizeof(SxParameter));
    g_autofree const SxExpr **formulas = g_new0(const SxExpr *, model.n_variables);
    const SxExpr given = {.kind = SX_EXPR_NUMBER};

    model.parameters = copies;
    for (guint j = 0; j < self->n_unknowns; j++) {
        if (!self->unknowns[j].is_start)
            copies[self->unknowns[j].index].value = values[j];
    }
    for (guint i = 0; i < model.n_parameters; i++)
        parameters[i] = copies[i].value;
    for (guint i = 0; i < model.n_variables; i++) {
        formulas[i] = self->start.formulas ? self->start.formulas[i] : NULL;
        state[i] = formulas[i] ? sx_expr_evaluate(formulas[i], &model, NULL) : self->start.state[i];
    }
    for (guint j = 0; j < self->n_unknowns; j++) {
        if (self->unknowns[j].is_start) {
            state[self->unknowns[j].index] = values[j];
            formulas[self->unknowns[j].index] = &given;
        }
    }
    sx_start_complete(&(SxStart){state, formulas}, &model);
}

const char *
sx_misfit_name(SxMisfit misfit)
{
    return (const char *const[]){"plain", "log", "poisson"}[misfit];
}
