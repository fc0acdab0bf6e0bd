#include "figure/parameter-results.h"

#include "figure/plots/diagram-view.h"

SxParameterResults
sx_parameter_results_copy(SxParameterResults self)
{
    return (SxParameterResults){self.diagram ? sx_diagram_ref(self.diagram) : NULL,
                                self.regimes ? sx_regime_map_ref(self.regimes) : NULL,
                                self.loci ? sx_bifurcation_set_ref(self.loci) : NULL, self.outdated,
                                self.orbits ? sx_orbit_diagram_ref(self.orbits) : NULL};
}

void
sx_parameter_results_clear(SxParameterResults *self)
{
    g_clear_pointer(&self->diagram, sx_diagram_unref);
    g_clear_pointer(&self->regimes, sx_regime_map_unref);
    g_clear_pointer(&self->orbits, sx_orbit_diagram_unref);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
}

gboolean
sx_parameter_results_equal(SxParameterResults a, SxParameterResults b)
{
    return a.diagram == b.diagram && a.regimes == b.regimes && a.loci == b.loci &&
           a.outdated == b.outdated && a.orbits == b.orbits;
}

void
sx_parameter_results_add_loci(SxParameterResults *self, GCancellable *cancellable)
{
    const SxRegimeMap *map = self->regimes;

    if (!map || self->loci)
        return;

    const SxModel *model = sx_system_get_model(map->system);
    SxSweep sweeps[] = {sx_sweep_of_axis(model, &map->axes[0]),
                        sx_sweep_of_axis(model, &map->axes[1])};
    self->loci = sx_bifurcation_set_new(map->system, sweeps, &(SxMonitor){cancellable});
}
