/* The default method: Dormand and Prince's explicit pair of orders 5 and 4, with one orbit in each
 * lane of its vectors. */
#include "integrate/events/event-filter.h"
#include "integrate/integrator.h"
#include "integrate/methods/runge-kutta.h"
#include "integrate/state/near-level.h"
#include "integrate/state/underflow.h"
#include "model/structure/pulses.h"

#include <math.h>

/* Errors add up along an orbit, so each step is held to a share of the tolerance. */
#define LOCAL_SHARE 0.1
#define LEAST_LOCAL_TOLERANCE 1e-14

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
    U,
    BEFORE_LAST, /* the states of the last two stages, which share their time */
    LAST,
    PEAK,
    LEAST_FLOOR,
    DEEP_FALL,
    LOWER, /* beyond these values of u, the lane is flagged */
    UPPER,
    THRESHOLD,  /* see sx_underflow_threshold() */
    POPULATION, /* a flag */
    UNSIGNED,   /* a flag: u is the variable itself */
    TERMS,      /* of the step's polynomial */
    RATES = TERMS + SX_PIECE_TERMS,
    N_ROWS = RATES + SX_RK_STAGES,
};

typedef struct {
    SxIntegrator base;
    SxRow size;
    SxRow rate_gap;
    SxRow state_gap;
    SxRow needs_wide; /* a flag: the equations are evaluated in wide numbers */

    SxStepController *controller;
    SxEventFilter *filter;
    SxField *field;
    double *time; /* the field's */
    SxVectors vectors;
    guint dimension;
    gboolean *proportional;
    guint n_busy; /* lanes, without the padding */
    gsize stride;
    double *rows;
    guint n_arguments;
    double *arguments; /* for each, a row of the least and one of the greatest in the step */
} DormandPrince;

static void
init(SxIntegrator *base)
{
    DormandPrince *self = (DormandPrince *)base;
    SxSystem *system = base->system;

    base->scale.tolerance = MAX(LOCAL_SHARE * base->tolerance, LEAST_LOCAL_TOLERANCE);
    self->controller = sx_step_controller_new(&base->arena, &base->trials, base->scale.tolerance);
    self->field = sx_field_new(&base->arena, system, base->lanes);
    self->filter =
        sx_event_filter_new(&base->arena, system, base->lanes, &base->trials, self->field);
    self->time = sx_field_time(self->field);
    self->vectors = sx_vectors_choose();
    self->dimension = sx_system_get_dimension(system);
    self->proportional = sx_arena_new(&base->arena, gboolean, self->dimension);
    for (guint i = 0; i < self->dimension; i++)
        self->proportional[i] = sx_system_is_proportional(system, i);
    self->stride = sx_lanes_pad(base->lanes);
    self->rows = sx_arena_new_lanes(&base->arena, (gsize)N_ROWS * self->dimension, self->stride);
    self->n_arguments = sx_field_n_arguments(self->field);
    self->arguments = sx_arena_new_lanes(&base->arena, (gsize)2 * self->n_arguments, self->stride);
}

SX_KERNEL double *
row(const DormandPrince *self, guint which, guint variable)
{
    return self->rows + ((gsize)which * self->dimension + variable) * self->stride;
}

/* The values of u within which a variable keeps its kind of coordinate, and has not escaped. */
static SxRange
quiet_range(const SxPosition *position, guint variable)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    SxRange range = coordinate->sign
                        ? (SxRange){-INFINITY, SX_ESCAPE_LOG}
                        : (SxRange){coordinate->under_root ? 0 : -SX_ESCAPE_LIMIT, SX_ESCAPE_LIMIT};
    SxRange others[] = {sx_underflow_range(position, variable),
                        sx_near_level_range(position, variable)};

    for (guint k = 0; k < G_N_ELEMENTS(others); k++)
        range = (SxRange){MAX(range.lo, others[k].lo), MIN(range.hi, others[k].hi)};
    return range;
}

static void
resume(SxIntegrator *base, guint lane)
{
    const SxActiveOrbit *orbit = &base->orbits[lane];
    guint most = orbit->run->max_steps;

    sx_step_controller_load(((DormandPrince *)base)->controller, lane, &orbit->control,
                            orbit->stop_time, most - (guint)MIN(orbit->effort, most));
}

