#include "integrate/state/field.h"

#include "integrate/delay/delay-history.h"
#include "integrate/state/underflow.h"
#include "model/tape/evaluator.h"
#include "model/tape/wide-evaluator.h"
#include "model/taylor-formula.h"

#include <math.h>

/* A lane needs work of its own if a variable is near a level, or if populations are low. */
enum {
    NEAR_LEVEL = 1,
    WIDE = 2,
    WIDE_PAST = 4, /* a delayed value is low, in the evaluation at hand */
};

struct SxField {
    SxArena *arena;
    SxSystem *system;
    SxEvaluator *evaluator;
    SxWideEvaluator *wide; /* NULL until needed */
    SxVectors vectors;
    guint dimension;
    guint n_switches;
    guint n_outputs;
    gsize stride;
    gboolean *proportional;
    double **variables;
    const double **outputs; /* one of the next two */
    const double **plain_outputs;
    const double **patched_outputs; /* into the copy, for when some lane is special */
    double *copy;

    SxRange logs; /* as constants, they would compile to masks, which are slower than a clamp */
    double *signs;
    double *least;  /* of the values that the equations see */
    double *moving; /* 0 or 1 */
    guint *needs;
    guint n_special;
    const SxInvariantLevel *levels;
    guint n_levels;
    const SxInvariantLevel **near; /* for each variable and lane, the level or NULL */
    guint n_delayed;
    SxDelayHistory **histories; /* for each lane */
    int *sliding;
    double *above;  /* the outputs on the upper side of the switch that is slid along */
    double *shares; /* how much that side counts */

    const double *u; /* the arguments of the evaluation at hand */
    double *rates;
    double *own_u;
    double *own_rates;
};

static SxField *
create(SxArena *arena, SxSystem *system, guint lanes, SxFormula formula, guint n_factors)
{
    SxField *self = sx_arena_new(arena, SxField, 1);
    guint n = sx_system_get_dimension(system);

    self->arena = arena;
    self->system = system;
    self->levels = sx_system_get_invariant_levels(system, &self->n_levels);
    self->evaluator =
        sx_arena_own(arena, sx_evaluator_new(system, formula, lanes), sx_evaluator_free);
    self->vectors = sx_vectors_choose();
    self->dimension = n;
    sx_system_get_switches(system, &self->n_switches);
    self->n_outputs = sx_evaluator_n_outputs(self->evaluator) - n_factors;
    self->stride = sx_lanes_pad(lanes);
    self->proportional = sx_arena_new(arena, gboolean, n);
    self->variables = sx_arena_new(arena, double *, n);
    self->outputs = self->plain_outputs = sx_arena_new(arena, const double *, 2 * self->n_outputs);
    self->patched_outputs = self->plain_outputs + self->n_outputs;
    self->copy = sx_arena_new_lanes(arena, self->n_outputs, self->stride);
    self->logs = (SxRange){SX_LEAST_LOG, SX_MOST_LOG};
    self->least = sx_arena_new_lanes(arena, n, self->stride);
    self->signs = sx_arena_new_lanes(arena, n, self->stride);
    self->moving = sx_arena_new_lanes(arena, n, self->stride);
    self->needs = sx_arena_new(arena, guint, lanes);
    self->near = sx_arena_new(arena, const SxInvariantLevel *, n * self->stride);
    self->n_delayed = sx_model_has_delays(sx_system_get_model(system))
                          ? sx_system_get_model(system)->n_delayed
                          : 0;
    self->histories = sx_arena_new(arena, SxDelayHistory *, lanes);
    self->sliding = sx_arena_new(arena, int, lanes);
    self->above = sx_arena_new_lanes(arena, self->n_outputs, self->stride);
    self->shares = sx_arena_new_lanes(arena, 1, self->stride);
    self->own_u = sx_arena_new_lanes(arena, n, self->stride);
    self->own_rates = sx_arena_new_lanes(arena, n, self->stride);

    for (guint i = 0; i < n; i++) {
        self->proportional[i] = sx_system_is_proportional(system, i);
        self->variables[i] = sx_evaluator_variable(self->evaluator, i);
    }
    for (guint k = 0; k < self->n_outputs; k++) {
        self->plain_outputs[k] = sx_evaluator_output(self->evaluator, k);
        self->patched_outputs[k] = self->copy + k * self->stride;
    }
    return self;
}

