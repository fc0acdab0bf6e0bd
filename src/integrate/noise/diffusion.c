#include "integrate/noise/diffusion.h"

#include "integrate/noise/brownian.h"

struct SxDiffusion {
    SxBundle *bundle;
    SxEvaluator *evaluator;
    SxBrownian *brownian;
    const double *replayed; /* unless NULL, the next increments, in place of those */

    /* The steps at hand. */
    double size;
    double scale; /* of the increments, which are for the process's step */
    const double *times;
    guint n_steps;
    guint n_taken;

    /* In the evaluator, where the rows of one kind of input follow each other. */
    gsize stride;
    double *time_input; /* NULL if the step does not read it */
    double *variable_inputs;
    double *increment_inputs;
    const double **outputs;
};

SxDiffusion *
sx_diffusion_new(SxBundle *bundle)
{
    const SxProcess *process = bundle->process;
    guint n_sources = bundle->model->n_sources;
    SxFormula formula = process->method.scheme == SX_SCHEME_MILSTEIN ? SX_FORMULA_MILSTEIN_STEP
                                                                     : SX_FORMULA_EULER_STEP;
    SxDiffusion *self = g_new(SxDiffusion, 1);

    *self = (SxDiffusion){
        .bundle = bundle,
        .evaluator = sx_evaluator_new(process->system, formula, bundle->capacity),
        .brownian = sx_brownian_new(n_sources, process->method.step, bundle->capacity),
        .stride = sx_lanes_pad(bundle->capacity),
    };
    if (sx_evaluator_reads_time(self->evaluator))
        self->time_input = sx_evaluator_time(self->evaluator);
    self->variable_inputs = sx_evaluator_variable(self->evaluator, 0);
    self->increment_inputs = sx_evaluator_increment(self->evaluator, 0);
    self->outputs = g_new(const double *, sx_evaluator_n_outputs(self->evaluator));
    for (guint k = 0; k < sx_evaluator_n_outputs(self->evaluator); k++)
        self->outputs[k] = sx_evaluator_output(self->evaluator, k);
    return self;
}

void
sx_diffusion_free(SxDiffusion *self)
{
    sx_evaluator_free(self->evaluator);
    sx_brownian_free(self->brownian);
    g_free(self->outputs);
    g_free(self);
}

void
sx_diffusion_start(SxDiffusion *self, const guint64 *streams,
                   const SxIncrementCache *increment_cache)
{
    self->replayed = increment_cache ? sx_increment_cache_get_increments(increment_cache) : NULL;
    sx_brownian_start(self->brownian, streams, self->bundle->count);
    self->size = 0;
}

/* With few lanes, copying by a call would cost as much as
 * the formula. */
SX_KERNEL void
load_inputs(SxDiffusion *self, guint count)
{
    const SxBundle *bundle = self->bundle;

    if (self->time_input)
        sx_lanes_copy(self->time_input, bundle->time, count);
    for (guint i = 0; i < bundle->n; i++)
        sx_lanes_copy(self->variable_inputs + i * self->stride, bundle->x[i], count);
    if (bundle->model->n_states > 0)
        sx_lanes_copy(self->variable_inputs + bundle->n * self->stride,
                      sx_bundle_environment(bundle), count);
}

SX_KERNEL void
draw_increments(SxDiffusion *self, guint count)
{
    const double *increments = self->replayed;
    gsize stride = self->stride, end = self->bundle->model->n_sources * stride;
    double *inputs = self->increment_inputs;
    double scale = self->scale;

    if (increments)
        self->replayed += end;
    else
        increments = sx_brownian_next(self->brownian, self->bundle->count);
#pragma GCC unroll 1 /* there are few sources */
    for (gsize row = 0; row < end; row += stride) {
        SX_EACH_LANE (lane, count)
            inputs[row + lane] = scale * increments[row + lane];
    }
}

/* To the end of the step last taken. */
SX_KERNEL void
move_time(SxDiffusion *self, guint count)
{
    SxBundle *bundle = self->bundle;
    double time = self->times[self->n_taken - 1];

    SX_EACH_LANE (lane, count) {
        double before = bundle->time[lane];
        bundle->time[lane] = bundle->running[lane] != 0 ? time : before;
    }
}

/* Moves the variables in the bundle and in the inputs alike. TRUE if any needs attention. */
SX_KERNEL gboolean
add_changes(SxDiffusion *self, guint count)
{
    const SxBundle bundle = *self->bundle;
    gint64 alarms = 0;

#pragma GCC unroll 1 /* there are few variables */
    for (gsize i = 0; i < bundle.n; i++) {
        const double *change = self->outputs[i];
        double *input = self->variable_inputs + i * self->stride;

#pragma omp simd reduction(| : alarms)
        for (gsize lane = 0; lane < SX_LANES_RUN_OVER(count); lane++) {
            double before = input[lane], moved = before + change[lane];
            double after = bundle.moving[i][lane] != 0 ? moved : before;

            alarms |= sx_bundle_alarm(&bundle, lane, i, after);
            bundle.x[i][lane] = input[lane] = after;
        }
    }
    return alarms != 0;
}

/* Until some variable needs attention. */
SX_KERNEL void
step_as_written(SxDiffusion *self, guint count)
{
    load_inputs(self, count);
    do {
        draw_increments(self, count);
        sx_evaluator_run(self->evaluator, self->bundle->count);
        if (self->time_input)
            sx_lanes_fill(self->time_input, self->times[self->n_taken], count);
        self->n_taken++;
    } while (!add_changes(self, count) && self->n_taken < self->n_steps);
    move_time(self, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(step_as_written, SxDiffusion *);

guint
sx_diffusion_run(SxDiffusion *self, double size, const double *times, guint n_steps)
{
    SxBundle *bundle = self->bundle;
    SxMethod method = bundle->process->method;

    if (size != self->size) {
        sx_lanes_fill(sx_evaluator_step(self->evaluator), size, bundle->count);
        self->scale = sqrt(size / method.step);
        self->size = size;
    }
    self->times = times;
    self->n_steps = n_steps;
    for (self->n_taken = 0; self->n_taken < n_steps && bundle->n_running > 0;) {
        step_as_written_for[bundle->vectors](self, bundle->count);
        sx_bundle_check(bundle);
    }
    return self->n_taken;
}