static void
reset(SxIntegrator *base, guint lane)
{
    DormandPrince *self = (DormandPrince *)base;
    const SxActiveOrbit *orbit = &base->orbits[lane];
    const SxPosition *position = orbit->position;

    resume(base, lane);
    sx_event_filter_load(self->filter, lane, position, orbit->guards);
    sx_field_hold(self->field, lane, position);
    self->base.trials.now[lane] = position->time;
    self->needs_wide[lane] = sx_underflow_needs_wide(position);
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        SxRange range = quiet_range(position, i);

        row(self, U, i)[lane] = coordinate->u;
        row(self, PEAK, i)[lane] = coordinate->peak;
        row(self, LEAST_FLOOR, i)[lane] = coordinate->least_floor;
        row(self, DEEP_FALL, i)[lane] = sx_coordinate_deep_fall(coordinate);
        row(self, LOWER, i)[lane] = range.lo;
        row(self, UPPER, i)[lane] = range.hi;
        row(self, THRESHOLD, i)[lane] = sx_underflow_threshold(coordinate);
        row(self, UNSIGNED, i)[lane] = coordinate->sign == 0;
        row(self, POPULATION, i)[lane] = coordinate->population;
        row(self, RATES, i)[lane] = orbit->rates[i];
    }
}

static void
sync_orbit(SxIntegrator *base, guint lane)
{
    const DormandPrince *self = (DormandPrince *)base;
    SxActiveOrbit *orbit = &base->orbits[lane];

    orbit->effort += sx_step_controller_unload(self->controller, lane, &orbit->control);
    sx_event_filter_get_guards(self->filter, lane, orbit->guards);
    orbit->position->time = base->trials.now[lane];
    for (guint i = 0; i < self->dimension; i++) {
        orbit->position->coordinates[i].u = row(self, U, i)[lane];
        orbit->position->coordinates[i].peak = row(self, PEAK, i)[lane];
        orbit->rates[i] = row(self, RATES, i)[lane];
    }
}

SX_KERNEL void
run_stage(DormandPrince *self, guint stage, guint count)
{
    const double *size = self->size;
    const double *from = self->base.trials.from;
    double *time = self->time;
    guint target = stage == SX_RK_STAGES - 1 ? LAST : BEFORE_LAST;
    gsize gap = self->dimension * self->stride;

    SX_EACH_LANE (lane, count)
        time[lane] = from[lane] + nodes[stage] * size[lane];
    for (guint i = 0; i < self->dimension; i++) {
        const double *u = row(self, U, i);
        const double *rates = row(self, RATES, i);
        double *state = row(self, target, i);

        SX_EACH_LANE (lane, count)
            state[lane] =
                u[lane] + size[lane] * sx_rk_combine(rates + lane, gap, tableau[stage], stage);
    }
    sx_field_evaluate(self->field, row(self, target, 0), row(self, RATES + stage, 0), self->n_busy);
}

