#include "figure/plots/returns-view.h"

SxReturnRule
sx_returns_view_rule(const SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);
    const SxPortraitPanel *panel = document->portrait;
    gboolean forced = !sx_system_is_autonomous(system) && document->model.period > 0;

    return (SxReturnRule){
        panel->has_section ? panel->section
                           : sx_poincare_peaks(sx_returns_view_axis(document).coordinate),
        document->model.is_map || (forced && !panel->has_section), panel->transient};
}

SxViewAxis
sx_returns_view_axis(const SxDocument *document)
{
    const SxPoincareSection *cut = &document->portrait->section;
    SxViewAxis axis = {document->diagram->value.coordinate, document->diagram->value.log};

    if (document->returns->written)
        return document->returns->value;
    if (!document->portrait->has_section || cut->formula)
        return axis;
    if (cut->of_rate)
        return (SxViewAxis){cut->coordinate};

    /* A variable says nothing on its own section. */
    return cut->coordinate != axis.coordinate
               ? axis
               : (SxViewAxis){(cut->coordinate + 1) % document->model.n_variables};
}
