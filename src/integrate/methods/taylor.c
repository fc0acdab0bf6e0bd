/* The default method for smooth equations: Taylor's series of order 12, with one orbit in each lane
 * of its vectors.
 *
 * The last terms of the series choose the length of a step, so few steps are rejected. A series can
 * miss what is flat at its centre, so the rates at the step's end must agree with it too. A step is
 * about ten times as long as one of Dormand and Prince, and is reported in parts, each a quartic.
 * An orbit that meets any trouble is marked as rough, and is left to their method. */
#include "integrate/methods/explicit-method.h"
#include "integrate/methods/taylor-parts.h"
#include "model/structure/pulses.h"

#define ORDER SX_TAYLOR_ORDER
#define SAFETY 0.95

/* A series sees as much of a forcing as this many Runge–Kutta steps do. */
#define STRETCH 8

/* The method is stable for h·λ down to about −5.8. */
#define STABILITY_LIMIT 4.5

/* The series of a population shows how much it will matter only if its logarithm rises by no more
 * than this, or stays where the population is lost in any sum. */
#define MOST_RISE 12
#define NEGLIGIBLE_LOG (-600)

#define MOST_PARTS 512

/* The rows of its own for each variable. */
enum {
    END_RATE = SX_ROW_RATE + 1,
    START,     /* u, before the step is accepted */
    END_SLOPE, /* of the polynomial, by the share of the step */
    FIFTH,     /* the largest term of degree 5 about any point of the step */
    N_ROWS,
};

typedef struct {
    SxExplicitMethod method;
    SxRow spans; /* the time that counts as 1 in the series */
    SxRow fifth; /* relative */
    SxTaylorParts *parts;
    const SxTaylorFormula *formula;
    SxTaylorSeries *series;
    SxTaylorTerms *polynomials; /* over the step; for each block of lanes, one for each variable */
    guint n_arguments;
    gboolean is_stale; /* the field was last evaluated elsewhere than where some lane stands */
} Taylor;

SX_KERNEL double *
row(const Taylor *self, guint which, guint variable)
{
    return sx_explicit_row(&self->method, which, variable);
}

static void
init(SxIntegrator *base)
{
    Taylor *self = (Taylor *)base;
    SxField *field = sx_field_new_for_series(&base->arena, base->system, base->lanes);

    sx_explicit_method_init(&self->method, field, N_ROWS);
    sx_step_controller_stretch(self->method.controller, STRETCH);
    self->formula = sx_system_get_taylor_formula(base->system);
    self->series = sx_taylor_series_new(&base->arena, base->system, field, self->spans,
                                        row(self, SX_ROW_RATE, 0), self->method.stride);
    self->polynomials = sx_arena_new_aligned(
        &base->arena, SxTaylorTerms, self->method.stride / SX_LANE_BLOCK * self->method.dimension);
    self->n_arguments = sx_field_n_arguments(field);
    self->parts = sx_taylor_parts_new(&base->arena, self->method.dimension);
}

static void
reset(SxIntegrator *base, guint lane)
{
    sx_explicit_method_reset(base, lane);
    ((Taylor *)base)->is_stale = TRUE;
}

/* A block of lanes that has just been expanded. */
typedef struct {
    double shares[SX_LANE_BLOCK]; /* of the spans, which the steps are to take */
    gsize first;
    const SxTaylorBlocks *series;
    gsize place; /* among the blocks of those */
} __attribute__((aligned(64))) Block;

SX_KERNEL const SxTaylorTerms *
get_terms(const Block *block, guint series)
{
    return &block->series[series].blocks[block->place];
}

SX_KERNEL SxTaylorTerms *
get_polynomial(const Taylor *self, gsize lane, gsize variable)
{
    return &self->polynomials[lane / SX_LANE_BLOCK * self->method.dimension + variable];
}