SX_KERNEL void
estimate_error(DormandPrince *self, guint index, gboolean proportional, guint count)
{
    const double *is_unsigned = row(self, UNSIGNED, index);
    const double *population = row(self, POPULATION, index);
    const double *u = row(self, U, index);
    const double *before_last = row(self, BEFORE_LAST, index);
    const double *last = row(self, LAST, index);
    const double *peak = row(self, PEAK, index);
    const double *least_floor = row(self, LEAST_FLOOR, index);
    const double *rates = row(self, RATES, index);
    double *errors = self->base.trials.error;
    gsize gap = self->dimension * self->stride;

    SX_EACH_LANE (lane, count) {
        double larger = MAX(fabs(u[lane]), fabs(last[lane]));
        double floor =
            sx_error_floor(population[lane] * u[lane] > 0, peak[lane], least_floor[lane]);
        double by_log = SX_WEIGHT_OF_LOG * larger + 1, plain = larger + floor;
        double unit = 1 / (proportional || is_unsigned[lane] == 0 ? by_log : plain);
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
    SxTrialSteps *trials = &self->base.trials;

    for (guint k = 0; k < self->n_arguments; k++) {
        const double *values = sx_field_arguments(self->field, k);
        double *least = self->arguments + 2 * self->stride * k, *most = least + self->stride;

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
    SxTrialSteps *trials = &self->base.trials;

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
    for (guint i = 0; i < self->dimension; i++) {
        if (self->proportional[i])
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

/* The polynomial's slope lies between its Bernstein coefficients, so it cannot turn while those
 * share a sign, or are all 0. */
SX_KERNEL void
fit_pieces(DormandPrince *self, guint index, guint count)
{
    const double *u = row(self, U, index);
    const double *last = row(self, LAST, index);
    const double *rates = row(self, RATES, index);
    double *terms = row(self, TERMS, index);
    double *turns = self->base.trials.turns;
    gsize gap = self->dimension * self->stride;

    SX_EACH_LANE (lane, count) {
        double size = self->size[lane], rise = last[lane] - u[lane];
        double slope = size * rates[lane], end_slope = size * rates[6 * gap + lane];
        double quartic = size * sx_rk_combine(rates + lane, gap, quartic_weights, SX_RK_STAGES);
        double twist = 2 * rise - slope - end_slope;
        double square = rise - slope + twist + quartic, cubic = -twist - 2 * quartic;
        double second = slope + square * (2. / 3), third = slope + square * (4. / 3) + cubic;
        double least = MIN(MIN(slope, second), MIN(third, end_slope));
        double most = MAX(MAX(slope, second), MAX(third, end_slope));

        terms[lane] = u[lane];
        terms[gap + lane] = slope;
        terms[2 * gap + lane] = square;
        terms[3 * gap + lane] = cubic;
        terms[4 * gap + lane] = quartic;
        turns[lane] = (least <= 0) & (most >= 0) & (least < most) ? 1 : turns[lane];
    }
}

SX_KERNEL void
advance_variable(DormandPrince *self, guint index, gboolean proportional, guint count)
{
    SxTrialSteps *trials = &self->base.trials;
    const double *is_unsigned = row(self, UNSIGNED, index);
    const double *threshold = row(self, THRESHOLD, index);
    const double *last = row(self, LAST, index);
    const double *last_rates = row(self, RATES + SX_RK_STAGES - 1, index);
    const double *deep_fall = row(self, DEEP_FALL, index);
    const double *lower = row(self, LOWER, index);
    const double *upper = row(self, UPPER, index);
    double *u = row(self, U, index);
    double *rates = row(self, RATES, index);
    double *peak = row(self, PEAK, index);

    SX_EACH_LANE (lane, count) {
        double start = u[lane], end = last[lane], old_rate = rates[lane], rate = last_rates[lane];

        end = trials->accepted[lane] != 0 ? end : start;
        rates[lane] = trials->accepted[lane] != 0 ? rate : old_rate;
        u[lane] = end;

        double flagged = (end < lower[lane]) | (end > upper[lane]) ? 1 : trials->flagged[lane];
        if (!proportional) {
            double plain = is_unsigned[lane] * end, size = fabs(plain);
            double may_enter = plain < start ? 1 : self->needs_wide[lane];
            double sinks = (plain > 0) & (plain < threshold[lane]) ? may_enter : 0;

            flagged = size < deep_fall[lane] * peak[lane] ? 1 : MAX(flagged, sinks);
            peak[lane] = MAX(peak[lane], size);
        }
        trials->flagged[lane] = flagged;
    }
}

SX_KERNEL void
accept_step(DormandPrince *self, guint count)
{
    sx_lanes_fill(self->base.trials.turns, 0, count);
    for (guint i = 0; i < self->dimension; i++) {
        fit_pieces(self, i, count);
        if (self->proportional[i])
            advance_variable(self, i, TRUE, count);
        else
            advance_variable(self, i, FALSE, count);
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(accept_step, DormandPrince *);

static void
step(SxIntegrator *base, guint count)
{
    DormandPrince *self = (DormandPrince *)base;

    self->n_busy = count;
    sx_step_controller_plan(self->controller, count);
    try_step_for[self->vectors](self, count);
    sx_step_controller_update(self->controller, count);
    accept_step_for[self->vectors](self, count);
    sx_event_filter_run(self->filter, count);
}

static void
interpolate(const SxIntegrator *base, guint lane, SxPiece *pieces)
{
    const DormandPrince *self = (const DormandPrince *)base;
    const SxPosition *position = base->orbits[lane].position;

    for (guint i = 0; i < self->dimension; i++) {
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
    .resume = resume,
};
