#include "integrate/integrator.h"

const SxIntegratorClass *
sx_integrator_choose(const SxSystem *system, const SxFlowOptions *options)
{
    if (sx_system_get_model(system)->is_map)
        return &sx_iteration_class;
    if (options->as_written && sx_system_get_study(system)->method.scheme != SX_SCHEME_ADAPTIVE)
        return &sx_fixed_step_class;
    return &sx_dormand_prince_class;
}

SxIntegrator *
sx_integrator_new(const SxIntegratorClass *class, SxActiveOrbit *orbits, guint lanes,
                  double tolerance)
{
    SxIntegrator *self = g_aligned_alloc0(1, class->size, G_ALIGNOF(SxIntegrator));

    self->class = class;
    self->system = orbits->position->system;
    self->orbits = orbits;
    self->lanes = lanes;
    self->tolerance = tolerance;
    class->init(self);
    return self;
}

void
sx_integrator_free(SxIntegrator *self)
{
    sx_arena_clear(&self->arena);
    g_aligned_free(self);
}
