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
    TICKET, /* uniform below the total; each rate in turn is taken off it */
    CHOSEN,
    TRANSITIONS,
    N_ROWS,
};

struct SxJumps {
    SxBundle *bundle;
    SxEvaluator *events;
    guint n_events;
    SxRow *rows;
    SxRow *luck;              /* for each state */
    guint64 places[SX_LANES]; /* in the streams */

    /* The arguments and the result of the call at hand. */
    const double *due;
    double *span;
    double *marks;
    gboolean any;
};

SxJumps *
sx_jumps_new(SxBundle *bundle)
{
    SxJumps *self = g_new0(SxJumps, 1);

    self->bundle = bundle;
    self->events = sx_evaluator_new(bundle->process->system, SX_FORMULA_EVENTS, bundle->capacity);
    self->n_events = bundle->model->n_jumps + bundle->model->n_transitions;
    self->rows = sx_rows_new(N_ROWS);
    self->luck = sx_rows_new(bundle->model->n_states);
    return self;
}

void
sx_jumps_free(SxJumps *self)
{
    sx_evaluator_free(self->events);
    g_aligned_free(self->rows);
    g_aligned_free(self->luck);
    g_free(self);
}

void
sx_jumps_start(SxJumps *self, const guint64 *streams)
{
    memset(self->rows, 0, N_ROWS * sizeof(SxRow));
    memset(self->luck, 0, self->bundle->model->n_states * sizeof(SxRow));
    for (guint lane = 0; lane < self->bundle->count; lane++) {
        self->places[lane] = sx_hash(streams[lane]);
        sx_bundle_clock(self->bundle)[lane] = sx_random_exponential(sx_hash(self->places[lane]));
    }
}

static const double *
get_rate(const SxJumps *self, guint event)
{
    return sx_evaluator_output(self->events, self->bundle->n + event);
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
sx_jumps_weigh(SxJumps *self, SxRow *x, const double *time)
{
    sx_bundle_evaluate(self->bundle, self->events, x, time);
    add_rates_for[self->bundle->vectors](self, self->bundle->count);
    return self->rows[TOTAL];
}

SX_KERNEL gint64
is_unsound(const SxJumps *self, gsize lane)
{
    return (self->bundle->running[lane] != 0) &
           !((self->rows[TOTAL][lane] < INFINITY) &
             (self->rows[LOWEST][lane] >= -ROUNDING_OF_RATES * self->rows[PEAK][lane]));
}

static void
refuse(SxJumps *self, guint lane)
{
    SxBundle *bundle = self->bundle;
    const SxModel *model = bundle->model;
    guint k = 0;

    if (!isfinite(self->rows[TOTAL][lane])) {
        sx_bundle_end(bundle, lane, SX_END_UNDEFINED);
        return;
    }
    while (get_rate(self, k)[lane] != self->rows[LOWEST][lane])
        k++;
    if (!bundle->negative_rate)
        bundle->negative_rate =
            k < model->n_jumps ? model->jumps[k].rate : model->transitions[k - model->n_jumps].rate;
    sx_bundle_end(bundle, lane, SX_END_NEGATIVE_RATE);
}

SX_KERNEL void
vet(SxJumps *self, guint count)
{
    double *peak = self->rows[PEAK];
    gint64 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        peak[lane] = MAX(peak[lane], self->rows[TOTAL][lane]);
        any |= is_unsound(self, lane);
    }
    for (guint lane = 0; any && lane < count; lane++) {
        if (is_unsound(self, lane))
            refuse(self, lane);
    }
}

SX_DEFINE_KERNEL_VARIANTS(vet, SxJumps *);

const double *
sx_jumps_weigh_present(SxJumps *self)
{
    const double *total = sx_jumps_weigh(self, self->bundle->x, self->bundle->time);

    vet_for[self->bundle->vectors](self, self->bundle->count);
    return total;
}

