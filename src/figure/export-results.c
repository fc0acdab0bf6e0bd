/* Computes what an export shows. */
#include "figure/export-private.h"
#include "figure/plots/diagram-view.h"
#include "lang/edit/edit.h"

/* The layers that the plot needs; others could take seconds. */
static SxLayerSet
layers_for(SxPlot plot, SxLayerSet shown)
{
    const SxLayerSet planar = {{[SX_LAYER_BASINS] = TRUE,
                                [SX_LAYER_PERSISTENCE] = TRUE,
                                [SX_LAYER_ATTRACTING] = TRUE,
                                [SX_LAYER_FAMILY] = TRUE,
                                [SX_LAYER_DENSITY] = TRUE,
                                [SX_LAYER_CLOUD] = TRUE,
                                [SX_LAYER_REACH] = TRUE}};

    if (plot == SX_PLOT_SURVIVAL)
        return (SxLayerSet){
            {[SX_LAYER_LEGEND] = shown.has[SX_LAYER_LEGEND], [SX_LAYER_SURVIVAL] = TRUE}};
    shown.has[SX_LAYER_SURVIVAL] = FALSE;
    return plot == SX_PLOT_TIME ? sx_layer_set_difference(shown, planar) : shown;
}

static SxSystem *
with_layers(SxSystem *system, SxLayerSet layers)
{
    const SxDocument *document = sx_document_of(system);
    g_autofree char *text = sx_layer_set_equal(layers, document->portrait->layers)
                                ? NULL
                                : sx_edit_set_layers(document, layers);
    g_autoptr(SxDocument) edited = text ? sx_document_parse(text, NULL) : NULL;
    SxSystem *changed = edited ? sx_document_compile_like(edited, system, NULL) : NULL;

    return changed ? changed : sx_system_ref(system);
}

SxPortrait *
sx_export_get_portrait(const SxExport *self, SxSystem *system, SxRect area,
                       GCancellable *cancellable)
{
    SxPlane plane = sx_plane_from_document(system, area.width, area.height);

    if (self->plot == SX_PLOT_BIFURCATION || self->plot == SX_PLOT_REGIMES)
        return sx_portrait_new(system, &plane, self->tolerance, NULL);

    g_autoptr(SxSystem) needed =
        with_layers(system, layers_for(self->plot, sx_document_of(system)->portrait->layers));
    return sx_portrait_compute(needed, &plane, self->tolerance, self->threads, cancellable);
}

SxParameterResults
sx_export_get_results(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    const SxDocument *document = sx_document_of(system);
    SxParameterResults results = sx_parameter_results_copy(self->results);
    guint grid = self->grid > 0 ? self->grid : SX_REGIME_MAP_DEFAULT_GRID;

    if (self->plot == SX_PLOT_BIFURCATION && !results.diagram) {
        SxMonitor watch = {cancellable};
        g_autoptr(SxDiagram) equilibria = sx_diagram_new(
            system, sx_sweep_of_axis(&document->model, &document->diagram->along), &watch);

        results.diagram = equilibria ? sx_diagram_with_cycles(equilibria, &watch) : NULL;
    }
    if (self->plot == SX_PLOT_REGIMES && !results.regimes)
        results.regimes = sx_regime_map_new(system, document->regimes->axes, grid);
    while (results.regimes && !results.regimes->complete) {
        g_autoptr(SxRegimeMap) coarser = results.regimes;
        results.regimes = sx_regime_map_refine(coarser, self->threads, cancellable);
    }
    return results;
}
