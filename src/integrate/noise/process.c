#include "integrate/noise/process.h"

#include "model/noise/boundaries.h"
#include "model/noise/surfaces.h"
#include "model/tape/evaluator.h"

#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_MAX_STEPS 100000000

/* So many that a path looks like noise when it is drawn. */
#define LEAST_STEPS 1024

/* With delays, the step is a share of the shortest time scale. A delay far below that is none. */
#define STEPS_A_SCALE 128
#define LEAST_SCALES 32
#define SHORTEST_DELAY 0.1

/* The sampling error always exceeds the default tolerance of orbits, so only a tolerance below that
 * shortens the steps, by its cube root. */
static void
prepare_default_scheme(SxProcess *self, double duration)
{
    self->strictness = cbrt(fmax(SX_DEFAULT_TOLERANCE / self->tolerance, 1));
    self->method.step = exp2(floor(log2(MAX(duration, 1e-280) / LEAST_STEPS / self->strictness)));
    self->boundaries = sx_boundaries_find(self->system);
}

/* The fastest rate of the equations without their delayed values, at the first start. */
static double
find_fastest_rate(SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    guint n = sx_system_get_dimension(system), own = model->n_variables - model->n_delayed;
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_JACOBIAN, 1);
    g_autofree double *state = g_new0(double, (gsize)n *(n + 1));
    double *jacobian = state + n, fastest = 0;

    for (guint i = 0; i < model->n_variables; i++)
        state[i] = study->n_starts > 0 ? study->starts->state[i] : sx_system_get_centre(system, i);
    sx_evaluator_at(evaluator, 0, state, jacobian);
    for (guint k = 0; k < own * own; k++)
        fastest = fmax(
            fastest, sqrt(fabs(jacobian[k / own * n + k % own] * jacobian[k % own * n + k / own])));
    return isfinite(fastest) ? fastest : 0;
}

/* With delays there is only Euler–Maruyama's scheme. A power of 2 keeps the noise the same while a
 * slider moves a little. */
static double
choose_step_for_delays(const SxProcess *self, double duration)
{
    const double *delays = sx_system_get_delays(self->system);
    double scale = fmin(duration / LEAST_SCALES, 1 / find_fastest_rate(self->system));

    for (guint k = 0; k < sx_system_get_model(self->system)->n_delayed; k++)
        scale = delays[k] > SHORTEST_DELAY * scale ? fmin(scale, delays[k]) : scale;
    scale /= STEPS_A_SCALE * fmax(SX_DEFAULT_TOLERANCE / self->tolerance, 1);
    return exp2(floor(log2(MAX(scale, 1e-280))));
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
    if (sx_model_has_delays(model)) {
        self->method = (SxMethod){SX_SCHEME_EULER, choose_step_for_delays(self, duration)};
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