SxField *
sx_field_new(SxArena *arena, SxSystem *system, guint lanes)
{
    return create(arena, system, lanes, SX_FORMULA_LOCKED_RATES, 0);
}

SxField *
sx_field_new_for_series(SxArena *arena, SxSystem *system, guint lanes)
{
    return create(arena, system, lanes, SX_FORMULA_TAYLOR,
                  sx_system_get_taylor_formula(system)->n_factors);
}

const double *
sx_field_factors(const SxField *self, guint index)
{
    return sx_evaluator_output(self->evaluator, self->n_outputs + index);
}

const double *
sx_field_moving(const SxField *self, guint variable)
{
    return self->moving + variable * self->stride;
}

void
sx_field_hold(SxField *self, guint lane, const SxPosition *position)
{
    guint needs = sx_underflow_needs_wide(position) ? WIDE : 0;

    for (guint i = 0; i < self->dimension; i++) {
        self->signs[i * self->stride + lane] = position->coordinates[i].sign;
        self->moving[i * self->stride + lane] = !position->coordinates[i].still;
        self->least[i * self->stride + lane] = position->coordinates[i].under_root ? 0 : -INFINITY;
        self->near[i * self->stride + lane] = position->coordinates[i].level;
        needs |= position->coordinates[i].level ? NEAR_LEVEL : 0;
    }
    self->n_special += (needs != 0) - (self->needs[lane] != 0);
    self->needs[lane] = needs;
    for (guint j = 0; j < self->n_switches; j++)
        sx_evaluator_mode(self->evaluator, j)[lane] = position->modes[j];
    self->sliding[lane] = position->sliding;
    self->histories[lane] = position->history;
}

double *
sx_field_time(SxField *self)
{
    return sx_evaluator_time(self->evaluator);
}