/* A lane with no event due gets a ticket that nothing can match. */
SX_KERNEL void
draw(SxJumps *self, guint count)
{
    SxBundle *bundle = self->bundle;
    double *clock = sx_bundle_clock(bundle);
    const double *due = self->due;
    double *ticket = self->rows[TICKET];

    SX_EACH_LANE (lane, count) {
        guint64 place = self->places[lane];
        guint64 next = place + 2 * SX_RANDOM_STRIDE;
        double share = sx_random_uniform(sx_hash(place + SX_RANDOM_STRIDE));
        double wound = sx_random_exponential(sx_hash(next));
        double drawn = share * self->rows[TOTAL][lane];
        double left = clock[lane];
        double fires = due[lane] * bundle->running[lane];

        ticket[lane] = fires != 0 ? drawn : -1;
        clock[lane] = fires != 0 ? wound : left;
        self->places[lane] = fires != 0 ? next : place;
        bundle->effort[lane] += fires;
    }
}

SX_KERNEL void
choose(SxJumps *self, guint event, guint count)
{
    const double *rate = get_rate(self, event);
    double *ticket = self->rows[TICKET];

    SX_EACH_LANE (lane, count) {
        double left = ticket[lane] - positive_part(rate[lane]);

        self->rows[CHOSEN][lane] = (ticket[lane] >= 0) & (left < 0) ? 1 : 0;
        ticket[lane] = left;
    }
}

/* The last fraction of an individual is taken whole, and leaves a population at 0. */
SX_KERNEL void
apply(SxJumps *self, guint variable, guint number, guint count)
{
    const SxSystem *system = self->bundle->process->system;
    const double *change =
        sx_evaluator_output(self->events, self->bundle->n + self->n_events + number);
    double *x = self->bundle->x[variable];
    const double *moving = self->bundle->moving[variable];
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
    const SxModel *model = self->bundle->model;
    double *environment = sx_bundle_environment(self->bundle);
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
        SX_EACH_LANE (lane, count) {
            environment[lane] += self->rows[CHOSEN][lane] * (to - environment[lane]);
            self->rows[TRANSITIONS][lane] += self->rows[CHOSEN][lane];
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(fire, SxJumps *);

void
sx_jumps_fire(SxJumps *self, const double *due)
{
    SxBundle *bundle = self->bundle;

    self->due = due;
    fire_for[bundle->vectors](self, bundle->count);
    for (guint lane = 0; bundle->model->n_states > 0 && lane < bundle->count; lane++) {
        self->luck[(guint)sx_bundle_environment(bundle)[lane]][lane] +=
            due[lane] * bundle->running[lane] * (sx_bundle_clock(bundle)[lane] - 1);
    }
    sx_bundle_check(bundle);
}

SX_KERNEL void
run_down(SxJumps *self, guint count)
{
    double *clock = sx_bundle_clock(self->bundle);
    const double *running = self->bundle->running;
    const double *total = self->rows[TOTAL];
    double *span = self->span;
    double *due = self->marks;
    gint64 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        double left = clock[lane] - total[lane] * span[lane];
        double over = -left / total[lane];
        gint64 rings = (left < 0) & (running[lane] != 0);

        due[lane] = rings ? 1 : 0;
        span[lane] = rings ? over : 0;
        clock[lane] = rings ? 0 : left;
        any |= rings;
    }
    self->any = any != 0;
}

SX_DEFINE_KERNEL_VARIANTS(run_down, SxJumps *);

gboolean
sx_jumps_wait(SxJumps *self, double *span, double *due)
{
    sx_jumps_weigh_present(self);
    self->span = span;
    self->marks = due;
    run_down_for[self->bundle->vectors](self, self->bundle->count);
    return self->any;
}

double
sx_jumps_count_transitions(const SxJumps *self)
{
    double sum = 0;

    for (guint lane = 0; lane < self->bundle->count; lane++)
        sum += self->rows[TRANSITIONS][lane];
    return sum;
}

double
sx_jumps_get_luck(const SxJumps *self, guint lane, guint state)
{
    return self->luck[state][lane];
}
