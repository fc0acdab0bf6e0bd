/* Dormand and Prince's explicit pair of orders 5 and 4, with one orbit in each lane of its vectors.
 * It needs only values of the rates, and so serves where Taylor's series do not. */
#include "integrate/events/event-filter.h"
#include "integrate/methods/explicit-method.h"
#include "integrate/methods/runge-kutta.h"
#include "model/structure/pulses.h"

/* The method is stable for h·λ down to about −3.3. */
#define STABILITY_LIMIT 2.5

static const double nodes[SX_RK_STAGES] = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1};

static const double tableau[SX_RK_STAGES][SX_RK_STAGES] = {
    {0},
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
};

static const double error_weights[SX_RK_STAGES] = {
    71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40,
};

/* Shampine's continuous extension: the part beyond the cubic through the ends and their slopes. */
static const double quartic_weights[SX_RK_STAGES] = {
    -12715105075. / 11282082432,  0,
    87487479700. / 32700410799,   -10690763975. / 1880347072,
    701980252875. / 199316789632, -1453857185. / 822651844,
    69997945. / 29380423,
};

/* The rows that there are for each variable. */
enum {
    RATES = SX_ROW_RATE,                /* of each stage */
    BEFORE_LAST = RATES + SX_RK_STAGES, /* the state of the stage that shares the last one's time */
    TERMS,                              /* of the step's polynomial */
    N_ROWS = TERMS + SX_PIECE_TERMS,
};

typedef struct {
    SxExplicitMethod method;
    SxRow size;
    SxRow rate_gap;
    SxRow state_gap;

    SxEventFilter *filter;
    double *time; /* the field's */
    guint n_busy; /* lanes, without the padding */
    guint n_arguments;
    double *arguments; /* for each, a row of the least and one of the greatest in the step */
} DormandPrince;

static void
init(SxIntegrator *base)
{
    DormandPrince *self = (DormandPrince *)base;
    SxField *field = sx_field_new(&base->arena, base->system, base->lanes);

    sx_explicit_method_init(&self->method, field, N_ROWS);
    self->filter =
        sx_event_filter_new(&base->arena, base->system, base->lanes, &base->trials, field);
    self->time = sx_field_time(field);
    self->n_arguments = sx_field_n_arguments(field);
    self->arguments =
        sx_arena_new_lanes(&base->arena, (gsize)2 * self->n_arguments, self->method.stride);
}

SX_KERNEL double *
row(const DormandPrince *self, guint which, guint variable)
{
    return sx_explicit_row(&self->method, which, variable);
}

static void
reset(SxIntegrator *base, guint lane)
{
    const SxActiveOrbit *orbit = base->orbits[lane];

    sx_explicit_method_reset(base, lane);
    sx_event_filter_load(((DormandPrince *)base)->filter, lane, orbit->position, orbit->guards);
}

static void
sync_orbit(SxIntegrator *base, guint lane)
{
    sx_explicit_method_sync(base, lane);
    sx_event_filter_get_guards(((DormandPrince *)base)->filter, lane, base->orbits[lane]->guards);
}

SX_KERNEL void
run_stage(DormandPrince *self, guint stage, guint count)
{
    const double *size = self->size;
    const double *from = self->method.base.trials.from;
    double *time = self->time;
    guint target = stage == SX_RK_STAGES - 1 ? SX_ROW_END : BEFORE_LAST;
    gsize gap = self->method.dimension * self->method.stride;

    SX_EACH_LANE (lane, count)
        time[lane] = from[lane] + nodes[stage] * size[lane];
    for (guint i = 0; i < self->method.dimension; i++) {
        const double *u = row(self, SX_ROW_U, i);
        const double *rates = row(self, RATES, i);
        double *state = row(self, target, i);

        SX_EACH_LANE (lane, count)
            state[lane] =
                u[lane] + size[lane] * sx_rk_combine(rates + lane, gap, tableau[stage], stage);
    }
    sx_field_evaluate(self->method.field, row(self, target, 0), row(self, RATES + stage, 0),
                      self->n_busy);
}

SX_KERNEL void
estimate_error(DormandPrince *self, guint index, gboolean proportional, guint count)
{
    SxErrorScale scale = sx_explicit_error_scale(&self->method, index, proportional);
    const double *before_last = row(self, BEFORE_LAST, index);
    const double *last = row(self, SX_ROW_END, index);
    const double *rates = row(self, RATES, index);
    double *errors = self->method.base.trials.error;
    gsize gap = self->method.dimension * self->method.stride;

    SX_EACH_LANE (lane, count) {
        double unit = sx_error_scale_unit(scale, lane, last[lane]);
        double error =
            fabs(self->size[lane] * sx_rk_combine(rates + lane, gap, error_weights, SX_RK_STAGES)) *
            unit;
        double worst = errors[lane];

        /* The product with 0 makes the error NaN if the state is infinite. */
        errors[lane] = MAX(worst, error) + 0 * (worst + error + last[lane]);
        self->rate_gap[lane] += fabs(rates[6 * gap + lane] - rates[5 * gap + lane]) * unit;
        self->state_gap[lane] += fabs(last[lane] - before_last[lane]) * unit;
    }
}

