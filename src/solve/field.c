#include "solve/field.h"

#include "model/evaluator.h"
#include "solve/trough.h"

#include <math.h>

#define MOST_LOG 709

/* Populations that are all below this are raised to it together, which keeps their ratios. */
#define LEAST_TOP_LOG (-340)

/* That is left undone beside another variable as small as this, which they might supply. */
#define FEELS_LIFT 1e-130

struct SxField {
    SxEvaluator *evaluator;
    SxVectors vectors;
    guint dimension;
    guint n_switches;
    guint n_outputs;
    gsize stride;
    gboolean *proportional;
    guint n_proportional;
    double **variables;
    const double **outputs;

    SxRange logs; /* as constants, they would compile to masks, which are slower than a clamp */
    double *signs;
    double *lifts;  /* added to every logarithm */
    double *moving; /* 0 or 1 */
    gboolean *sunk; /* whether any of the lane's variables is in a trough */
    guint n_sunk;
    SxSize *sizes;
    int *sliding;
    double *above;  /* the outputs on the upper side of the switch that is slid along */
    double *shares; /* how much that side counts */

    const double *u; /* the arguments of the evaluation at hand */
    double *rates;
    double *own_u;
    double *own_rates;
};

SxField *
sx_field_new(SxSystem *system, guint lanes)
{
    SxField *self = g_new0(SxField, 1);
    guint n = sx_system_get_dimension(system);

    self->evaluator = sx_evaluator_new(system, SX_FORMULA_LOCKED_RATES, lanes);
    self->vectors = sx_vectors_choose();
    self->dimension = n;
    sx_system_get_switches(system, &self->n_switches);
    self->n_outputs = sx_evaluator_n_outputs(self->evaluator);
    self->stride = sx_lanes_pad(lanes);
    self->proportional = g_new(gboolean, n);
    self->variables = g_new(double *, n);
    self->outputs = g_new(const double *, self->n_outputs);
    self->logs = (SxRange){SX_LEAST_LOG, MOST_LOG};
    self->signs = sx_lanes_new(n, self->stride);
    self->lifts = sx_lanes_new(1, self->stride);
    self->moving = sx_lanes_new(n, self->stride);
    self->sunk = g_new0(gboolean, lanes);
    self->sizes = g_new(SxSize, n);
    self->sliding = g_new(int, lanes);
    self->above = sx_lanes_new(self->n_outputs, self->stride);
    self->shares = sx_lanes_new(1, self->stride);
    self->own_u = sx_lanes_new(n, self->stride);
    self->own_rates = sx_lanes_new(n, self->stride);

    for (guint i = 0; i < n; i++) {
        self->proportional[i] = sx_system_is_proportional(system, i);
        self->n_proportional += self->proportional[i];
        self->variables[i] = sx_evaluator_variable(self->evaluator, i);
    }
    for (guint k = 0; k < self->n_outputs; k++)
        self->outputs[k] = sx_evaluator_output(self->evaluator, k);
    return self;
}

void
sx_field_free(SxField *self)
{
    sx_evaluator_free(self->evaluator);
    g_free(self->proportional);
    g_free(self->variables);
    g_free(self->outputs);
    g_free(self->sunk);
    g_free(self->sizes);
    g_free(self->sliding);
    g_aligned_free(self->signs);
    g_aligned_free(self->lifts);
    g_aligned_free(self->moving);
    g_aligned_free(self->above);
    g_aligned_free(self->shares);
    g_aligned_free(self->own_u);
    g_aligned_free(self->own_rates);
    g_free(self);
}

void
sx_field_hold(SxField *self, guint lane, const SxPosition *position)
{
    self->n_sunk -= self->sunk[lane];
    self->sunk[lane] = sx_trough_holds_any(position);
    self->n_sunk += self->sunk[lane];
    for (guint i = 0; i < self->dimension; i++) {
        self->signs[i * self->stride + lane] = position->coordinates[i].sign;
        self->moving[i * self->stride + lane] = !position->coordinates[i].still;
    }
    for (guint j = 0; j < self->n_switches; j++)
        sx_evaluator_mode(self->evaluator, j)[lane] = position->modes[j];
    self->sliding[lane] = position->sliding;
}

