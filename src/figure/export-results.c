#include "figure/export-results.h"

#include "figure/diagram-view.h"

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
