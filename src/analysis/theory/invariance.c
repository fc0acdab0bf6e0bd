/* Nagumo's condition: the margin must not fall along the flow anywhere on the boundary. Random
 * walks find the region and roam it, in the box and at all sizes beyond; each move that leaves it
 * is bisected for a point of the boundary. The search then closes in on the points that are nearest
 * to leaking. A leak counts only if interval arithmetic confirms it. It can miss a narrow leak that
 * nothing nearby hints at, and a piece of the region that no walk finds. */
#include "analysis/theory/invariance.h"

#include "analysis/equilibria/stability.h"
#include "integrate/flow.h"
#include "model/tape/evaluator.h"
#include "model/tape/interval-evaluator.h"

#include <string.h>

#define ENOUGH_POINTS 1000 /* in the box, and again beyond it */
#define MAX_MOVES 200      /* likewise */
#define FAR_DECADES 20
#define FINE_DECADES 8
#define BISECTIONS 128

#define MAX_SUSPECTS 6
#define CLOSING_BATCHES 12
#define CLOSING_RATIO 0.4

#define JUMP_TOLERANCE 1e-6
#define JUMP_STEPS 500

/* As shares of a variable's unit, which is its box's width or, if larger, its own size. */
#define RIM 0.02 /* round the box, so that a boundary along its edge has an outside */
#define PROBE 1e-6
#define SUSPECT_SPACING 0.1

/* Relative. A boundary that touches the flow may be this far off, as its constants are rounded. */
#define ROUNDING 1e-9

#define GRAZING 1e-9 /* the sine of an angle; an invariant face hints at no leak */

typedef struct {
    double sine; /* of the angle at which the flow points outward */
    double time;
    gboolean leaks;
    double state[];
} Point;

typedef struct {
    const SxSearch *search;
    guint n;
    SxEvaluator *margins;
    SxEvaluator *rates;
    SxEvaluator *margin_rates;
    SxEvaluator *triggers;
    SxIntervalEvaluator *margin_bounds;
    SxIntervalEvaluator *rate_bounds;
    GRand *random;
    SxInterval *cell;

    /* Of the region at hand. */
    guint region;
    gboolean *positive; /* for each variable, whether the region is read as ending at 0 */
    GPtrArray *points;

    /* A state in each lane. */
    double *walkers;
    double *inner;
    double *outer;
    double *middle;
    double times[SX_LANES];
} Tester;

static void
invariance_free(gpointer data)
{
    SxInvariance *self = data;
    g_free(self->worst);
    g_free(self->extent);
    g_free(self);
}