/* Three stages, at 1/5, 4/5 and the end, are enough to see a parabola whose vertex is in the step.
 * One that may hide a front gets an error that rejects it. */
SX_KERNEL void
watch_arguments(DormandPrince *self, guint stage, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;

    for (guint k = 0; k < self->n_arguments; k++) {
        const double *values = sx_field_arguments(self->method.field, k);
        double *least = self->arguments + 2 * self->method.stride * k,
               *most = least + self->method.stride;

        SX_EACH_LANE (lane, count) {
            double lo = stage == 1 ? values[lane] : MIN(least[lane], values[lane]);
            double hi = stage == 1 ? values[lane] : MAX(most[lane], values[lane]);

            if (stage < SX_RK_STAGES - 1) {
                least[lane] = lo;
                most[lane] = hi;
            } else {
                gboolean is_long =
                    fabs(self->size[lane]) > SX_NARROWEST_FRONT * fabs(trials->to[lane]);
                trials->error[lane] += is_long & sx_argument_hides_front(lo, hi) ? 1 : 0;
            }
        }
    }
}

SX_KERNEL void
try_step(DormandPrince *self, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;

    SX_EACH_LANE (lane, count) {
        self->size[lane] = trials->to[lane] - trials->from[lane];
        trials->error[lane] = self->rate_gap[lane] = self->state_gap[lane] = 0;
    }
#pragma GCC unroll 7
    for (guint stage = 1; stage < SX_RK_STAGES; stage++) {
        run_stage(self, stage, count);
        if (stage == 1 || stage == 3 || stage == SX_RK_STAGES - 1)
            watch_arguments(self, stage, count);
    }
    for (guint i = 0; i < self->method.dimension; i++) {
        if (self->method.proportional[i])
            estimate_error(self, i, TRUE, count);
        else
            estimate_error(self, i, FALSE, count);
    }

    /* Hairer's test: the last two stages give an estimate of the dominant eigenvalue. */
    SX_EACH_LANE (lane, count) {
        double rate_gap = fabs(self->size[lane]) * self->rate_gap[lane];
        trials->at_limit[lane] = rate_gap > STABILITY_LIMIT * self->state_gap[lane] ? 1 : 0;
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(try_step, DormandPrince *);

SX_KERNEL void
fit_pieces(DormandPrince *self, guint index, guint count)
{
    const double *u = row(self, SX_ROW_U, index);
    const double *last = row(self, SX_ROW_END, index);
    const double *rates = row(self, RATES, index);
    double *terms = row(self, TERMS, index);
    double *turns = self->method.base.trials.turns;
    gsize gap = self->method.dimension * self->method.stride;

    SX_EACH_LANE (lane, count) {
        double size = self->size[lane], rise = last[lane] - u[lane];
        double slope = size * rates[lane], end_slope = size * rates[6 * gap + lane];
        double quartic = size * sx_rk_combine(rates + lane, gap, quartic_weights, SX_RK_STAGES);
        SxPieceFit fit = sx_piece_fit(rise, slope, end_slope, quartic);

        terms[lane] = u[lane];
        terms[gap + lane] = slope;
        terms[2 * gap + lane] = fit.square;
        terms[3 * gap + lane] = fit.cubic;
        terms[4 * gap + lane] = quartic;
        turns[lane] = fit.turns ? 1 : turns[lane];
    }
}

SX_KERNEL void
accept_step(DormandPrince *self, guint count)
{
    sx_lanes_fill(self->method.base.trials.turns, 0, count);
    for (guint i = 0; i < self->method.dimension; i++)
        fit_pieces(self, i, count);
    sx_explicit_method_advance(&self->method, RATES + SX_RK_STAGES - 1, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(accept_step, DormandPrince *);

static void
step(SxIntegrator *base, guint count)
{
    DormandPrince *self = (DormandPrince *)base;

    self->n_busy = count;
    sx_step_controller_plan(self->method.controller, count);
    try_step_for[self->method.vectors](self, count);
    sx_step_controller_update(self->method.controller, count);
    accept_step_for[self->method.vectors](self, count);
    sx_event_filter_run(self->filter, count);
}

static void
interpolate(const SxIntegrator *base, guint lane, SxPiece *pieces)
{
    const DormandPrince *self = (const DormandPrince *)base;
    const SxPosition *position = base->orbits[lane]->position;

    for (guint i = 0; i < self->method.dimension; i++) {
#pragma GCC unroll 5
        for (guint k = 0; k < SX_PIECE_TERMS; k++)
            pieces[i].c[k] = row(self, TERMS + k, i)[lane];
        pieces[i].sign = position->coordinates[i].sign;
        pieces[i].extinct = position->coordinates[i].extinct;
    }
}

const SxIntegratorClass sx_dormand_prince_class = {
    .size = sizeof(DormandPrince),
    .init = init,
    .reset = reset,
    .step = step,
    .interpolate = interpolate,
    .sync = sync_orbit,
    .resume = sx_explicit_method_resume,
};