/* Keeps the largest relative terms of the last three orders in @tails. */
SX_KERNEL void
measure_tail(const Taylor *self, const Block *block, guint index, gboolean proportional,
             double tails[3][SX_LANE_BLOCK])
{
    SxErrorScale scale = sx_explicit_error_scale(&self->method, index, proportional);
    const SxTaylorTerms *terms = get_terms(block, index);

    SX_EACH_LANE (i, SX_LANE_BLOCK) {
        gsize lane = block->first + i;
        double ahead = scale.u[lane] + (*terms)[0][i] + (*terms)[1][i];
        double unit = sx_error_scale_unit(scale, lane, ahead);

#pragma GCC unroll 3
        for (gsize k = 0; k < 3; k++)
            tails[k][i] = MAX(tails[k][i], fabs((*terms)[ORDER - 3 + k][i]) * unit);
    }
}

/* Both of the last two terms are held down, since one alone may vanish by symmetry. The terms of a
 * mode that decays as exp(λt) also show whether stability bounds the step. */
SX_KERNEL void
choose_shares(Taylor *self, Block *block)
{
    double tails[3][SX_LANE_BLOCK] = {0};
    double allowed = sx_rough_log2(self->method.base.scale.tolerance);
    double *at_limit = self->method.base.trials.at_limit + block->first;

    for (guint i = 0; i < self->method.dimension; i++) {
        if (self->method.proportional[i])
            measure_tail(self, block, i, TRUE, tails);
        else
            measure_tail(self, block, i, FALSE, tails);
    }
    SX_EACH_LANE (i, SX_LANE_BLOCK) {
        double before_last = (allowed - sx_rough_log2(tails[1][i])) * (1. / (ORDER - 1));
        double last = (allowed - sx_rough_log2(tails[2][i])) * (1. / ORDER);
        double share = MIN(1, SAFETY * sx_rough_exp2(MIN(before_last, last)));
        double squared_rate = ORDER * (ORDER - 1) * share * share * tails[2][i];

        block->shares[i] = share;
        at_limit[i] = squared_rate > STABILITY_LIMIT * STABILITY_LIMIT * tails[0][i] ? 1 : 0;
    }
}

/* Within a share of its span, a series leaves its tangent by at most that share of this. */
SX_KERNEL double
bound_curvature(const SxTaylorTerms terms, gsize lane)
{
    double sum = fabs(terms[1][lane]);

#pragma GCC unroll 12
    for (gsize k = 2; k < ORDER - 1; k++)
        sum += fabs(terms[k][lane]);
    return sum;
}

SX_KERNEL void
limit_rises(const Taylor *self, Block *block)
{
    for (guint index = 0; index < self->method.dimension; index++) {
        const SxTaylorTerms *terms = get_terms(block, index);
        const double *u = row(self, SX_ROW_U, index) + block->first;

        if (!self->method.proportional[index])
            continue;
        SX_EACH_LANE (i, SX_LANE_BLOCK) {
            double rise = MAX((*terms)[0][i], 0) + bound_curvature(*terms, i);
            double most = MAX(MOST_RISE, NEGLIGIBLE_LOG - u[i]) / rise;

            block->shares[i] = MIN(most, block->shares[i]);
        }
    }
}

/* So that sx_argument_hides_front() holds of no step. */
SX_KERNEL void
limit_arguments(const Taylor *self, Block *block)
{
    const SxField *field = self->method.field;

    for (guint k = 0; k < self->n_arguments; k++) {
        SxScaledSeries argument = self->formula->outputs[self->method.dimension + k];
        const SxTaylorTerms *terms = get_terms(block, argument.series);
        const double *values = sx_field_arguments(field, k) + block->first;
        const double *factors = sx_field_factors(field, argument.factor) + block->first;

        SX_EACH_LANE (i, SX_LANE_BLOCK) {
            double reach = fabs(factors[i]) * (fabs((*terms)[0][i]) + bound_curvature(*terms, i));
            double most = MAX(SX_FRONT_WIDTH, fabs(values[i]) / 2) / reach;

            block->shares[i] = MIN(most, block->shares[i]);
        }
    }
}

/* A step is the difference of two representable times, so that rounding does not add up. Where a
 * series has no value, the whole span is tried, and fails. */
SX_KERNEL void
set_times(Taylor *self, Block *block)
{
    const double *spans = self->spans + block->first;
    const double *from = self->method.base.trials.from + block->first;
    double *to = self->method.base.trials.to + block->first;

    SX_EACH_LANE (i, SX_LANE_BLOCK) {
        double share = block->shares[i], shortened = from[i] + share * spans[i];
        double end = sx_lane_choose((shortened != from[i]) & (share < 1), shortened, to[i]);

        to[i] = end;
        block->shares[i] = (end - from[i]) / spans[i];
    }
}