double *
sx_field_time(SxField *self)
{
    return sx_evaluator_time(self->evaluator);
}

SX_KERNEL void
find_lifts(SxField *self, guint count)
{
    double *lifts = self->lifts;

    sx_lanes_fill(lifts, G_MAXDOUBLE, count);
    for (guint i = 0; i < self->dimension; i++) {
        const double *u = self->u + i * self->stride;
        const double *sign = self->signs + i * self->stride;

        if (self->proportional[i]) {
            SX_EACH_LANE (lane, count) {
                double lack = MAX(LEAST_TOP_LOG - u[lane], 0);
                double lift = lifts[lane];

                lifts[lane] = (sign[lane] != 0) & (lack < lift) ? lack : lift;
            }
        } else {
            SX_EACH_LANE (lane, count)
                lifts[lane] = (u[lane] > 0) & (u[lane] < FEELS_LIFT) ? 0 : lifts[lane];
        }
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(find_lifts, SxField *);

void
sx_field_focus(SxField *self, const double *u, guint count)
{
    self->u = u;
    if (self->n_proportional > 1)
        find_lifts_for[self->vectors](self, count);
}

SX_KERNEL void
load_variables(SxField *self, guint count)
{
    const double *lifts = self->lifts;
    SxRange logs = self->logs;

    for (guint i = 0; i < self->dimension; i++) {
        const double *u = self->u + i * self->stride;
        const double *sign = self->signs + i * self->stride;
        double *x = self->variables[i];

        if (self->proportional[i]) {
            SX_EACH_LANE (lane, count) {
                double lifted = MAX(logs.lo, u[lane] + lifts[lane]);
                x[lane] = sign[lane] * sx_lane_exp_within(MIN(logs.hi, lifted));
            }
        } else {
            SX_EACH_LANE (lane, count)
                x[lane] = u[lane];
        }
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(load_variables, SxField *);

static void
load_trough(SxField *self, guint lane)
{
    const double *signs = self->signs + lane;
    guint count = 0;

    for (guint i = 0; i < self->dimension; i++) {
        if (signs[i * self->stride] != 0)
            self->sizes[count++] = (SxSize){i, fmin(self->u[i * self->stride + lane], MOST_LOG)};
    }
    sx_trough_raise(self->sizes, count);
    for (const SxSize *size = self->sizes; size < self->sizes + count; size++)
        self->variables[size->variable][lane] =
            signs[size->variable * self->stride] * exp(size->shown);
}

static void
divide_in_trough(SxField *self, guint lane)
{
    for (guint i = 0; i < self->dimension; i++) {
        if (!self->proportional[i] && self->signs[i * self->stride + lane] != 0)
            self->rates[i * self->stride + lane] /= self->variables[i][lane];
    }
}

static void
for_each_sunk(SxField *self, guint count, void (*work)(SxField *self, guint lane))
{
    for (guint lane = 0; self->n_sunk > 0 && lane < count; lane++) {
        if (self->sunk[lane])
            work(self, lane);
    }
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
sx_field_evaluate_nearby(SxField *self, const double *u, double *rates, guint count)
{
    gboolean slides = self->n_switches > 0 && shift_sliding_modes(self, count, 1);

    self->u = u;
    self->rates = rates;
    load_variables_for[self->vectors](self, count);
    for_each_sunk(self, count, load_trough);
    if (slides) {
        sx_evaluator_run(self->evaluator, count);
        for (guint k = 0; k < self->n_outputs; k++)
            memcpy(self->above + k * self->stride, self->outputs[k], count * sizeof(double));
        shift_sliding_modes(self, count, -1);
    }
    sx_evaluator_run(self->evaluator, count);
    store_rates_for[self->vectors](self, count);
    for (guint lane = 0; slides && lane < count; lane++) {
        if (self->sliding[lane] != SX_NOT_SLIDING)
            slide(self, lane);
    }
    for_each_sunk(self, count, divide_in_trough);
}

void
sx_field_evaluate(SxField *self, const double *u, double *rates, guint count)
{
    sx_field_focus(self, u, count);
    sx_field_evaluate_nearby(self, u, rates, count);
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
