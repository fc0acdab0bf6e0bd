#include "portrait/plane/slice.h"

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
    const SxDocument *document = sx_system_get_document(system);

    if (document->slice && !isnan(document->slice[variable]))
        return document->slice[variable];
    return document->n_starts > 0 ? document->starts[0].state[variable]
                                  : sx_system_get_centre(system, variable);
}

gboolean
sx_slice_agrees(const SxSystem *a, const SxSystem *b, const SxPlane *plane)
{
    guint dimension = sx_system_get_dimension(a);

    if ((sx_system_get_document(a)->n_view_axes == 3) !=
        (sx_system_get_document(b)->n_view_axes == 3))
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
    const SxDocument *document = sx_system_get_document(system);
    const SxTotals *totals = sx_system_get_totals(system);

    if (!sx_totals_are_held(totals) || MAX(x, y) >= document->n_variables)
        return NULL;
    for (guint v = 0; v < document->n_variables; v++)
        if (sx_totals_give(totals, v) &&
            (v == x || v == y || (document->slice && !isnan(document->slice[v]))))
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
