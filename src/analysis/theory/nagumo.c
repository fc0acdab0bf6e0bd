/* A point of the boundary is found by bisection. A leak there counts only if interval arithmetic
 * confirms it. */
#include "analysis/theory/nagumo.h"

#include "analysis/equilibria/stability.h"
#include "integrate/flow.h"

#include <string.h>

#define BISECTIONS 128
#define PROBE 1e-6 /* units */
#define JUMP_TOLERANCE 1e-6
#define JUMP_STEPS 500

SxNagumo *
sx_nagumo_new(const SxSearch *search, guint region)
{
    SxNagumo *self = g_new(SxNagumo, 1);
    SxSystem *system = search->system;
    guint n = sx_search_dimension(search);
    double *states = g_new0(double, 3 * SX_LANES * (gsize)n);

    *self = (SxNagumo){
        .search = search,
        .n = n,
        .region = region,
        .points = g_ptr_array_new_with_free_func(g_free),
        .inner = states,
        .outer = states + SX_LANES * n,
        .middle = states + 2 * SX_LANES * n,
        .cell = g_new(SxInterval, n),
        .margins = sx_evaluator_new(system, SX_FORMULA_REGIONS, SX_LANES),
        .rates = sx_evaluator_new(system, SX_FORMULA_RATES, SX_LANES),
        .margin_rates = sx_evaluator_new(system, SX_FORMULA_REGION_RATES, SX_LANES),
        .triggers = sx_evaluator_new(system, SX_FORMULA_TRIGGERS, 1),
        .margin_bounds = sx_interval_evaluator_new(system, SX_FORMULA_REGIONS),
        .rate_bounds = sx_interval_evaluator_new(system, SX_FORMULA_REGION_RATES),
    };
    return self;
}

void
sx_nagumo_free(SxNagumo *self)
{
    g_ptr_array_unref(self->points);
    g_free(self->inner);
    g_free(self->cell);
    sx_evaluator_free(self->margins);
    sx_evaluator_free(self->rates);
    sx_evaluator_free(self->margin_rates);
    sx_evaluator_free(self->triggers);
    sx_interval_evaluator_free(self->margin_bounds);
    sx_interval_evaluator_free(self->rate_bounds);
    g_free(self);
}

static void
evaluate(const SxNagumo *self, SxEvaluator *evaluator, const double *states, guint count,
         guint output, double *values)
{
    for (guint i = 0; i < self->n; i++) {
        double *input = sx_evaluator_variable(evaluator, i);
        for (guint k = 0; k < count; k++)
            input[k] = states[k * self->n + i];
    }
    memcpy(sx_evaluator_time(evaluator), self->times, count * sizeof(double));
    sx_evaluator_run(evaluator, count);
    memcpy(values, sx_evaluator_output(evaluator, output), count * sizeof(double));
}

void
sx_nagumo_get_margins(const SxNagumo *self, const double *states, double *margins)
{
    evaluate(self, self->margins, states, SX_LANES, self->region, margins);
}

static void
copy_state(const SxNagumo *self, double *to, guint lane, const double *from, guint from_lane)
{
    memmove(to + lane * self->n, from + from_lane * self->n, self->n * sizeof(double));
}

double
sx_nagumo_unit(const SxNagumo *self, guint variable, double value)
{
    return MAX(sx_search_width(self->search, variable), fabs(value));
}

static void
bisect(SxNagumo *self, guint count)
{
    double margins[SX_LANES];
    for (guint round = 0; round < BISECTIONS; round++) {
        for (guint i = 0; i < count * self->n; i++)
            self->middle[i] = (self->inner[i] + self->outer[i]) / 2;
        evaluate(self, self->margins, self->middle, count, self->region, margins);
        for (guint k = 0; k < count; k++)
            copy_state(self, margins[k] >= 0 ? self->inner : self->outer, k, self->middle, k);
    }
}

static void
measure_sines(SxNagumo *self, guint count, double *sines)
{
    double margins[SX_LANES], values[SX_LANES], slopes[SX_LANES] = {0}, speeds[SX_LANES] = {0};
    guint n = self->n;

    evaluate(self, self->margins, self->inner, count, self->region, margins);
    evaluate(self, self->rates, self->inner, count, 0, values);
    for (guint i = 0; i < n; i++) {
        memcpy(self->middle, self->inner, count * n * sizeof(double));
        for (guint k = 0; k < count; k++) {
            double unit = sx_nagumo_unit(self, i, self->inner[k * n + i]);

            self->middle[k * n + i] += PROBE * unit;
            speeds[k] = hypot(speeds[k], sx_evaluator_output(self->rates, i)[k] / unit);
        }
        evaluate(self, self->margins, self->middle, count, self->region, values);
        for (guint k = 0; k < count; k++)
            slopes[k] = hypot(slopes[k], (values[k] - margins[k]) / PROBE);
    }
    evaluate(self, self->margin_rates, self->inner, count, self->region, values);
    for (guint k = 0; k < count; k++)
        sines[k] = values[k] == 0 ? 0 : CLAMP(-values[k] / slopes[k] / speeds[k], -1, 1);
}

