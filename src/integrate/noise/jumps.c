#include "integrate/noise/jumps.h"

#include "integrate/noise/random.h"

#include <float.h>

/* A rate that should be 0 may be rounded below it, by this share of the largest so far. */
#define ROUNDING_OF_RATES 1e-9

/* What a jump leaves of a variable is rounding error if it is below such a share of the jump, and
 * below half an individual. Fixed steps pile their errors up; a scaling has only its own. */
#define ROUNDING_OF_STEPS 1e-6
#define ROUNDING_OF_SCALINGS (4 * DBL_EPSILON)

enum {
    TOTAL,
    LOWEST,
    PEAK,
    DRAW, /* uniform below the total; each rate in turn is taken off it */
    CHOSEN,
    N_ROWS,
};

struct SxJumps {
    SxPathBatch *paths;
    SxEvaluator *events;
    guint n_events;
    SxRow *rows;
    guint64 places[SX_LANES]; /* in the streams */

    /* The arguments and the result of the call at hand. */
    const double *due;
    double *span;
    double *marks;
    gboolean any;
};

SxJumps *
sx_jumps_new(SxPathBatch *paths)
{
    SxJumps *self = sx_arena_new(paths->arena, SxJumps, 1);

    self->paths = paths;
    self->events = sx_path_batch_new_evaluator(paths, SX_FORMULA_EVENTS);
    self->n_events = paths->model->n_jumps + paths->model->n_transitions;
    self->rows = sx_arena_new_aligned(paths->arena, SxRow, N_ROWS);
    return self;
}

void
sx_jumps_start(SxJumps *self, const guint64 *streams)
{
    memset(self->rows, 0, N_ROWS * sizeof(SxRow));
    memset(self->paths->wait_excess, 0, self->paths->model->n_states * sizeof(SxRow));
    for (guint lane = 0; lane < self->paths->count; lane++) {
        self->places[lane] = sx_hash(streams[lane]);
        sx_path_batch_clock(self->paths)[lane] = sx_random_exponential(sx_hash(self->places[lane]));
    }
}

static const double *
get_rate(const SxJumps *self, guint event)
{
    return sx_evaluator_output(self->events, self->paths->n + event);
}

const double *
sx_jumps_get_drift(const SxJumps *self, guint variable)
{
    return sx_evaluator_output(self->events, variable);
}

/* NaN passes through. */
SX_KERNEL double
positive_part(double rate)
{
    return rate < 0 ? 0 : rate;
}

