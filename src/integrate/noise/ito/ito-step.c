#include "integrate/noise/ito/ito-step.h"

#include "integrate/noise/ito/boundary-layer.h"

/* The weights of the stages before the late one, and those of the whole step. */
#define LATE_START (SX_ITO_LATE_SHARE - 2. / 3)
#define LATE_MIDDLE (2. / 3)
#define WEIGHT_START (SX_ITO_LATE_SHARE - 0.5)
#define WEIGHT_MIDDLE (1 - SX_ITO_LATE_SHARE)
#define WEIGHT_LATE 0.5

/* Milstein's term may be so many times the size of the noise. */
#define MOST_MILSTEIN 4

#define ROWS_A_COMPONENT 3

static SxStages
find_stages(const SxItoStep *self, guint output)
{
    SxStages stages = {{self->start[output]}};

    for (SxItoStage stage = SX_ITO_MIDDLE; stage < SX_N_ITO_STAGES; stage++)
        stages.at[stage] = sx_evaluator_output(self->drifts[stage], output);
    return stages;
}

static SxComponent
describe_component(const SxItoStep *self, guint index)
{
    SxPathBatch *paths = self->paths;
    SxRow *rows = self->rows + ROWS_A_COMPONENT * index;
    gboolean is_clock = index == paths->n;

    return (SxComponent){
        .by_log = !is_clock && sx_system_is_proportional(paths->process->system, index),
        .population = !is_clock && sx_system_is_population(paths->process->system, index),
        .from = is_clock ? sx_path_batch_clock(paths) : paths->x[index],
        .moving = is_clock ? paths->running : paths->moving[index],
        .to = rows[0],
        .change = rows[1],
        .noise = rows[2],
        .drift = find_stages(self, index),
        .amplitude = find_stages(self, paths->n + 1 + index),
    };
}

SxItoStep *
sx_ito_step_new(SxPathBatch *paths)
{
    SxItoStep *self = sx_arena_new(paths->arena, SxItoStep, 1);
    guint first_level = 2 * (paths->n + 1);

    self->paths = paths;
    for (SxItoStage stage = 0; stage < SX_N_ITO_STAGES; stage++)
        self->drifts[stage] = sx_path_batch_new_evaluator(paths, SX_FORMULA_ITO_DRIFT);
    self->noise = sx_path_batch_new_evaluator(paths, SX_FORMULA_ITO_NOISE);
    self->stride = sx_lanes_pad(paths->capacity);
    self->length = sx_evaluator_step(self->noise);
    self->increments = sx_evaluator_increment(self->noise, 0);
    self->end_time = sx_evaluator_time(self->drifts[SX_ITO_END]);
    self->start = sx_arena_new_aligned(paths->arena, SxRow, sx_evaluator_n_outputs(*self->drifts));

    self->n_components = paths->n + (paths->model->n_jumps + paths->model->n_transitions > 0);
    self->rows = sx_arena_new_aligned(paths->arena, SxRow, ROWS_A_COMPONENT * self->n_components);
    self->components = sx_arena_new(paths->arena, SxComponent, self->n_components);
    for (guint i = 0; i < self->n_components; i++)
        self->components[i] = describe_component(self, i);

    self->n_surfaces = sx_evaluator_n_outputs(*self->drifts) - first_level;
    self->levels = sx_arena_new(paths->arena, SxStages, self->n_surfaces);
    for (guint k = 0; k < self->n_surfaces; k++)
        self->levels[k] = find_stages(self, first_level + k);
    self->near = sx_arena_new_aligned(paths->arena, SxRow, self->n_components);
    self->near_any = sx_arena_new_lanes(paths->arena, 1, SX_LANES);
    self->crowding = sx_arena_new_lanes(paths->arena, 1, SX_LANES);
    self->boundaries = sx_boundary_layer_new(self);
    return self;
}