/* Whether the region's output of @bounds is negative from @a to @b, and a little round them. */
static gboolean
is_negative(SxNagumo *self, SxIntervalEvaluator *bounds, double time, const double *a,
            const double *b, double widths)
{
    for (guint i = 0; i < self->n; i++) {
        double slack = SX_NAGUMO_ROUNDING * fabs(a[i]) + widths * sx_search_width(self->search, i);

        self->cell[i] = sx_interval(MIN(a[i], b[i]) - slack, MAX(a[i], b[i]) + slack);
    }
    sx_interval_evaluator_run(bounds, sx_interval(time, time), self->cell);
    return sx_interval_evaluator_output(bounds, self->region).hi < 0;
}

/* Whether a reset fires just as an orbit leaves at the point of @lane. */
static gboolean
is_reset(SxNagumo *self, guint lane)
{
    guint n = self->n, n_outputs = sx_evaluator_n_outputs(self->triggers);
    const double *ends[] = {self->inner + lane * n, self->outer + lane * n};
    g_autofree double *rates = g_new0(double, 2 * (n + n_outputs));
    double *moved = rates + n, *holds = moved + n;

    sx_evaluator_at(self->rates, self->times[lane], ends[0], rates);
    double step = SX_NAGUMO_ROUNDING / sx_search_length(self->search, rates);
    for (guint side = 0; side < 2; side++) {
        for (guint i = 0; i < n; i++)
            moved[i] = ends[side][i] + (side ? step : -step) * rates[i];
        sx_evaluator_at(self->triggers, self->times[lane], moved, holds + side * n_outputs);
    }
    for (guint k = 0; k < sx_system_get_model(self->search->system)->n_resets; k++) {
        if (holds[k] == 0 && holds[n_outputs + k] != 0)
            return TRUE;
    }
    return FALSE;
}

static void
add_point(SxNagumo *self, const double *state, double time, double sine, gboolean leaks)
{
    SxBoundaryPoint *point = g_malloc(sizeof(SxBoundaryPoint) + self->n * sizeof(double));

    *point = (SxBoundaryPoint){sine, time, leaks};
    memcpy(point->state, state, self->n * sizeof(double));
    g_ptr_array_add(self->points, point);
}

void
sx_nagumo_test_chords(SxNagumo *self)
{
    double first[SX_LANES], second[SX_LANES], sines[SX_LANES];
    guint count = 0;

    sx_nagumo_get_margins(self, self->inner, first);
    sx_nagumo_get_margins(self, self->outer, second);
    for (guint k = 0; k < SX_LANES; k++) {
        gboolean inside = first[k] >= 0;

        if (inside == (second[k] >= 0))
            continue;
        copy_state(self, self->middle, 0, inside ? self->outer : self->inner, k);
        copy_state(self, self->inner, count, inside ? self->inner : self->outer, k);
        copy_state(self, self->outer, count, self->middle, 0);
        self->times[count++] = self->times[k];
    }
    if (count == 0)
        return;

    bisect(self, count);
    measure_sines(self, count, sines);
    for (guint k = 0; k < count; k++) {
        const double *inner = self->inner + k * self->n, *outer = self->outer + k * self->n;
        gboolean leaks =
            sines[k] > 0 && is_negative(self, self->rate_bounds, self->times[k], inner, outer, 0);

        if (!isnan(sines[k]) && !(leaks && is_reset(self, k)))
            add_point(self, inner, self->times[k], sines[k], leaks);
    }
}

static gboolean
watch_for_jump(guint orbit, const SxStep *step, gpointer data)
{
    SxNagumo *self = data;
    double *before = self->inner + orbit * self->n, *state = self->middle;

    sx_step_state(step, 1, state, NULL);
    gboolean outside = is_negative(self, self->margin_bounds, step->t1, state, state, PROBE);
    if (step->after_jump && step->t1 > 0)
        add_point(self, before, step->t1, outside ? 1 : -1, outside);
    memcpy(before, state, self->n * sizeof(double));
    return !outside;
}

void
sx_nagumo_test_jumps(SxNagumo *self, const double *starts)
{
    SxSystem *system = self->search->system;
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){JUMP_TOLERANCE, JUMP_STEPS});
    SxLaunch launches[SX_LANES];
    double margins[SX_LANES];
    guint count = 0;

    memset(self->times, 0, sizeof self->times);
    sx_nagumo_get_margins(self, starts, margins);
    for (guint k = 0; k < SX_LANES; k++) {
        if (margins[k] >= 0)
            launches[count++] =
                (SxLaunch){starts + k * self->n, 0, sx_stability_max_time(self->search, NULL)};
    }
    if (count > 0)
        sx_flow_run(flow, launches, count, &(SxObserver){watch_for_jump}, self,
                    self->search->cancellable);
}