SX_KERNEL void
load_variables(SxField *self, guint count)
{
    SxRange logs = self->logs;

    for (guint i = 0; i < self->dimension; i++) {
        const double *u = self->u + i * self->stride;
        const double *sign = self->signs + i * self->stride;
        const double *least = self->least + i * self->stride;
        double *x = self->variables[i];

        if (self->proportional[i]) {
            SX_EACH_LANE (lane, count) {
                double raised = MAX(logs.lo, u[lane]);
                x[lane] = sign[lane] * sx_lane_exp_within(MIN(logs.hi, raised));
            }
        } else {
            SX_EACH_LANE (lane, count)
                x[lane] = MAX(least[lane], u[lane]);
        }
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(load_variables, SxField *);

/* The output that gives a coordinate's rate. */
static guint
rate_output(const SxField *self, guint variable, guint lane)
{
    const SxInvariantLevel *level = self->near[variable * self->stride + lane];

    return level ? self->n_outputs - self->n_levels + (guint)(level - self->levels) : variable;
}

static void
load_near_levels(SxField *self, guint lane)
{
    for (gsize i = 0, k = lane; i < self->dimension; i++, k += self->stride) {
        if (self->near[k])
            self->variables[i][lane] = self->near[k]->value + self->signs[k] * exp(self->u[k]);
    }
}

/* The rate of change of a delayed value, which the guards need. */
static double *
get_slopes(SxField *self, guint index)
{
    return sx_evaluator_increment(self->evaluator,
                                  sx_system_get_model(self->system)->n_sources + index);
}

static void
load_delayed(SxField *self, guint lane)
{
    SxDelayHistory *history = self->histories[lane];
    double time = sx_field_time(self)[lane], *state = self->variables[0] + lane;
    guint needs = self->needs[lane] & ~(guint)WIDE_PAST;

    if (needs & NEAR_LEVEL)
        load_near_levels(self, lane);
    if (sx_delay_history_read(history, time, state, self->stride) &&
        sx_system_reads_ratios(self->system))
        needs |= WIDE_PAST;
    self->n_special += (needs != 0) - (self->needs[lane] != 0);
    self->needs[lane] = needs;
    for (guint k = 0; self->n_switches > 0 && k < self->n_delayed; k++)
        get_slopes(self, k)[lane] =
            sx_delay_history_get_slope(history, k, time, state, self->stride);
}

static void
run_wide(SxField *self, guint lane)
{
    if (!self->wide)
        self->wide =
            sx_arena_own(self->arena, sx_wide_evaluator_new(self->system, SX_FORMULA_LOCKED_RATES),
                         sx_wide_evaluator_free);

    SxWide *x = sx_wide_evaluator_variables(self->wide);
    for (gsize i = 0, k = lane; i < self->dimension; i++, k += self->stride) {
        x[i] = self->signs[k] == 0 || self->near[k]
                   ? sx_wide(self->variables[i][lane])
                   : sx_wide_multiply(sx_wide(self->signs[k]), sx_wide_exp(self->u[k]));
    }
    if (self->histories[lane])
        sx_delay_history_read_wide(self->histories[lane], sx_field_time(self)[lane], x);
    for (guint k = 0; k < self->n_delayed; k++)
        sx_wide_evaluator_increments(self->wide)[sx_system_get_model(self->system)->n_sources + k] =
            sx_wide(get_slopes(self, k)[lane]);
    for (guint j = 0; j < self->n_switches; j++)
        sx_wide_evaluator_modes(self->wide)[j] =
            sx_wide(sx_evaluator_mode(self->evaluator, j)[lane]);
    sx_wide_evaluator_run(self->wide, sx_field_time(self)[lane]);

    /* Guards keep their signs. */
    for (guint i = 0; i < self->n_outputs; i++) {
        SxWide output = sx_wide_evaluator_output(self->wide, i);
        gsize k = i * self->stride + lane;

        if (i >= self->dimension)
            self->copy[k] = sx_wide_clamped(output);
        else if (self->proportional[i] || self->signs[k] == 0)
            self->copy[k] = sx_wide_value(output);
        else
            self->copy[k] = sx_wide_value(sx_wide_divide(output, x[i]));
    }
}

static void
run_with_needs(SxField *self, guint count)
{
    for (guint lane = 0; lane < count; lane++) {
        if (self->needs[lane] & NEAR_LEVEL)
            load_near_levels(self, lane);
    }
    sx_evaluator_run(self->evaluator, count);
    for (guint k = 0; k < self->n_outputs; k++)
        memcpy(self->copy + k * self->stride, self->plain_outputs[k], count * sizeof(double));
    for (guint lane = 0; lane < count; lane++) {
        if (self->needs[lane] & (WIDE | WIDE_PAST))
            run_wide(self, lane);
        for (guint i = 0; self->needs[lane] & NEAR_LEVEL && i < self->dimension; i++)
            self->copy[i * self->stride + lane] =
                self->patched_outputs[rate_output(self, i, lane)][lane];
    }
}

static inline void
run(SxField *self, guint count)
{
    self->outputs = self->n_special > 0 ? self->patched_outputs : self->plain_outputs;
    if (self->n_special > 0)
        run_with_needs(self, count);
    else
        sx_evaluator_run(self->evaluator, count);
}

SX_KERNEL void
store_rates(SxField *self, guint count)
{
    for (guint i = 0; i < self->dimension; i++) {
        const double *moving = self->moving + i * self->stride;
        const double *output = self->outputs[i];
        double *rates = self->rates + i * self->stride;

        SX_EACH_LANE (lane, count) {
            double rate = output[lane];
            rates[lane] = moving[lane] != 0 ? rate : 0;
        }
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(store_rates, SxField *);

/* Whether any lane slides. */
static gboolean
shift_sliding_modes(SxField *self, guint count, double by)
{
    gboolean any = FALSE;

    for (guint lane = 0; lane < count; lane++) {
        if (self->sliding[lane] != SX_NOT_SLIDING) {
            sx_evaluator_mode(self->evaluator, self->sliding[lane])[lane] += by;
            any = TRUE;
        }
    }
    return any;
}

static guint
guard_rate_output(const SxField *self, guint index)
{
    return self->dimension + self->n_switches + index;
}

static double
blend(const SxField *self, guint output, guint lane)
{
    double below = self->outputs[output][lane];

    return below + self->shares[lane] * (self->above[output * self->stride + lane] - below);
}

/* Filippov's rule: the mean of the two sides' fields that runs along the switch. */
static void
slide(SxField *self, guint lane)
{
    guint output = guard_rate_output(self, self->sliding[lane]);
    double below = self->outputs[output][lane];
    double above = self->above[output * self->stride + lane];

    self->shares[lane] = below == above ? 0 : below / (below - above);
    for (guint i = 0; i < self->dimension; i++) {
        if (self->moving[i * self->stride + lane] != 0)
            self->rates[i * self->stride + lane] = blend(self, i, lane);
    }
}

void
sx_field_evaluate(SxField *self, const double *u, double *rates, guint count)
{
    gboolean slides = self->n_switches > 0 && shift_sliding_modes(self, count, 1);

    self->u = u;
    self->rates = rates;
    load_variables_for[self->vectors](self, count);
    for (guint lane = 0; self->histories[0] && lane < count; lane++)
        load_delayed(self, lane);
    if (slides) {
        run(self, count);
        for (guint k = 0; k < self->n_outputs; k++)
            memcpy(self->above + k * self->stride, self->outputs[k], count * sizeof(double));
        shift_sliding_modes(self, count, -1);
    }
    run(self, count);
    store_rates_for[self->vectors](self, count);
    for (guint lane = 0; slides && lane < count; lane++) {
        if (self->sliding[lane] != SX_NOT_SLIDING)
            slide(self, lane);
    }
}

void
sx_field_evaluate_at(SxField *self, const SxPosition *position, double *rates)
{
    sx_field_hold(self, 0, position);
    *sx_field_time(self) = position->time;
    for (guint i = 0; i < self->dimension; i++)
        self->own_u[i * self->stride] = position->coordinates[i].u;
    sx_field_evaluate(self, self->own_u, self->own_rates, 1);
    for (guint i = 0; rates && i < self->dimension; i++)
        rates[i] = self->own_rates[i * self->stride];
}

SxWide
sx_field_get_wide_rate(const SxField *self, guint variable)
{
    return sx_wide_evaluator_output(self->wide, variable);
}

const double *
sx_field_guard_values(const SxField *self, guint index)
{
    return self->outputs[self->dimension + index];
}

const double *
sx_field_guard_rates(const SxField *self, guint index)
{
    return self->outputs[guard_rate_output(self, index)];
}

guint
sx_field_n_arguments(const SxField *self)
{
    return self->n_outputs - guard_rate_output(self, self->n_switches) - self->n_levels;
}

const double *
sx_field_arguments(const SxField *self, guint index)
{
    return self->outputs[guard_rate_output(self, self->n_switches) + index];
}

SxGuard
sx_field_get_guard(const SxField *self, guint lane, guint index)
{
    guint output = guard_rate_output(self, index);
    SxGuard guard = {sx_field_guard_values(self, index)[lane], self->outputs[output][lane]};

    if (self->sliding[lane] != SX_NOT_SLIDING) {
        guard.rate_below = guard.rate;
        guard.rate_above = self->above[output * self->stride + lane];
        guard.rate = blend(self, output, lane);
    }
    return guard;
}
