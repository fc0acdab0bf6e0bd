#include "integrate/integrator.h"

#include "integrate/state/near-level.h"
#include "integrate/state/underflow.h"
#include "model/taylor-formula.h"

const SxIntegratorClass *
sx_integrator_choose(const SxSystem *system, const SxFlowOptions *options)
{
    if (sx_system_get_model(system)->is_map)
        return &sx_iteration_class;
    if (options->as_written && sx_system_get_study(system)->method.scheme != SX_SCHEME_ADAPTIVE)
        return &sx_fixed_step_class;
    return &sx_dormand_prince_class;
}

/* A root has no series at 0, and the other two need work of their own in each lane. */
gboolean
sx_integrator_prefers_taylor(const SxActiveOrbit *orbit)
{
    const SxPosition *position = orbit->position;

    if (orbit->is_rough || sx_underflow_needs_wide(position) || sx_near_level_holds_any(position))
        return FALSE;
    for (guint i = 0; i < position->dimension; i++) {
        if (position->coordinates[i].under_root)
            return FALSE;
    }
    return sx_system_get_taylor_formula(position->system) != NULL;
}

SxIntegrator *
sx_integrator_new(const SxIntegratorClass *class, SxSystem *system, guint lanes, double tolerance)
{
    SxIntegrator *self = g_aligned_alloc0(1, class->size, G_ALIGNOF(SxIntegrator));

    self->class = class;
    self->system = system;
    self->lanes = lanes;
    self->tolerance = tolerance;
    sx_lanes_fill(self->trials.parts, 1, lanes);
    class->init(self);
    return self;
}

void
sx_integrator_free(SxIntegrator *self)
{
    sx_arena_clear(&self->arena);
    g_aligned_free(self);
}