void
sx_ito_step_restart(SxItoStep *self)
{
    SxPathBatch *paths = self->paths;
    SxEvaluator *drift = self->drifts[SX_ITO_START];
    gsize bytes = sx_lanes_pad(paths->count) * sizeof(double);

    sx_path_batch_evaluate(paths, drift, paths->x, paths->time);
    for (guint k = 0; k < sx_evaluator_n_outputs(drift); k++)
        memcpy(self->start[k], sx_evaluator_output(drift, k), bytes);
    for (SxItoStage stage = 0; stage < SX_N_ITO_STAGES; stage++) {
        SxEvaluator *other = stage == SX_ITO_START ? self->noise : self->drifts[stage];

        memcpy(sx_evaluator_variable(other, paths->n), sx_path_batch_environment(paths), bytes);
    }
}

/* Applies the change to the start, and writes where that leads. */
SX_KERNEL void
move(SxComponent component, guint count)
{
    if (component.by_log) {
        SX_EACH_LANE (lane, count) {
            double before = component.from[lane];
            double after = before * sx_lane_exp(component.change[lane]);

            component.to[lane] = sx_component_moves(&component, lane) ? after : before;
        }
        return;
    }
    SX_EACH_LANE (lane, count) {
        double before = component.from[lane], after = before + component.change[lane];

        component.to[lane] = component.moving[lane] != 0 ? after : before;
    }
}

/* Evaluates the drift where the components have been moved to, with no population below 0. */
SX_KERNEL void
evaluate(SxItoStep *self, SxItoStage stage, guint count)
{
    double *inputs = sx_evaluator_variable(self->drifts[stage], 0);

    for (guint i = 0; i < self->paths->n; i++, inputs += self->stride) {
        SxComponent component = self->components[i];
        double least = component.population ? 0 : -INFINITY;

        SX_EACH_LANE (lane, count) {
            double x = component.to[lane];

            x = sx_lane_choose((x < least) & (component.from[lane] >= least), least, x);
            inputs[lane] = component.to[lane] = x;
        }
    }
    sx_evaluator_run(self->drifts[stage], self->paths->count);
}

SX_KERNEL void
set_time(SxItoStep *self, SxEvaluator *evaluator, double share, guint count)
{
    double *time = sx_evaluator_time(evaluator);
    const double *start = self->paths->time, *length = self->length;

    SX_EACH_LANE (lane, count)
        time[lane] = start[lane] + share * length[lane];
}

SX_KERNEL void
go_to_middle(SxItoStep *self, guint count)
{
    double *inputs = sx_evaluator_variable(self->noise, 0);
    const double *length = self->length;

    for (guint i = 0; i < self->paths->n; i++) {
        SxComponent component = self->components[i];

        SX_EACH_LANE (lane, count)
            component.change[lane] = length[lane] / 2 * component.drift.at[SX_ITO_START][lane];
        move(component, count);
    }
    set_time(self, self->drifts[SX_ITO_MIDDLE], 0.5, count);
    evaluate(self, SX_ITO_MIDDLE, count);
    for (guint i = 0; i < self->paths->n; i++)
        sx_lanes_copy(inputs + i * self->stride, self->components[i].to, count);
    set_time(self, self->noise, 0.5, count);
    sx_evaluator_run(self->noise, self->paths->count);
}

/* Milstein's terms have no bound beside the zero of a root. They are scaled down there by their
 * means, which do not depend on the step's noise and so add no bias; a term with no mean is
 * symmetric, and can be cut off. One scale for all variables keeps their totals. */
SX_KERNEL void
scale_milstein_terms(const SxItoStep *self, double *scale, guint count)
{
    const double *length = self->length;
    SxRow root_of_length;

    SX_EACH_LANE (lane, count) {
        root_of_length[lane] = sqrt(length[lane]);
        scale[lane] = 1;
    }
    for (guint i = 0; i < self->paths->n; i++) {
        const double *amplitude = self->components[i].amplitude.at[SX_ITO_MIDDLE];
        const double *normal = sx_ito_step_get_output(self, SX_ITO_NORMAL_STEPS, i);
        const double *terms = sx_ito_step_get_output(self, SX_ITO_MILSTEIN_TERMS, i);
        const double *means = sx_ito_step_get_output(self, SX_ITO_MILSTEIN_MEANS, i);

        SX_EACH_LANE (lane, count) {
            double deviation = amplitude[lane] * root_of_length[lane];
            double most = MOST_MILSTEIN * (fabs(normal[lane]) + deviation);

            scale[lane] = sx_smaller(deviation / fabs(means[lane]), scale[lane]);
            scale[lane] = sx_smaller(most / fabs(terms[lane] - means[lane]), scale[lane]);
        }
    }
}

