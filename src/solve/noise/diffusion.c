#include "solve/noise/diffusion.h"

#include "solve/noise/brownian.h"

/* A step that is turned back by more than itself, and by this share of the box, has overshot. */
#define OVERSHOOT 0.05

/* An error in a small population counts as if it had at least this share of the box. */
#define LEAST_WEIGHT 0.01

#define FAR_OUT 5 /* times the reach of the box */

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
    double *time_input;
    double *variable_inputs;
    double *increment_inputs;
    const double **outputs;

    /* For the default scheme, a row for each variable: the drift and the noise's step at the
     * start, and where they lead. */
    SxRow *drift;
    SxRow *noise;
    SxRow *ahead;
};

static SxFormula
choose_formula(SxScheme scheme)
{
    return scheme == SX_SCHEME_ADAPTIVE   ? SX_FORMULA_LOG_STEP
           : scheme == SX_SCHEME_MILSTEIN ? SX_FORMULA_MILSTEIN_STEP
                                          : SX_FORMULA_EULER_STEP;
}

SxDiffusion *
sx_diffusion_new(SxBundle *bundle)
{
    const SxProcess *process = bundle->process;
    guint n_sources = bundle->document->n_sources;
    SxDiffusion *self = g_new(SxDiffusion, 1);

    *self = (SxDiffusion){
        .bundle = bundle,
        .evaluator = sx_evaluator_new(process->system, choose_formula(process->method.scheme),
                                      bundle->capacity),
        .brownian = sx_brownian_new(n_sources, process->method.step, bundle->capacity),
        .stride = sx_lanes_pad(bundle->capacity),
        .drift = sx_rows_new(bundle->n),
        .noise = sx_rows_new(bundle->n),
        .ahead = sx_rows_new(bundle->n),
    };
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
    g_aligned_free(self->drift);
    g_aligned_free(self->noise);
    g_aligned_free(self->ahead);
    g_free(self);
}

void
sx_diffusion_start(SxDiffusion *self, const guint64 *streams, const SxReplay *replay)
{
    self->replayed = replay ? sx_replay_get_increments(replay) : NULL;
    sx_brownian_start(self->brownian, streams, self->bundle->count);
    self->size = 0;
}

/* Takes the variables from the rows of @x. With few lanes, copying by a call would cost as much as
 * the formula. */
SX_KERNEL void
load_inputs(SxDiffusion *self, SxRow *x, guint count)
{
    const SxBundle *bundle = self->bundle;

    sx_lanes_copy(self->time_input, bundle->time, count);
    for (guint i = 0; i < bundle->n; i++)
        sx_lanes_copy(self->variable_inputs + i * self->stride, x[i], count);
    if (bundle->document->n_states > 0)
        sx_lanes_copy(self->variable_inputs + bundle->n * self->stride,
                      sx_bundle_environment(bundle), count);
}

SX_KERNEL void
evaluate(SxDiffusion *self, SxRow *x, guint count)
{
    load_inputs(self, x, count);
    sx_evaluator_run(self->evaluator, self->bundle->count);
}

