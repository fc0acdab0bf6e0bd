#include "figure/parameter-results.h"

SxParameterResults
sx_parameter_results_copy(SxParameterResults self)
{
    return (SxParameterResults){self.diagram ? sx_diagram_ref(self.diagram) : NULL,
                                self.regimes ? sx_regime_map_ref(self.regimes) : NULL,
                                self.loci ? sx_bifurcation_set_ref(self.loci) : NULL,
                                self.outdated,
                                self.orbits ? sx_orbit_diagram_ref(self.orbits) : NULL,
                                self.regions ? sx_regions_ref(self.regions) : NULL,
                                self.returns ? sx_returns_ref(self.returns) : NULL};
}

void
sx_parameter_results_clear(SxParameterResults *self)
{
    g_clear_pointer(&self->diagram, sx_diagram_unref);
    g_clear_pointer(&self->regimes, sx_regime_map_unref);
    g_clear_pointer(&self->orbits, sx_orbit_diagram_unref);
    g_clear_pointer(&self->returns, sx_returns_unref);
    g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
    g_clear_pointer(&self->regions, sx_regions_unref);
}

gboolean
sx_parameter_results_equal(SxParameterResults a, SxParameterResults b)
{
    return a.diagram == b.diagram && a.regimes == b.regimes && a.loci == b.loci &&
           a.outdated == b.outdated && a.orbits == b.orbits && a.returns == b.returns &&
           a.regions == b.regions;
}

void
sx_parameter_results_add_loci(SxParameterResults *self, GCancellable *cancellable)
{
    const SxRegimeMap *map = self->regimes;

    if (!map || self->regions)
        return;
    if (!self->loci || self->loci->progress < 1) {
        SxSweep sweeps[] = {sx_regime_map_sweep(map, 0), sx_regime_map_sweep(map, 1)};

        g_clear_pointer(&self->loci, sx_bifurcation_set_unref);
        self->loci = sx_bifurcation_set_new(map->system, sweeps, &(SxMonitor){cancellable});
    }
    if (self->loci)
        self->regions = sx_regions_survey(map, self->loci, NULL, cancellable);
}
