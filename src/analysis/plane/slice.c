#include "analysis/plane/slice.h"

SxSlice *
sx_slice_copy(const SxSlice *self)
{
    return self ? g_memdup2(self, sizeof(SxSlice) + self->n_held * sizeof(SxHeld)) : NULL;
}

gboolean
sx_slice_holds(const SxSlice *self, guint variable)
{
    for (guint i = 0; self && i < self->n_held; i++)
        if (self->held[i].variable == variable)
            return TRUE;
    return FALSE;
}

double
sx_slice_value(const SxSystem *system, guint variable)
{
    const SxDocument *document = sx_system_get_document(system);
    SxRange range = sx_system_get_box(system)[variable];

    if (document->slice && !isnan(document->slice[variable]))
        return document->slice[variable];
    return document->n_starts > 0 ? document->starts[0].state[variable] : (range.lo + range.hi) / 2;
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