SX_KERNEL void
draw_increments(SxDiffusion *self, guint count)
{
    const double *increments = self->replayed;
    gsize stride = self->stride, end = self->bundle->document->n_sources * stride;
    double *inputs = self->increment_inputs;
    double scale = self->scale;

    if (increments)
        self->replayed += end;
    else
        increments = sx_brownian_next(self->brownian, self->bundle->count);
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
    load_inputs(self, self->bundle->x, count);
    do {
        draw_increments(self, count);
        sx_evaluator_run(self->evaluator, self->bundle->count);
        sx_lanes_fill(self->time_input, self->times[self->n_taken++], count);
    } while (!add_changes(self, count) && self->n_taken < self->n_steps);
    move_time(self, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(step_as_written, SxDiffusion *);

/* Steps by the mean of the first drift and the one last evaluated. */
SX_KERNEL void
move(SxDiffusion *self, guint i, double *to, guint count)
{
    SxSystem *system = self->bundle->process->system;
    const double *x = self->bundle->x[i];
    const double *moving = self->bundle->moving[i];
    const double *first = self->drift[i];
    const double *second = self->outputs[i];
    const double *noise = self->noise[i];
    double least = sx_system_is_population(system, i) ? 0 : -INFINITY;
    double half = self->size / 2;

    if (sx_system_is_proportional(system, i)) {
        SX_EACH_LANE (lane, count) {
            double before = x[lane];
            double after = before * sx_lane_exp(half * (first[lane] + second[lane]) + noise[lane]);
            to[lane] = (moving[lane] != 0) & (before != 0) ? after : before;
        }
        return;
    }
    SX_EACH_LANE (lane, count) {
        double before = x[lane];
        double after = before + (half * (first[lane] + second[lane]) + noise[lane]);

        after = (after < least) & (before >= least) ? least : after;
        to[lane] = moving[lane] != 0 ? after : before;
    }
}

SX_KERNEL void
step_by_default(SxDiffusion *self, guint count)
{
    SxBundle *bundle = self->bundle;

    draw_increments(self, count);
    evaluate(self, bundle->x, count);
    for (guint i = 0; i < bundle->n; i++) {
        sx_lanes_copy(self->drift[i], self->outputs[i], count);
        sx_lanes_copy(self->noise[i], self->outputs[bundle->n + i], count);
        move(self, i, self->ahead[i], count);
    }
    self->n_taken++;
    move_time(self, count);
    evaluate(self, self->ahead, count);
    for (guint i = 0; i < bundle->n; i++)
        move(self, i, bundle->x[i], count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(step_by_default, SxDiffusion *);

/* No step is short enough for a true blow-up, so a variable that gathers speed far out is left
 * out, and no step counts for more than a box. */
static void
measure(const SxDiffusion *self, guint lane, SxStrain *strain)
{
    const SxBundle *bundle = self->bundle;
    SxSystem *system = bundle->process->system;
    const SxRange *box = sx_system_get_box(system);
    double distance = 0;
    double bend = 0;
    double backlash = 0;

    for (guint i = 0; i < bundle->n; i++) {
        double weight = 1 / (box[i].hi - box[i].lo);
        double change = self->size * self->drift[i][lane] + self->noise[i][lane];
        double turn = self->size * (self->outputs[i][lane] - self->drift[i][lane]);
        double swell = self->outputs[bundle->n + i][lane] - self->noise[i][lane];

        if (bundle->moving[i][lane] == 0 || !isfinite(change) ||
            (fabs(bundle->x[i][lane]) > FAR_OUT * MAX(-box[i].lo, box[i].hi) && turn * change > 0))
            continue;
        if (sx_system_is_proportional(system, i))
            weight = CLAMP(fabs(self->ahead[i][lane]) * weight, LEAST_WEIGHT, 1);
        distance += weight * fabs(change);
        bend += weight * (fabs(turn) + fabs(swell) / 4);
        backlash += turn * change < 0 ? weight * fabs(turn) : 0;
    }
    strain->distance += fmin(distance, 1);
    strain->bend += fmin(bend, 1);
    strain->unstable |= backlash > MAX(MIN(distance, 1), OVERSHOOT);
}

guint
sx_diffusion_run(SxDiffusion *self, double size, const double *times, guint n_steps,
                 SxStrain *strain)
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
        if (method.scheme == SX_SCHEME_ADAPTIVE)
            step_by_default_for[bundle->vectors](self, bundle->count);
        else
            step_as_written_for[bundle->vectors](self, bundle->count);
        for (guint lane = 0; strain && lane < bundle->count; lane++)
            measure(self, lane, strain);
        sx_bundle_check(bundle);
    }
    return self->n_taken;
}
