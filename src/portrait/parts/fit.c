/* How the first orbit fits the observations, at the document's own values. */
#include "lang/fitting.h"
#include "portrait/parts/parts.h"
#include "portrait/parts/trajectories.h"

gboolean
sx_fit_part_applies(const SxSystem *system)
{
    return sx_document_of(system)->fit.n_unknowns > 0 &&
           sx_document_can_fit(sx_document_of(system));
}

static gboolean
same_data(const SxDataSet *a, const SxDataSet *b)
{
    gboolean same = a->n_columns == b->n_columns && a->n_points == b->n_points;

    for (guint i = 0; same && i < a->n_columns; i++)
        same = a->columns[i].coordinate == b->columns[i].coordinate &&
               (a->n_points == 0 || memcmp(a->columns[i].values, b->columns[i].values,
                                           a->n_points * sizeof(double)) == 0);
    return same;
}

gboolean
sx_fit_part_same_input(const SxDocument *a, const SxDocument *b)
{
    gboolean same = a->n_data_sets == b->n_data_sets && a->fit.misfit == b->fit.misfit &&
                    a->fit.n_unknowns == b->fit.n_unknowns && sx_trajectories_same_starts(a, b);

    for (guint j = 0; same && j < a->fit.n_unknowns; j++) {
        SxUnknown unknown = a->fit.unknowns[j];

        same = memcmp(&unknown, &b->fit.unknowns[j], sizeof unknown) == 0 &&
               (unknown.is_start || sx_range_equal(a->model.parameters[unknown.index].range,
                                                   b->model.parameters[unknown.index].range));
    }
    for (guint i = 0; same && i < a->n_data_sets; i++)
        same = same_data(&a->data_sets[i], &b->data_sets[i]);
    return same;
}

gpointer
sx_fit_part_compute(SxPartJob *job)
{
    SxFitPart *self = g_new0(SxFitPart, 1);
    double values[SX_MAX_UNKNOWNS];

    self->problem = sx_document_make_fit_problem(job->portrait->system, &self->failure);
    if (self->problem) {
        self->problem->threads = job->threads;

        g_autoptr(SxObjective) objective = sx_objective_new(self->problem, job->cancellable);
        sx_fit_problem_get_values(self->problem, values);
        self->report = sx_fit_report_new(objective, values, NULL, &self->failure);
    }
    return self;
}

void
sx_fit_part_free(SxFitPart *self)
{
    g_clear_pointer(&self->report, sx_fit_report_free);
    g_clear_pointer(&self->problem, sx_fit_problem_free);
    g_clear_error(&self->failure);
    g_free(self);
}
