/* Nagumo's condition: at points of the boundary, found by bisecting chords between scattered points
 * inside and outside, the margin must not fall along the flow. The search then closes in on the
 * point that is nearest to leaking. It can miss a region too thin to hold a scattered point, and a
 * narrow leak away from that point; it does not look at resets. */
#include "analysis/invariance.h"

#include "model/evaluator.h"

#include <string.h>

#define ENOUGH_POINTS 1000
#define MAX_SCATTERED_BATCHES 512
#define CLOSING_BATCHES 10
#define CLOSING_RATIO 0.4
#define BISECTIONS 56

/* In box widths. */
#define RIM 0.02 /* round the box, so that a boundary along its edge has an outside */
#define ON_EDGE 1e-9
#define PROBE 1e-6

#define GRAZING 1e-7     /* the sine of an angle that is no leak */
#define LEAST_SPEED 1e-6 /* of the fastest met; at an equilibrium rounding sets the direction */

typedef struct {
    const SxSearch *search;
    guint n;
    guint region;
    SxEvaluator *margins;
    SxEvaluator *rates;
    SxEvaluator *margin_rates;
    GRand *random;
    SxInvariance *result;

    /* A chord in each lane. */
    double *inner;
    double *outer;
    double *middle;
    double times[SX_LANES];

    double fastest;
    double worst_sine;
    double *worst;
    double worst_time;
} Tester;

static void
invariance_free(gpointer data)
{
    SxInvariance *self = data;
    g_free(self->worst);
    g_free(self->extent);
    g_free(self);
}

static const double *
evaluate(const Tester *self, SxEvaluator *evaluator, const double *states, guint count,
         guint output)
{
    for (guint i = 0; i < self->n; i++) {
        double *input = sx_evaluator_variable(evaluator, i);
        for (guint k = 0; k < count; k++)
            input[k] = states[k * self->n + i];
    }
    memcpy(sx_evaluator_time(evaluator), self->times, count * sizeof(double));
    sx_evaluator_run(evaluator, count);
    return sx_evaluator_output(evaluator, output);
}

static void
copy_state(const Tester *self, double *to, guint lane, const double *from, guint from_lane)
{
    memmove(to + lane * self->n, from + from_lane * self->n, self->n * sizeof(double));
}

static void
bisect(Tester *self, guint count)
{
    for (guint round = 0; round < BISECTIONS; round++) {
        for (guint i = 0; i < count * self->n; i++)
            self->middle[i] = (self->inner[i] + self->outer[i]) / 2;
        const double *margins = evaluate(self, self->margins, self->middle, count, self->region);
        for (guint k = 0; k < count; k++)
            copy_state(self, margins[k] >= 0 ? self->inner : self->outer, k, self->middle, k);
    }
}

/* The length of the margin's gradient at the inner ends, per box width. */
static void
measure_slopes(Tester *self, guint count, double *slopes)
{
    double margins[SX_LANES];
    memcpy(margins, evaluate(self, self->margins, self->inner, count, self->region),
           count * sizeof(double));
    memset(slopes, 0, count * sizeof(double));
    for (guint i = 0; i < self->n; i++) {
        memcpy(self->middle, self->inner, count * self->n * sizeof(double));
        for (guint k = 0; k < count; k++)
            self->middle[k * self->n + i] += PROBE * sx_search_width(self->search, i);
        const double *moved = evaluate(self, self->margins, self->middle, count, self->region);
        for (guint k = 0; k < count; k++)
            slopes[k] = hypot(slopes[k], (moved[k] - margins[k]) / PROBE);
    }
}

static void
measure_speeds(Tester *self, guint count, double *speeds)
{
    evaluate(self, self->rates, self->inner, count, 0);
    for (guint k = 0; k < count; k++) {
        speeds[k] = 0;
        for (guint i = 0; i < self->n; i++)
            speeds[k] = hypot(speeds[k], sx_evaluator_output(self->rates, i)[k] /
                                             sx_search_width(self->search, i));
        if (isfinite(speeds[k]))
            self->fastest = MAX(self->fastest, speeds[k]);
    }
}

static void
note_leak(Tester *self, const double *state)
{
    SxInvariance *result = self->result;
    if (result->n_leaking++ == 0)
        result->extent = g_new0(SxRange, self->n);
    for (guint i = 0; i < self->n; i++) {
        SxRange *range = &result->extent[i];
        *range = result->n_leaking == 1
                     ? (SxRange){state[i], state[i]}
                     : (SxRange){MIN(range->lo, state[i]), MAX(range->hi, state[i])};
    }
}