/* Stores a variable's polynomial over the step, and what follows from it. */
SX_KERNEL void
sum_series(Taylor *self, const Block *block, guint index)
{
    static const double choose_five[ORDER + 1] = {[5] = 1, 6, 21, 56, 126, 252, 462, 792};
    const SxTaylorTerms *series = get_terms(block, index);
    const double *u = row(self, SX_ROW_U, index) + block->first;
    double *start = row(self, START, index) + block->first;
    double *end = row(self, SX_ROW_END, index) + block->first;
    double *end_slope = row(self, END_SLOPE, index) + block->first;
    double *fifth = row(self, FIFTH, index) + block->first;
    double *turns = self->method.base.trials.turns + block->first;
    SxTaylorTerms *terms = get_polynomial(self, block->first, index);

    SX_EACH_LANE (i, SX_LANE_BLOCK) {
        double share = block->shares[i], square = share * share, powers[2] = {square, share};
        double rise = 0, slope = 0, rest = 0, late = 0, middle = 0;

#pragma GCC unroll 12
        for (gsize k = 1; k <= ORDER; k++) {
            double term = powers[k % 2] * (*series)[k - 1][i];

            powers[k % 2] *= square;
            (*terms)[k - 1][i] = term;
            rise += term;
            slope += (double)k * term;
            if (k >= 4)
                rest += (double)k * fabs(term);
            if (k >= 5) {
                late += choose_five[k] * term;
                middle += choose_five[k] * 32 / (1 << k) * term;
            }
        }

        /* The slope is a parabola, which lies between its Bernstein coefficients, and a rest. */
        double first = (*terms)[0][i], second = first + (*terms)[1][i];
        double third = second + (*terms)[1][i] + 3 * (*terms)[2][i];
        double least = MIN(MIN(first, second), third) - rest;
        double most = MAX(MAX(first, second), third) + rest;

        start[i] = u[i];
        end[i] = u[i] + rise;
        end_slope[i] = slope;
        fifth[i] = MAX(MAX(fabs((*terms)[4][i]), fabs(middle)), fabs(late));
        turns[i] = (least <= 0) & (most >= 0) & (least < most) ? 1 : turns[i];
    }
}

