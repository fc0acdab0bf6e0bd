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
    double **increments;
    double size; /* of the step at hand */
    double time;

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
        .brownian = sx_brownian_new(n_sources, process->method.step),
        .increments = g_new(double *, n_sources),
        .drift = sx_rows_new(bundle->n),
        .noise = sx_rows_new(bundle->n),
        .ahead = sx_rows_new(bundle->n),
    };
    for (guint j = 0; j < n_sources; j++)
        self->increments[j] = sx_evaluator_increment(self->evaluator, j);
    return self;
}

void
sx_diffusion_free(SxDiffusion *self)
{
    sx_evaluator_free(self->evaluator);
    sx_brownian_free(self->brownian);
    g_free(self->increments);
    g_aligned_free(self->drift);
    g_aligned_free(self->noise);
    g_aligned_free(self->ahead);
    g_free(self);
}

void
sx_diffusion_start(SxDiffusion *self, const guint64 *streams)
{
    sx_brownian_start(self->brownian, streams, self->bundle->count);
    self->size = 0;
}

SX_KERNEL void
move_time(SxDiffusion *self, guint count)
{
    SxBundle *bundle = self->bundle;
    double time = self->time;

    SX_EACH_LANE (lane, count) {
        double before = bundle->time[lane];
        bundle->time[lane] = bundle->running[lane] != 0 ? time : before;
    }
}

SX_KERNEL void
step_as_written(SxDiffusion *self, guint count)
{
    for (guint i = 0; i < self->bundle->n; i++) {
        const double *change = sx_evaluator_output(self->evaluator, i);
        const double *moving = self->bundle->moving[i];
        double *x = self->bundle->x[i];

        SX_EACH_LANE (lane, count) {
            double before = x[lane];
            double after = before + change[lane];
            x[lane] = moving[lane] != 0 ? after : before;
        }
    }
    move_time(self, count);
}

SX_DEFINE_KERNEL_VARIANTS(step_as_written, SxDiffusion *);

/* Steps by the mean of the first drift and the one last evaluated. */
SX_KERNEL void
move(SxDiffusion *self, guint i, double *to, guint count)
{
    SxSystem *system = self->bundle->process->system;
    const double *x = self->bundle->x[i];
    const double *moving = self->bundle->moving[i];
    const double *first = self->drift[i];
    const double *second = sx_evaluator_output(self->evaluator, i);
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

    for (guint i = 0; i < bundle->n; i++) {
        sx_lanes_copy(self->drift[i], sx_evaluator_output(self->evaluator, i), count);
        sx_lanes_copy(self->noise[i], sx_evaluator_output(self->evaluator, bundle->n + i), count);
        move(self, i, self->ahead[i], count);
    }
    move_time(self, count);
    sx_bundle_evaluate(bundle, self->evaluator, self->ahead, bundle->time);
    for (guint i = 0; i < bundle->n; i++)
        move(self, i, bundle->x[i], count);
}

SX_DEFINE_KERNEL_VARIANTS(step_by_default, SxDiffusion *);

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
        double turn =
            self->size * (sx_evaluator_output(self->evaluator, i)[lane] - self->drift[i][lane]);
        double swell =
            sx_evaluator_output(self->evaluator, bundle->n + i)[lane] - self->noise[i][lane];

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

void
sx_diffusion_step(SxDiffusion *self, double size, double time, SxStrain *strain)
{
    SxBundle *bundle = self->bundle;
    SxMethod method = bundle->process->method;

    if (size != self->size)
        sx_lanes_fill(sx_evaluator_step(self->evaluator), size, bundle->count);
    self->size = size;
    self->time = time;
    sx_brownian_next(self->brownian, self->increments, bundle->count);
    for (guint j = 0; size != method.step && j < bundle->document->n_sources; j++) {
        for (guint lane = 0; lane < bundle->count; lane++)
            self->increments[j][lane] *= sqrt(size / method.step);
    }

    sx_bundle_evaluate(bundle, self->evaluator, bundle->x, bundle->time);
    if (method.scheme == SX_SCHEME_ADAPTIVE)
        step_by_default_for[bundle->vectors](self, bundle->count);
    else
        step_as_written_for[bundle->vectors](self, bundle->count);
    for (guint lane = 0; strain && lane < bundle->count; lane++)
        measure(self, lane, strain);
    sx_bundle_check(bundle);
}
