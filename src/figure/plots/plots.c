#include "figure/plots/plots.h"

#define HOVER_EMPHASIS 0.6

SxPage
sx_figure_page(const SxFigure *self, const SxDocument *document)
{
    return (SxPage){self->width,
                    self->height,
                    self->captioned ? document : NULL,
                    .fitted = self->fitted,
                    .legend_place = sx_document_of(self->portrait->system)->figure.legend,
                    .slot = self->slot};
}

SxLayerSet
sx_figure_layers(const SxFigure *self)
{
    const SxDocument *document = sx_document_of(self->portrait->system);
    SxLayerSet layers = sx_document_get_layers(document);

    /* In an environment, the manifolds would be those of its first state alone. */
    layers.has[SX_LAYER_MANIFOLDS] &= document->model.n_states == 0;
    return layers;
}

gboolean
sx_figure_has_legend(const SxFigure *self)
{
    return sx_figure_layers(self).has[SX_LAYER_LEGEND];
}

void
sx_figure_begin_layer(const SxFigure *self, SxLayer layer, SxCanvas *canvas)
{
    const SxDocument *document = sx_document_of(self->portrait->system);

    sx_canvas_begin_layer(canvas, sx_layer_name(layer), sx_layer_title(layer),
                          self->portrait->stale.has[layer] ? SX_STALE_OPACITY : 1);
    if (document->n_styles > 0 && !sx_layer_has_styled_items(layer))
        sx_canvas_restyle(canvas,
                          sx_document_find_style(document, (SxStyleTarget){layer, SX_WHOLE_LAYER},
                                                 (SxStyleRule){0}),
                          self->theme);
}

SxPlane
sx_figure_shown_plane(const SxFigure *self, SxPlane own)
{
    return self->view && sx_plane_same_axes(self->view, &own) ? *self->view : own;
}

double
sx_figure_emphasis(const SxFigure *self, SxItemKind kind, guint index)
{
    if (self->selected.kind == kind && self->selected.index == index)
        return 1;
    return self->hovered.kind == kind && self->hovered.index == index ? HOVER_EMPHASIS : 0;
}

const SxDocument *
sx_figure_document_for(const SxFigure *self, SxSystem *system)
{
    const SxDocument *current = sx_document_of(self->portrait->system);
    const SxDocument *own = sx_document_of(system);
    gboolean alike = current->model.n_variables == own->model.n_variables &&
                     current->model.n_quantities == own->model.n_quantities &&
                     current->model.n_parameters == own->model.n_parameters;

    return alike ? current : own;
}
