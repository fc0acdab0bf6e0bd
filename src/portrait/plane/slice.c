#include "portrait/plane/slice.h"

#include "model/evaluate.h"

SxSlice *
sx_slice_copy(const SxSlice *self)
{
    return self ? g_memdup2(self, sizeof(SxSlice) + self->n_held * sizeof(SxHeld)) : NULL;
}

gboolean
sx_slice_hides(const SxSlice *self, guint variable)
{
    for (guint i = 0; self && i < self->n_held; i++)
        if (self->held[i].variable == variable)
            return TRUE;
    return self && self->totals && sx_totals_give(self->totals, variable);
}

double
sx_slice_value(const SxSystem *system, guint variable)
{
    const SxDocument *document = sx_document_of(system);

    if (document->portrait->slice && !isnan(document->portrait->slice[variable]))
        return document->portrait->slice[variable];
    return document->study.n_starts > 0 ? document->study.starts[0].state[variable]
                                        : sx_system_get_centre(system, variable);
}

void
sx_slice_hold_past(const SxSystem *system, guint x, guint y, double *state)
{
    const SxModel *model = sx_system_get_model(system);

    for (guint v = model->n_variables - model->n_delayed; v < model->n_variables; v++)
        if (model->variables[v].delay && v != x && v != y)
            state[v] = sx_expr_evaluate(model->variables[v].source, model, state);
}

gboolean
sx_slice_agrees(const SxSystem *a, const SxSystem *b, const SxPlane *plane)
{
    guint dimension = sx_system_get_dimension(a);

    if ((sx_document_of(a)->portrait->n_view_axes == 3) !=
        (sx_document_of(b)->portrait->n_view_axes == 3))
        return FALSE;
    for (guint v = 0; dimension > 2 && v < dimension; v++)
        if (v != plane->x.coordinate && v != plane->y.coordinate &&
            sx_slice_value(a, v) != sx_slice_value(b, v))
            return FALSE;
    return TRUE;
}

const SxTotals *
sx_slice_find_totals(SxSystem *system, guint x, guint y)
{
    const SxDocument *document = sx_document_of(system);
    const SxTotals *totals = sx_system_get_totals(system);

    if (!sx_totals_are_held(totals) || MAX(x, y) >= document->model.n_variables)
        return NULL;
    for (guint v = 0; v < document->model.n_variables; v++)
        if (sx_totals_give(totals, v) &&
            (v == x || v == y ||
             (document->portrait->slice && !isnan(document->portrait->slice[v]))))
            return NULL;
    return totals;
}

gboolean
sx_slice_keep_totals(const SxSystem *system, const SxTotals *totals, double *state)
{
    sx_totals_complete(totals, state);
    for (guint v = 0; v < sx_system_get_dimension(system); v++)
        if (state[v] < 0 && sx_system_is_nonnegative(system, v) && sx_totals_give(totals, v))
            return FALSE;
    return TRUE;
}