SX_KERNEL void
expand(Taylor *self, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;
    gsize n_blocks = sx_lanes_pad(count) / SX_LANE_BLOCK;

    SX_EACH_LANE (lane, count) {
        self->spans[lane] = trials->to[lane] - trials->from[lane];
        trials->turns[lane] = trials->error[lane] = self->fifth[lane] = 0;
    }
    for (gsize done = 0; done < n_blocks; done += SX_TAYLOR_BLOCKS) {
        guint n = (guint)MIN(n_blocks - done, SX_TAYLOR_BLOCKS);
        const SxTaylorBlocks *series =
            sx_taylor_series_expand(self->series, done * SX_LANE_BLOCK, n);
        Block blocks[SX_TAYLOR_BLOCKS];

        for (gsize h = 0; h < n; h++) {
            blocks[h].first = (done + h) * SX_LANE_BLOCK;
            blocks[h].series = series;
            blocks[h].place = h;
            choose_shares(self, &blocks[h]);
            limit_rises(self, &blocks[h]);
            limit_arguments(self, &blocks[h]);
            set_times(self, &blocks[h]);
        }
        for (gsize h = 0; h < n; h++) {
            for (guint i = 0; i < self->method.dimension; i++)
                sum_series(self, &blocks[h], i);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(expand, Taylor *);

/* The first term that is left out is the error, and it shows in the gap between the slopes. */
SX_KERNEL void
estimate_error(Taylor *self, guint index, gboolean proportional, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;
    SxErrorScale scale = sx_explicit_error_scale(&self->method, index, proportional);
    const double *ends = row(self, SX_ROW_END, index), *rates = row(self, END_RATE, index);
    const double *slopes = row(self, END_SLOPE, index), *fifth = row(self, FIFTH, index);

    SX_EACH_LANE (lane, count) {
        double end = ends[lane], unit = sx_error_scale_unit(scale, lane, end);
        double slope = (trials->to[lane] - trials->from[lane]) * rates[lane];
        double error = fabs(slope - slopes[lane]) * unit * (1. / (ORDER + 1));
        double worst = trials->error[lane];
        gboolean stays = proportional ? end < SX_ESCAPE_LOG : fabs(end) < SX_ESCAPE_LIMIT;

        /* The product with 0 passes on a NaN. */
        trials->error[lane] = stays ? MAX(worst, error) + 0 * (worst + error) : NAN;
        trials->turns[lane] = (slope < 0) != (slopes[lane] < 0) ? 1 : trials->turns[lane];
        self->fifth[lane] = MAX(self->fifth[lane], fifth[lane] * unit);
    }
}

SX_KERNEL void
check_step(Taylor *self, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;
    double unit = SX_TAYLOR_PART_ERROR / self->method.base.scale.tolerance;

    for (guint i = 0; i < self->method.dimension; i++) {
        if (self->method.proportional[i])
            estimate_error(self, i, TRUE, count);
        else
            estimate_error(self, i, FALSE, count);
    }
    SX_EACH_LANE (lane, count) {
        double parts = sx_rough_exp2(sx_rough_log2(MAX(self->fifth[lane] * unit, 0.5)) * 0.2);

        trials->parts[lane] = (MIN(parts, MOST_PARTS) + 0.5 + SX_ROUNDER) - SX_ROUNDER;
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(check_step, Taylor *);

SX_KERNEL void
accept_step(Taylor *self, guint count)
{
    SxTrialSteps *trials = &self->method.base.trials;

    sx_explicit_method_advance(&self->method, END_RATE, count);
    SX_EACH_LANE (lane, count) {
        double from = trials->from[lane], flagged = trials->flagged[lane];
        gboolean is_short = fabs(trials->to[lane] - from) < SX_SHORT_STEP * fabs(from);

        trials->flagged[lane] = is_short ? 1 : flagged;
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(accept_step, Taylor *);

static void
evaluate(Taylor *self, const double *times, guint states, guint count)
{
    memcpy(sx_field_time(self->method.field), times, count * sizeof *times);
    sx_field_evaluate(self->method.field, row(self, states, 0), row(self, END_RATE, 0), count);
}

/* The evaluation at the end of one step is the start of the next one's series. */
static void
step(SxIntegrator *base, guint count)
{
    Taylor *self = (Taylor *)base;
    SxVectors vectors = self->method.vectors;

    sx_step_controller_plan(self->method.controller, count);
    if (self->is_stale)
        evaluate(self, base->trials.from, SX_ROW_U, count);
    expand_for[vectors](self, count);
    sx_step_controller_shorten(self->method.controller, count);
    evaluate(self, base->trials.to, SX_ROW_END, count);
    check_step_for[vectors](self, count);
    sx_step_controller_update(self->method.controller, count);
    accept_step_for[vectors](self, count);
    self->is_stale = FALSE;
    for (guint lane = 0; lane < count; lane++)
        self->is_stale |= base->trials.accepted[lane] == 0;
}

static SxStep
divide(SxIntegrator *base, guint lane, guint part)
{
    Taylor *self = (Taylor *)base;

    if (part == 0) {
        self->parts->step = (SxTaylorStep){
            .from = base->trials.from[lane],
            .to = base->trials.to[lane],
            .n_parts = (guint)base->trials.parts[lane],
            .polynomials = get_polynomial(self, lane, 0),
            .place = lane % SX_LANE_BLOCK,
            .starts = row(self, START, 0) + lane,
            .end_rates = row(self, END_RATE, 0) + lane,
            .stride = self->method.stride,
        };
    }
    return sx_taylor_parts_get(self->parts, part, base->orbits[lane]);
}

const SxIntegratorClass sx_taylor_class = {
    .size = sizeof(Taylor),
    .init = init,
    .reset = reset,
    .step = step,
    .divide = divide,
    .sync = sx_explicit_method_sync,
    .resume = sx_explicit_method_resume,
};