SX_KERNEL void
add_up_noise(SxItoStep *self, guint count)
{
    SxRow scale;

    scale_milstein_terms(self, scale, count);
    for (guint i = 0; i < self->paths->n; i++) {
        double *noise = self->components[i].noise;
        const double *normal = sx_ito_step_get_output(self, SX_ITO_NORMAL_STEPS, i);
        const double *terms = sx_ito_step_get_output(self, SX_ITO_MILSTEIN_TERMS, i);
        const double *means = sx_ito_step_get_output(self, SX_ITO_MILSTEIN_MEANS, i);

        SX_EACH_LANE (lane, count) {
            double term = scale[lane] * (terms[lane] - means[lane]);

            noise[lane] = normal[lane] + sx_lane_choose(term == term, term, 0);
        }
    }
}

SX_KERNEL void
go_by_weights(SxItoStep *self, SxItoStage stage, guint count)
{
    const double *length = self->length;

    for (guint i = 0; i < self->n_components; i++) {
        SxComponent component = self->components[i];
        const double *first = component.drift.at[SX_ITO_START];
        const double *second = component.drift.at[SX_ITO_MIDDLE];
        const double *third = component.drift.at[SX_ITO_LATE];

        SX_EACH_LANE (lane, count) {
            double drift = stage == SX_ITO_LATE
                               ? LATE_START * first[lane] + LATE_MIDDLE * second[lane]
                               : WEIGHT_START * first[lane] + WEIGHT_MIDDLE * second[lane] +
                                     WEIGHT_LATE * third[lane];

            component.change[lane] = length[lane] * drift + component.noise[lane];
        }
        move(component, count);
    }
    if (self->boundaries)
        sx_boundary_layer_place(self->boundaries, stage == SX_ITO_LATE ? 1 - SX_ITO_LATE_SHARE : 0);
    evaluate(self, stage, count);
}

SX_KERNEL void
try_step(SxItoStep *self, guint count)
{
    go_to_middle(self, count);
    add_up_noise(self, count);
    if (self->boundaries)
        sx_boundary_layer_draw(self->boundaries);
    set_time(self, self->drifts[SX_ITO_LATE], SX_ITO_LATE_SHARE, count);
    go_by_weights(self, SX_ITO_LATE, count);
    go_by_weights(self, SX_ITO_END, count);
}

SX_DEFINE_KERNEL_VARIANTS(try_step, SxItoStep *);

void
sx_ito_step_try(SxItoStep *self)
{
    try_step_for[self->paths->vectors](self, self->paths->count);
}

SX_KERNEL void
take(double *row, const double *values, const double *accepted, guint count)
{
    SX_EACH_LANE (lane, count)
        row[lane] = sx_lane_choose(accepted[lane] != 0, values[lane], row[lane]);
}

SX_KERNEL void
take_end(const SxStages *stages, const double *accepted, guint count)
{
    take((double *)stages->at[SX_ITO_START], stages->at[SX_ITO_END], accepted, count);
}

SX_KERNEL void
accept_step(SxItoStep *self, guint count)
{
    take(self->paths->time, self->end_time, self->accepted, count);
    for (guint i = 0; i < self->n_components; i++) {
        const SxComponent *component = &self->components[i];

        take(component->from, component->to, self->accepted, count);
        take_end(&component->drift, self->accepted, count);
        take_end(&component->amplitude, self->accepted, count);
    }
    for (guint k = 0; k < self->n_surfaces; k++)
        take_end(&self->levels[k], self->accepted, count);
}

SX_DEFINE_KERNEL_VARIANTS(accept_step, SxItoStep *);

void
sx_ito_step_accept(SxItoStep *self, const double *accepted)
{
    self->accepted = accepted;
    accept_step_for[self->paths->vectors](self, self->paths->count);
}
