#include "figure/export-results.h"

#include "figure/plots/diagram-view.h"
#include "lang/edit/edit.h"

/* The layers that the plot needs; others could take seconds. */
static SxLayerSet
layers_for(SxPlot plot, SxLayerSet shown)
{
    const SxLayerSet planar = SX_LAYER_BIT(SX_LAYER_BASINS) | SX_LAYER_BIT(SX_LAYER_PERSISTENCE) |
                              SX_LAYER_BIT(SX_LAYER_ATTRACTING) | SX_LAYER_BIT(SX_LAYER_FAMILY) |
                              SX_LAYER_BIT(SX_LAYER_DENSITY) | SX_LAYER_BIT(SX_LAYER_CLOUD) |
                              SX_LAYER_BIT(SX_LAYER_REACH);
    const SxLayerSet survival = SX_LAYER_BIT(SX_LAYER_SURVIVAL);

    if (plot == SX_PLOT_SURVIVAL)
        return (shown & SX_LAYER_BIT(SX_LAYER_LEGEND)) | survival;
    return shown & ~survival & ~(plot == SX_PLOT_TIME ? planar : 0);
}

static SxSystem *
with_layers(SxSystem *system, SxLayerSet layers)
{
    const SxDocument *document = sx_system_get_document(system);
    g_autofree char *text =
        layers == document->layers ? NULL : sx_edit_set_layers(document, layers);
    g_autoptr(SxDocument) edited = text ? sx_document_parse(text, NULL) : NULL;
    SxSystem *changed = edited ? sx_system_new_like(edited, system, NULL) : NULL;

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
        with_layers(system, layers_for(self->plot, sx_system_get_document(system)->layers));
    return sx_portrait_compute(needed, &plane, self->tolerance, self->threads, cancellable);
}

SxDiagram *
sx_export_get_diagram(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    const SxDocument *document = sx_system_get_document(system);
    SxWatch watch = {cancellable};

    if (self->diagram && self->diagram->has_cycles && sx_diagram_holds_for(self->diagram, system))
        return sx_diagram_ref(self->diagram);

    g_autoptr(SxDiagram) equilibria =
        sx_diagram_new(system, sx_sweep_of_axis(document, &document->diagram.along), &watch);
    return equilibria ? sx_diagram_with_cycles(equilibria, &watch) : NULL;
}

SxRegimeMap *
sx_export_get_regimes(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    guint grid = self->grid > 0 ? self->grid : SX_REGIME_MAP_DEFAULT_GRID;
    SxRegimeMap *map =
        self->regimes ? sx_regime_map_ref(self->regimes)
                      : sx_regime_map_new(system, sx_system_get_document(system)->regimes, grid);

    while (map && !map->complete) {
        g_autoptr(SxRegimeMap) coarser = map;
        map = sx_regime_map_refine(coarser, self->threads, cancellable);
    }
    return map;
}

SxBifurcationSet *
sx_export_get_loci(const SxExport *self, SxSystem *system, GCancellable *cancellable)
{
    const SxDocument *document = sx_system_get_document(system);
    SxSweep sweeps[] = {sx_sweep_of_axis(document, &document->regimes[0]),
                        sx_sweep_of_axis(document, &document->regimes[1])};

    if (self->loci)
        return sx_bifurcation_set_ref(self->loci);
    return sx_bifurcation_set_new(system, sweeps, &(SxWatch){cancellable});
}