static void
evaluate(const Tester *self, SxEvaluator *evaluator, const double *states, guint count,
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

static void
copy_state(const Tester *self, double *to, guint lane, const double *from, guint from_lane)
{
    memmove(to + lane * self->n, from + from_lane * self->n, self->n * sizeof(double));
}

static double
unit_at(const Tester *self, guint variable, double value)
{
    return MAX(sx_search_width(self->search, variable), fabs(value));
}

static void
bisect(Tester *self, guint count)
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
measure_sines(Tester *self, guint count, double *sines)
{
    double margins[SX_LANES], values[SX_LANES], slopes[SX_LANES] = {0}, speeds[SX_LANES] = {0};
    guint n = self->n;

    evaluate(self, self->margins, self->inner, count, self->region, margins);
    evaluate(self, self->rates, self->inner, count, 0, values);
    for (guint i = 0; i < n; i++) {
        memcpy(self->middle, self->inner, count * n * sizeof(double));
        for (guint k = 0; k < count; k++) {
            double unit = unit_at(self, i, self->inner[k * n + i]);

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
is_negative(Tester *self, SxIntervalEvaluator *bounds, double time, const double *a,
            const double *b, double widths)
{
    for (guint i = 0; i < self->n; i++) {
        double slack = ROUNDING * fabs(a[i]) + widths * sx_search_width(self->search, i);

        self->cell[i] = sx_interval(MIN(a[i], b[i]) - slack, MAX(a[i], b[i]) + slack);
    }
    sx_interval_evaluator_run(bounds, sx_interval(time, time), self->cell);
    return sx_interval_evaluator_output(bounds, self->region).hi < 0;
}

/* Whether a reset fires just as an orbit leaves at the point of @lane. */
static gboolean
is_reset(Tester *self, guint lane)
{
    guint n = self->n, n_outputs = sx_evaluator_n_outputs(self->triggers);
    const double *ends[] = {self->inner + lane * n, self->outer + lane * n};
    g_autofree double *rates = g_new0(double, 2 * (n + n_outputs));
    double *moved = rates + n, *holds = moved + n;

    sx_evaluator_at(self->rates, self->times[lane], ends[0], rates);
    double step = ROUNDING / sx_search_length(self->search, rates);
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
add_point(Tester *self, const double *state, double time, double sine, gboolean leaks)
{
    Point *point = g_malloc(sizeof(Point) + self->n * sizeof(double));

    *point = (Point){sine, time, leaks};
    memcpy(point->state, state, self->n * sizeof(double));
    g_ptr_array_add(self->points, point);
}

/* Tests the boundary on those chords from @inner to @outer that cross it. */
static void
test_chords(Tester *self)
{
    double first[SX_LANES], second[SX_LANES], sines[SX_LANES];
    guint count = 0;

    evaluate(self, self->margins, self->inner, SX_LANES, self->region, first);
    evaluate(self, self->margins, self->outer, SX_LANES, self->region, second);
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

static double
draw(Tester *self, double lo, double hi)
{
    return g_rand_double_range(self->random, lo, hi);
}

static double
draw_in_box(Tester *self, guint variable)
{
    return self->search->box[variable].lo +
           draw(self, -RIM, 1 + RIM) * sx_search_width(self->search, variable);
}

/* Of either sign, and mostly not many decades from 1. */
static double
draw_factor(Tester *self)
{
    return copysign(pow(10, FAR_DECADES * pow(draw(self, -1, 1), 3)), draw(self, -1, 1));
}

/* Mirrors what is negative but must not be. */
static void
reflect(const Tester *self, double *state)
{
    for (guint i = 0; i < self->n; i++)
        state[i] = self->positive[i] ? fabs(state[i]) : state[i];
}

/* A move changes one variable, which finds the way in a thin region, or else scales them all. */
static void
propose_move(Tester *self, double *state, gboolean far)
{
    guint i = (guint)g_rand_int_range(self->random, 0, (int)self->n);
    double choice = draw(self, 0, far ? 2 : 1), factor = draw_factor(self);

    if (choice < 0.7) {
        state[i] = draw_in_box(self, i);
    } else if (choice < 1) {
        state[i] +=
            copysign(pow(10, -draw(self, 0, FINE_DECADES)), factor) * unit_at(self, i, state[i]);
    } else if (choice < 1.8) {
        state[i] = factor * sx_search_width(self->search, i);
    } else if (sx_search_length(self->search, state) * fabs(factor) < pow(10, FAR_DECADES)) {
        for (i = 0; i < self->n; i++)
            state[i] *= fabs(factor);
    }
    reflect(self, state);
}

/* A walker stays in the region once it is there, and until then climbs its margin. */
static void
move_walkers(Tester *self, gboolean far)
{
    SxSystem *system = self->search->system;
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    double span = sx_system_is_autonomous(system) ? 0 : MAX(study->time, model->period);
    double before[SX_LANES], after[SX_LANES];

    for (guint k = 0; k < SX_LANES; k++) {
        self->times[k] = span * draw(self, 0, 1);
        copy_state(self, self->inner, k, self->walkers, k);
        copy_state(self, self->outer, k, self->walkers, k);
        propose_move(self, self->outer + k * self->n, far);
    }
    evaluate(self, self->margins, self->inner, SX_LANES, self->region, before);
    evaluate(self, self->margins, self->outer, SX_LANES, self->region, after);
    for (guint k = 0; k < SX_LANES; k++) {
        if (after[k] >= 0 || !(after[k] < before[k] || isnan(after[k])))
            copy_state(self, self->walkers, k, self->outer, k);
    }
}

static void
scatter_walkers(Tester *self)
{
    for (guint k = 0; k < SX_LANES; k++) {
        for (guint i = 0; i < self->n; i++)
            self->walkers[k * self->n + i] = draw_in_box(self, i);
        reflect(self, self->walkers + k * self->n);
    }
}

static void
walk(Tester *self, gboolean far)
{
    guint enough = self->points->len + ENOUGH_POINTS;

    for (guint move = 0; move < MAX_MOVES && self->points->len < enough; move++) {
        if (sx_search_is_cancelled(self->search))
            return;
        move_walkers(self, far);
        test_chords(self);
    }
}

/* S + I ≤ 1 is meant for populations that are not negative. But a region that has a lower end of
 * its own is taken at its word, unless the variable's range starts at 0. */
static void
choose_signs(Tester *self)
{
    SxSystem *system = self->search->system;
    double margins[SX_LANES];

    memset(self->positive, 0, self->n * sizeof(gboolean));
    scatter_walkers(self);
    for (guint move = 0; move < MAX_MOVES; move++)
        move_walkers(self, move % 2 != 0);
    for (guint i = 0; i < self->n; i++) {
        if (!sx_system_is_population(system, i) || !sx_system_is_nonnegative(system, i))
            continue;
        memcpy(self->middle, self->walkers, SX_LANES * self->n * sizeof(double));
        for (guint k = 0; k < SX_LANES; k++)
            self->middle[k * self->n + i] =
                -pow(10, FAR_DECADES + 1) * sx_search_width(self->search, i);
        evaluate(self, self->margins, self->middle, SX_LANES, self->region, margins);
        self->positive[i] = sx_system_get_model(system)->variables[i].has_range;
        for (guint k = 0; k < SX_LANES; k++)
            self->positive[i] |= margins[k] >= 0;
    }
}

/* Leaks come first, and among them those that the box shows; then by steepness. */
static double
rank(const Tester *self, const Point *point)
{
    if (!point->leaks)
        return fabs(point->sine) < GRAZING ? -2 : point->sine;
    return point->sine + (sx_search_excess(self->search, point->state) <= ROUNDING ? 4 : 2);
}

static gboolean
is_beside(const Tester *self, const Point *point, const GPtrArray *others)
{
    for (guint k = 0; others && k < others->len; k++) {
        const double *other = ((const Point *)others->pdata[k])->state;
        guint i = 0;

        while (i < self->n &&
               fabs(point->state[i] - other[i]) < SUSPECT_SPACING * unit_at(self, i, other[i]))
            i++;
        if (i == self->n)
            return TRUE;
    }
    return FALSE;
}

/* The highest in rank among @worst and the points from @first on that are beside none of @done. */
static Point *
find_worst(const Tester *self, Point *worst, guint first, const GPtrArray *done)
{
    for (guint k = first; k < self->points->len; k++) {
        Point *point = self->points->pdata[k];

        if ((!worst || rank(self, point) > rank(self, worst)) && !is_beside(self, point, done))
            worst = point;
    }
    return worst;
}

static Point *
close_in(Tester *self, Point *suspect)
{
    for (guint batch = 1; batch <= CLOSING_BATCHES; batch++) {
        double reach = pow(CLOSING_RATIO, batch) / 2;
        guint first = self->points->len;

        for (guint k = 0; k < 2 * SX_LANES; k++) {
            double *state = (k % 2 ? self->inner : self->outer) + k / 2 * self->n;

            for (guint i = 0; i < self->n; i++)
                state[i] = suspect->state[i] +
                           draw(self, -reach, reach) * unit_at(self, i, suspect->state[i]);
            reflect(self, state);
            self->times[k / 2] = suspect->time;
        }
        test_chords(self);
        suspect = find_worst(self, suspect, first, NULL);
    }
    return suspect;
}

static void
examine_suspects(Tester *self)
{
    g_autoptr(GPtrArray) done = g_ptr_array_new();

    for (guint k = 0; k < MAX_SUSPECTS && !sx_search_is_cancelled(self->search); k++) {
        Point *suspect = find_worst(self, NULL, 0, done);

        if (!suspect)
            return;
        g_ptr_array_add(done, suspect);
        suspect = close_in(self, suspect);
        if (suspect->leaks)
            return;
        g_ptr_array_add(done, suspect);
    }
}

static gboolean
watch_for_jump(guint orbit, const SxStep *step, gpointer data)
{
    Tester *self = data;
    double *before = self->inner + orbit * self->n, *state = self->middle;

    sx_step_state(step, 1, state, NULL);
    gboolean outside = is_negative(self, self->margin_bounds, step->t1, state, state, PROBE);
    if (step->after_jump && step->t1 > 0)
        add_point(self, before, step->t1, outside ? 1 : -1, outside);
    memcpy(before, state, self->n * sizeof(double));
    return !outside;
}

/* A reset or an extinction may throw an orbit out from anywhere inside. */
static void
test_jumps(Tester *self)
{
    SxSystem *system = self->search->system;
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){JUMP_TOLERANCE, JUMP_STEPS});
    SxLaunch launches[SX_LANES];
    double margins[SX_LANES];
    guint count = 0;

    memset(self->times, 0, sizeof self->times);
    evaluate(self, self->margins, self->walkers, SX_LANES, self->region, margins);
    for (guint k = 0; k < SX_LANES; k++) {
        if (margins[k] >= 0)
            launches[count++] = (SxLaunch){self->walkers + k * self->n, 0,
                                           sx_stability_patience(self->search, NULL)};
    }
    if (count > 0)
        sx_flow_run(flow, launches, count, &(SxObserver){watch_for_jump}, self,
                    self->search->cancellable);
}

static SxInvariance *
sum_up(const Tester *self)
{
    SxInvariance *result = g_new0(SxInvariance, 1);
    const Point *worst = find_worst(self, NULL, 0, NULL);

    result->n_tested = self->points->len;
    result->verdict = worst ? SX_INVARIANCE_HOLDS : SX_INVARIANCE_UNTESTED;
    if (!worst || !worst->leaks)
        return result;

    result->verdict = SX_INVARIANCE_LEAKS;
    result->worst = g_memdup2(worst->state, self->n * sizeof(double));
    result->time = worst->time;
    result->extent = g_new(SxRange, self->n);
    for (guint i = 0; i < self->n; i++)
        result->extent[i] = (SxRange){worst->state[i], worst->state[i]};
    for (guint k = 0; k < self->points->len; k++) {
        const Point *point = self->points->pdata[k];

        result->n_leaking += point->leaks;
        for (guint i = 0; point->leaks && i < self->n; i++)
            result->extent[i] = (SxRange){MIN(result->extent[i].lo, point->state[i]),
                                          MAX(result->extent[i].hi, point->state[i])};
    }
    return result;
}

static SxInvariance *
test_region(Tester *self, guint region)
{
    self->region = region;
    g_ptr_array_set_size(self->points, 0);
    g_rand_set_seed(self->random, 0);

    choose_signs(self);
    scatter_walkers(self);
    walk(self, FALSE);
    if (sx_system_has_triggers(self->search->system))
        test_jumps(self);

    /* A leak in the box is the one to show. */
    const Point *worst = find_worst(self, NULL, 0, NULL);
    if (!worst || !worst->leaks)
        walk(self, TRUE);
    examine_suspects(self);
    return sum_up(self);
}

GPtrArray *
sx_invariance_test(const SxSearch *search)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(invariance_free);
    SxSystem *system = search->system;
    guint n = sx_search_dimension(search), n_regions = sx_system_get_study(system)->n_regions;
    if (n_regions == 0)
        return results;

    g_autoptr(SxEvaluator) margins = sx_evaluator_new(system, SX_FORMULA_REGIONS, SX_LANES);
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(system, SX_FORMULA_RATES, SX_LANES);
    g_autoptr(SxEvaluator) margin_rates =
        sx_evaluator_new(system, SX_FORMULA_REGION_RATES, SX_LANES);
    g_autoptr(SxEvaluator) triggers = sx_evaluator_new(system, SX_FORMULA_TRIGGERS, 1);
    g_autoptr(SxIntervalEvaluator) margin_bounds =
        sx_interval_evaluator_new(system, SX_FORMULA_REGIONS);
    g_autoptr(SxIntervalEvaluator) rate_bounds =
        sx_interval_evaluator_new(system, SX_FORMULA_REGION_RATES);
    g_autoptr(GRand) random = g_rand_new_with_seed(0);
    g_autofree SxInterval *cell = g_new(SxInterval, n);
    g_autofree gboolean *positive = g_new0(gboolean, n);
    g_autoptr(GPtrArray) points = g_ptr_array_new_with_free_func(g_free);
    g_autofree double *storage = g_new0(double, 4 * SX_LANES * (gsize)n);
    Tester tester = {
        .search = search,
        .n = n,
        .margins = margins,
        .rates = rates,
        .margin_rates = margin_rates,
        .triggers = triggers,
        .margin_bounds = margin_bounds,
        .rate_bounds = rate_bounds,
        .random = random,
        .cell = cell,
        .positive = positive,
        .points = points,
        .walkers = storage,
        .inner = storage + SX_LANES * n,
        .outer = storage + 2 * SX_LANES * n,
        .middle = storage + 3 * SX_LANES * n,
    };
    for (guint k = 0; k < n_regions; k++)
        g_ptr_array_add(results, test_region(&tester, k));
    return results;
}