SX_KERNEL void
add_rates(SxJumps *self, guint count)
{
    double *total = self->rows[TOTAL];
    double *lowest = self->rows[LOWEST];

    SX_EACH_LANE (lane, count)
        total[lane] = lowest[lane] = 0;
    for (guint k = 0; k < self->n_events; k++) {
        const double *rate = get_rate(self, k);

        SX_EACH_LANE (lane, count) {
            total[lane] += positive_part(rate[lane]);
            lowest[lane] = MIN(lowest[lane], rate[lane]);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(add_rates, SxJumps *);

const double *
sx_jumps_evaluate_at(SxJumps *self, SxRow *x, const double *time)
{
    sx_path_batch_evaluate(self->paths, self->events, x, time);
    add_rates_for[self->paths->vectors](self, self->paths->count);
    return self->rows[TOTAL];
}

SX_KERNEL gint64
is_invalid(const SxJumps *self, gsize lane)
{
    return (self->paths->running[lane] != 0) &
           !((self->rows[TOTAL][lane] < INFINITY) &
             (self->rows[LOWEST][lane] >= -ROUNDING_OF_RATES * self->rows[PEAK][lane]));
}

static void
refuse(SxJumps *self, guint lane)
{
    SxPathBatch *paths = self->paths;
    const SxModel *model = paths->model;
    guint k = 0;

    if (!isfinite(self->rows[TOTAL][lane])) {
        sx_path_batch_end(paths, lane, SX_END_UNDEFINED);
        return;
    }
    while (get_rate(self, k)[lane] != self->rows[LOWEST][lane])
        k++;
    if (!paths->negative_rate)
        paths->negative_rate =
            k < model->n_jumps ? model->jumps[k].rate : model->transitions[k - model->n_jumps].rate;
    sx_path_batch_end(paths, lane, SX_END_NEGATIVE_RATE);
}

SX_KERNEL void
check_rates(SxJumps *self, guint count)
{
    double *peak = self->rows[PEAK];
    gint64 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        peak[lane] = MAX(peak[lane], self->rows[TOTAL][lane]);
        any |= is_invalid(self, lane);
    }
    for (guint lane = 0; any && lane < count; lane++) {
        if (is_invalid(self, lane))
            refuse(self, lane);
    }
}

SX_DEFINE_KERNEL_VARIANTS(check_rates, SxJumps *);

const double *
sx_jumps_evaluate(SxJumps *self)
{
    const double *total = sx_jumps_evaluate_at(self, self->paths->x, self->paths->time);

    check_rates_for[self->paths->vectors](self, self->paths->count);
    return total;
}

/* A lane with no event due gets a negative draw, which chooses no event. */
SX_KERNEL void
draw(SxJumps *self, guint count)
{
    SxPathBatch *paths = self->paths;
    double *clock = sx_path_batch_clock(paths);
    const double *due = self->due;
    double *draw_left = self->rows[DRAW];

    SX_EACH_LANE (lane, count) {
        guint64 place = self->places[lane];
        guint64 next = place + 2 * SX_RANDOM_STRIDE;
        double share = sx_random_uniform(sx_hash(place + SX_RANDOM_STRIDE));
        double fresh = sx_random_exponential(sx_hash(next));
        double drawn = share * self->rows[TOTAL][lane];
        double left = clock[lane];
        double fires = due[lane] * paths->running[lane];

        draw_left[lane] = fires != 0 ? drawn : -1;
        clock[lane] = fires != 0 ? fresh : left;
        self->places[lane] = fires != 0 ? next : place;
        paths->effort[lane] += fires;
    }
}

SX_KERNEL void
choose(SxJumps *self, guint event, guint count)
{
    const double *rate = get_rate(self, event);
    double *draw_left = self->rows[DRAW];

    SX_EACH_LANE (lane, count) {
        double left = draw_left[lane] - positive_part(rate[lane]);

        self->rows[CHOSEN][lane] = (draw_left[lane] >= 0) & (left < 0) ? 1 : 0;
        draw_left[lane] = left;
    }
}

/* The last fraction of an individual is taken whole, and leaves a population at 0. */
SX_KERNEL void
apply(SxJumps *self, guint variable, guint number, guint count)
{
    const SxSystem *system = self->paths->process->system;
    const double *change =
        sx_evaluator_output(self->events, self->paths->n + self->n_events + number);
    double *x = self->paths->x[variable];
    const double *moving = self->paths->moving[variable];
    double least = sx_system_is_population(system, variable) ? 0 : -INFINITY;
    double rounding =
        sx_system_jump_scales(system, number) ? ROUNDING_OF_SCALINGS : ROUNDING_OF_STEPS;

    SX_EACH_LANE (lane, count) {
        double before = x[lane];
        double after = before + change[lane];

        after = (fabs(after) < MIN(rounding * fabs(change[lane]), 0.5)) |
                        ((after < least) & (before >= least))
                    ? 0
                    : after;
        x[lane] = self->rows[CHOSEN][lane] * moving[lane] != 0 ? after : before;
    }
}

SX_KERNEL void
fire(SxJumps *self, guint count)
{
    const SxModel *model = self->paths->model;
    double *environment = sx_path_batch_environment(self->paths);
    guint change = 0;

    draw(self, count);
    for (guint k = 0; k < model->n_jumps; k++) {
        choose(self, k, count);
        for (guint i = 0; i < model->jumps[k].n_changes; i++)
            apply(self, model->jumps[k].changes[i].variable, change++, count);
    }
    for (guint k = 0; k < model->n_transitions; k++) {
        double to = model->transitions[k].to;

        choose(self, model->n_jumps + k, count);
        SX_EACH_LANE (lane, count)
            environment[lane] += self->rows[CHOSEN][lane] * (to - environment[lane]);
    }
}

SX_DEFINE_KERNEL_VARIANTS(fire, SxJumps *);

void
sx_jumps_fire(SxJumps *self, const double *due)
{
    SxPathBatch *paths = self->paths;

    self->due = due;
    fire_for[paths->vectors](self, paths->count);
    for (guint lane = 0; paths->model->n_states > 0 && lane < paths->count; lane++) {
        paths->wait_excess[(guint)sx_path_batch_environment(paths)[lane]][lane] +=
            due[lane] * paths->running[lane] * (sx_path_batch_clock(paths)[lane] - 1);
    }
    sx_path_batch_check(paths);
}

SX_KERNEL void
run_down(SxJumps *self, guint count)
{
    double *clock = sx_path_batch_clock(self->paths);
    const double *running = self->paths->running;
    const double *total = self->rows[TOTAL];
    double *span = self->span;
    double *due = self->marks;
    gint64 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        double left = clock[lane] - total[lane] * span[lane];
        double over = -left / total[lane];
        gint64 fires = (left < 0) & (running[lane] != 0);

        due[lane] = fires ? 1 : 0;
        span[lane] = fires ? over : 0;
        clock[lane] = fires ? 0 : left;
        any |= fires;
    }
    self->any = any != 0;
}

SX_DEFINE_KERNEL_VARIANTS(run_down, SxJumps *);

gboolean
sx_jumps_wait(SxJumps *self, double *span, double *due)
{
    sx_jumps_evaluate(self);
    self->span = span;
    self->marks = due;
    run_down_for[self->paths->vectors](self, self->paths->count);
    return self->any;
}
