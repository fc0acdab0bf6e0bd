#include "analysis/bifurcations/cycles/cycle-point.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"

#include <math.h>

SxCyclePoint *
sx_cycle_point_new(SxPeriodicSolution *cycle)
{
    SxCyclePoint *self = g_new0(SxCyclePoint, 1);

    self->cycle = cycle;
    self->tangent = sx_mesh_update_new(cycle, cycle->tangent);
    self->multipliers = sx_multipliers_find(cycle);
    self->amplitude = sx_periodic_solution_amplitude(cycle);
    return self;
}

void
sx_cycle_point_free(SxCyclePoint *self)
{
    g_free(self->cycle);
    g_free(self->tangent);
    g_free(self->multipliers);
    g_free(self);
}

double
sx_cycle_point_parameter_slope(const SxCyclePoint *self)
{
    return self->tangent->scaled_values[0] / self->tangent->length;
}

SxPeriodicSolution *
sx_cycle_point_step(const SxCyclePoint *self, double step, guint *iterations)
{
    const SxMeshUpdate *tangent = self->tangent;
    g_autofree SxPeriodicSolution *cycle = sx_periodic_solution_copy(self->cycle);
    SxRange scaled_range = sx_sweep_scaled_range(cycle->scaled->family->sweeps);
    double amount = step / tangent->length,
           wanted = cycle->scaled_values[0] + amount * tangent->scaled_values[0];
    double scaled_value = CLAMP(wanted, scaled_range.lo, scaled_range.hi);

    sx_mesh_update_apply(tangent,
                         scaled_value == wanted
                             ? amount
                             : (scaled_value - cycle->scaled_values[0]) / tangent->scaled_values[0],
                         cycle);
    cycle->scaled_values[0] = scaled_value;
    *iterations = sx_collocation_correct(cycle, scaled_value == wanted ? tangent->gradient : NULL);
    if (*iterations == 0 || cycle->scaled_values[0] < scaled_range.lo ||
        cycle->scaled_values[0] > scaled_range.hi)
        return NULL;
    for (guint k = 0; scaled_value != wanted && k < cycle->n_unknowns; k++)
        cycle->tangent[k] *= tangent->scaled_values[0] / (tangent->length * tangent->length);
    return g_steal_pointer(&cycle);
}
