#include "integrate/noise/process.h"

#include "model/noise/boundaries.h"
#include "model/noise/surfaces.h"

#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_MAX_STEPS 100000000

/* So many that a path looks like noise when it is drawn. */
#define LEAST_STEPS 1024

/* The sampling error always exceeds the default tolerance of orbits, so only a tolerance below that
 * shortens the steps, by its cube root. */
static void
prepare_default_scheme(SxProcess *self, double duration)
{
    self->strictness = cbrt(fmax(SX_DEFAULT_TOLERANCE / self->tolerance, 1));
    self->method.step = exp2(floor(log2(MAX(duration, 1e-280) / LEAST_STEPS / self->strictness)));
    self->boundaries = sx_boundaries_find(self->system);
}

SxProcess *
sx_process_new(SxSystem *path_system, SxFlowOptions options, double duration)
{
    const SxModel *model = sx_system_get_model(path_system);
    const SxStudy *study = sx_system_get_study(path_system);
    SxScheme named = study->method.scheme;
    SxProcess *self = g_new(SxProcess, 1);

    *self = (SxProcess){
        .system = path_system,
        .tolerance = options.tolerance > 0 ? options.tolerance : DEFAULT_TOLERANCE,
        .max_steps = options.max_steps ? options.max_steps : DEFAULT_MAX_STEPS,
    };
    if (model->is_map) {
        self->method = (SxMethod){SX_SCHEME_EULER, 1};
        return self;
    }
    if (options.as_written && (named == SX_SCHEME_EULER || named == SX_SCHEME_MILSTEIN)) {
        self->method = study->method;
        return self;
    }
    self->surfaces = sx_surfaces_find(path_system);
    if (model->n_sources > 0)
        prepare_default_scheme(self, duration);
    return self;
}

void
sx_process_free(SxProcess *self)
{
    g_clear_pointer(&self->surfaces, g_array_unref);
    g_clear_pointer(&self->boundaries, g_array_unref);
    sx_system_unref(self->system);
    g_free(self);
}