static void
test_chords(Tester *self, guint count)
{
    double slopes[SX_LANES], speeds[SX_LANES];
    bisect(self, count);
    measure_slopes(self, count, slopes);
    measure_speeds(self, count, speeds);
    const double *rates = evaluate(self, self->margin_rates, self->inner, count, self->region);
    for (guint k = 0; k < count; k++) {
        const double *state = self->inner + k * self->n;
        double sine =
            rates[k] == 0 ? 0 : -rates[k] / slopes[k] / (speeds[k] + LEAST_SPEED * self->fastest);
        if (isnan(sine) || !(sx_search_excess(self->search, state) <= ON_EDGE))
            continue;
        self->result->n_tested++;
        if (sine > GRAZING)
            note_leak(self, state);
        if (sine > self->worst_sine) {
            self->worst_sine = sine;
            self->worst_time = self->times[k];
            copy_state(self, self->worst, 0, state, 0);
        }
    }
}

/* Fills @states with points within @reach of @centre, or all over the box if that is NULL. */
static void
scatter(Tester *self, double *states, const double *centre, double reach)
{
    for (guint k = 0; k < SX_LANES * self->n; k++) {
        guint i = k % self->n;
        SxRange range = self->search->box[i];
        double middle = centre ? centre[i] : (range.lo + range.hi) / 2;
        states[k] =
            middle + g_rand_double_range(self->random, -reach, reach) * (range.hi - range.lo);
    }
}

/* Keeps the lanes whose chord has one end inside and one outside, in that order; counts them. */
static guint
select_chords(Tester *self)
{
    gboolean inside[SX_LANES];
    const double *margins = evaluate(self, self->margins, self->inner, SX_LANES, self->region);
    for (guint k = 0; k < SX_LANES; k++)
        inside[k] = margins[k] >= 0;
    margins = evaluate(self, self->margins, self->outer, SX_LANES, self->region);

    guint count = 0;
    for (guint k = 0; k < SX_LANES; k++) {
        if (inside[k] == (margins[k] >= 0))
            continue;
        copy_state(self, self->middle, 0, inside[k] ? self->outer : self->inner, k);
        copy_state(self, self->inner, count, inside[k] ? self->inner : self->outer, k);
        copy_state(self, self->outer, count, self->middle, 0);
        self->times[count++] = self->times[k];
    }
    return count;
}

static void
test_batch(Tester *self, const double *centre, double reach)
{
    SxSystem *system = self->search->system;
    double span = sx_system_is_autonomous(system) ? 0 : sx_system_get_document(system)->time;
    for (guint k = 0; k < SX_LANES; k++)
        self->times[k] = centre ? self->worst_time : span * g_rand_double(self->random);
    scatter(self, self->inner, centre, reach);
    scatter(self, self->outer, centre, reach);
    guint count = select_chords(self);
    if (count > 0)
        test_chords(self, count);
}

static SxInvariance *
test_region(Tester *self, guint region)
{
    SxInvariance *result = self->result = g_new0(SxInvariance, 1);
    self->region = region;
    self->worst_sine = -INFINITY;
    self->fastest = 0;
    g_rand_set_seed(self->random, 0);

    for (guint batch = 0; batch < MAX_SCATTERED_BATCHES && result->n_tested < ENOUGH_POINTS;
         batch++) {
        if (!sx_search_is_cancelled(self->search))
            test_batch(self, NULL, 0.5 + RIM);
    }
    double reach = 0.5;
    for (guint batch = 0; batch < CLOSING_BATCHES && result->n_tested > 0; batch++) {
        reach *= CLOSING_RATIO;
        test_batch(self, self->worst, reach);
    }

    result->verdict = result->n_tested > 0 ? SX_INVARIANCE_HOLDS : SX_INVARIANCE_UNTESTED;
    if (result->n_leaking > 0) {
        result->verdict = SX_INVARIANCE_LEAKS;
        result->worst = g_memdup2(self->worst, self->n * sizeof(double));
        result->time = self->worst_time;
    }
    return result;
}

GPtrArray *
sx_invariance_test(const SxSearch *search)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(invariance_free);
    guint n = sx_search_dimension(search);
    guint n_regions = sx_system_get_document(search->system)->n_regions;
    if (n_regions == 0)
        return results;

    g_autoptr(SxEvaluator) margins = sx_evaluator_new(search->system, SX_FORMULA_REGIONS, SX_LANES);
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(search->system, SX_FORMULA_RATES, SX_LANES);
    g_autoptr(SxEvaluator) margin_rates =
        sx_evaluator_new(search->system, SX_FORMULA_REGION_RATES, SX_LANES);
    g_autoptr(GRand) random = g_rand_new_with_seed(0);
    g_autofree double *storage = g_new0(double, (3 * SX_LANES + 1) * n);
    Tester tester = {
        .search = search,
        .n = n,
        .margins = margins,
        .rates = rates,
        .margin_rates = margin_rates,
        .random = random,
        .inner = storage,
        .outer = storage + SX_LANES * n,
        .middle = storage + 2 * SX_LANES * n,
        .worst = storage + 3 * SX_LANES * n,
    };
    for (guint k = 0; k < n_regions; k++)
        g_ptr_array_add(results, test_region(&tester, k));
    return results;
}
