/* An orbit is watched in windows, each with twice the steps of the last. It is periodic once its
 * upward crossings of a level repeat, for a whole period and a whole delay. A forced model is
 * sampled once a period instead. Where the crossings drift slowly and steadily, as near a
 * bifurcation, the orbit starts again from further along that drift (projective integration). A
 * long irregular transient can pass for chaos. */
#include "analysis/delays/settling.h"

#include "analysis/delays/recorded-past.h"
#include "analysis/equilibria/stability.h"
#include "model/structure/totals.h"

#include <string.h>

#define MOST_CROSSINGS 32 /* in one period */
#define FIRST_WINDOW 64   /* steps */
#define STEPS 1e5         /* of one orbit, over the root of the number of variables */
#define QUICK_STEPS 2e4

#define TOLERANCE 1e-9
#define QUICK_TOLERANCE 1e-6
#define CLOSED 100          /* tolerances, as a share of a variable's swing */
#define NOISE 0.3           /* of a variable's value, which counts towards its swing */
#define SLOPE_WEIGHT 0.2    /* since a step gives its slope less accurately than its value */
#define NEARLY_CLOSED 1e3   /* times that limit, for a shorter period to be preferred */
#define LEAST_DOUBLING 3e-3 /* of the swing, beyond which it is not */

#define VANISHED 1e-9         /* box widths */
#define AT_REST 1e-6          /* of a variable's value */
#define NEAR_EQUILIBRIUM 1e-3 /* likewise */
#define OFF_CENTRE 0.3        /* of the range, for a level to be moved */

#define IRREGULAR 1e-2 /* the mean gap between crossings, as a share of the swing */
#define STILL_CLOSING 0.6
#define CROSSINGS_TO_JUDGE 128

/* A drift is measured over this many crossings, which most short periods divide. */
#define DRIFT_SPAN 12
#define STEADY 0.2       /* two ratios of drifts agree to this share of their distance from 1 */
#define LONGEST_LEAP 0.2 /* of the swing */
#define LEAST_FACTOR 4   /* that is worth a new start */
#define MOST_LEAPS 16
#define SHALLOW 0.25 /* a population's least value, as a share of its greatest */

typedef struct {
    SxSettling *result;
    SxRecordedPast leap; /* its factor is 0 unless the orbit is to start again */
    gboolean may_leap;
    double drift_ratio; /* the last */
    guint n_steps;

    guint window_end; /* in steps */
    double window_start;
    SxRange *ranges; /* in this window */
    double *swings;  /* the widths of those in the last */
    double *log_peaks;
    double *last_log_peaks;

    int variable; /* whose crossings count; −1 before the first window ends */
    double level;
    guint n_crossings;

    /* The latest ones, each its time, its state and its slope. That stands for the amplitude, which
     * the state at a crossing need not show. */
    double *crossings;

    /* By the number of crossings in a period, less 1. */
    double gaps[MOST_CROSSINGS];
    double closed_since[MOST_CROSSINGS];
    double gap_sums[MOST_CROSSINGS];
    guint n_summed;
    double last_mean_gap;
} Watch;

typedef struct {
    const SxSearch *search;
    const GPtrArray *equilibria;
    guint n;
    guint n_own;
    double period;  /* of the forcing; 0 if there is none */
    double longest; /* of the constant delays */
    double duration;
    double limit; /* of a gap that counts as closed */
    Watch *watches;
} Watcher;

static double *
get_crossing(const Watcher *self, const Watch *watch, guint back)
{
    return watch->crossings +
           (watch->n_crossings - 1 - back) % (MOST_CROSSINGS + 2) * (self->n + 2);
}

static double
measure_gap(const Watcher *self, const Watch *watch, guint count)
{
    const double *now = get_crossing(self, watch, 0), *then = get_crossing(self, watch, count);
    double interval = now[0] - get_crossing(self, watch, 1)[0];
    double earlier = then[0] - get_crossing(self, watch, count + 1)[0];
    double gap = fabs(interval - earlier) / (now[0] - then[0]);

    for (guint i = 0; i < self->n_own; i++) {
        double size = watch->swings[i] + NOISE * fabs(now[1 + i]) +
                      VANISHED / self->limit * sx_search_width(self->search, i);

        gap = fmax(gap, fabs(now[1 + i] - then[1 + i]) / size);
        if ((int)i == watch->variable && self->period == 0)
            gap = fmax(gap, SLOPE_WEIGHT * fabs(then[1 + self->n] / now[1 + self->n] - 1) *
                                watch->swings[i] / size);
    }
    return gap;
}

static gboolean
is_tiny(const Watcher *self, const Watch *watch, guint variable)
{
    return sx_range_magnitude(watch->ranges[variable]) <
           VANISHED / self->limit * 1e-3 * sx_search_width(self->search, variable);
}

/* A population that is too rare to be seen may still be on its way back. */
static gboolean
is_invaded(const Watcher *self, const Watch *watch)
{
    for (guint i = 0; i < self->n_own; i++) {
        if (is_tiny(self, watch, i) && sx_system_is_population(self->search->system, i) &&
            watch->log_peaks[i] > watch->last_log_peaks[i])
            return TRUE;
    }
    return FALSE;
}

static void
settle(const Watcher *self, Watch *watch, SxSettlingKind kind)
{
    const SxModel *model = sx_system_get_model(self->search->system);

    watch->result->kind = kind;
    for (guint i = 0; i < self->n; i++)
        watch->result->absent[i] = is_tiny(self, watch, i) &&
                                   sx_system_is_population(self->search->system, i) &&
                                   !(watch->log_peaks[i] > watch->last_log_peaks[i] - 1e-3 &&
                                     isfinite(watch->log_peaks[i]) && !model->variables[i].source);
}

/* Near a period doubling, every second crossing closes long before each one does. */
static guint
prefer_divisor(const Watcher *self, const Watch *watch, guint count)
{
    for (guint divisor = 1; divisor < count; divisor++) {
        if (count % divisor == 0 &&
            watch->gaps[divisor - 1] < fmin(NEARLY_CLOSED * self->limit, LEAST_DOUBLING))
            return divisor;
    }
    return count;
}

static double
find_slope(const SxStep *step, guint variable, double theta)
{
    const SxPiece *piece = &step->pieces[variable];

    return sx_piece_slope(piece, theta) / (step->t1 - step->t0) *
           (piece->sign ? sx_piece_value(piece, theta) : 1);
}

/* How a crossing has changed over the span that ends @back crossings ago, in units of the swings.
 */
static double
measure_drift(const Watcher *self, const Watch *watch, guint back, guint entry)
{
    const double *now = get_crossing(self, watch, back);
    const double *then = get_crossing(self, watch, back + DRIFT_SPAN);
    double size = entry < self->n
                      ? watch->swings[entry] + VANISHED * sx_search_width(self->search, entry)
                      : fabs(get_crossing(self, watch, 0)[1 + entry]) + G_MINDOUBLE;

    return (now[1 + entry] - then[1 + entry]) / size;
}

/* Totals hold only if the values themselves are extrapolated, which a deep trough does not allow.
 */
static gboolean
can_extrapolate(const Watcher *self, const Watch *watch, gboolean by_logs)
{
    for (guint i = 0; i < self->n_own; i++) {
        if (sx_system_is_population(self->search->system, i) &&
            !(by_logs && sx_system_is_proportional(self->search->system, i)) &&
            !(watch->ranges[i].lo >= SHALLOW * watch->ranges[i].hi))
            return FALSE;
    }
    return TRUE;
}

static void
watch_drift(const Watcher *self, Watch *watch)
{
    double overlap = 0, before = 0, largest = 0;

    for (guint entry = 0; entry <= self->n; entry++) {
        double now = measure_drift(self, watch, 0, entry);
        double then = measure_drift(self, watch, DRIFT_SPAN, entry);

        overlap += now * then;
        before += then * then;
        largest = fmax(largest, fabs(now));
    }

    double ratio = overlap / before, earlier = get_crossing(self, watch, DRIFT_SPAN)[0];
    double factor = fmin(ratio < 1 ? ratio / (1 - ratio) : INFINITY, LONGEST_LEAP / largest);
    gboolean by_logs = !sx_system_get_totals(self->search->system);
    if (fabs(ratio - watch->drift_ratio) < STEADY * fmax(fabs(1 - ratio), 1 / factor) &&
        factor > LEAST_FACTOR && largest > self->limit && earlier > self->longest &&
        can_extrapolate(self, watch, by_logs))
        watch->leap = (SxRecordedPast){NULL,
                                       get_crossing(self, watch, 0)[0],
                                       INFINITY,
                                       1,
                                       .factor = factor,
                                       .earlier = earlier,
                                       .by_logs = by_logs};
    watch->drift_ratio = ratio;
}

static void
add_crossing(const Watcher *self, Watch *watch, const SxStep *step, double theta)
{
    watch->n_crossings++;

    double *crossing = get_crossing(self, watch, 0);
    crossing[0] = sx_step_time(step, theta);
    sx_step_state(step, theta, crossing + 1, NULL);
    crossing[1 + self->n] = self->period > 0 ? 0 : find_slope(step, watch->variable, theta);
    if (watch->may_leap && watch->n_crossings > 2 * DRIFT_SPAN &&
        watch->n_crossings % DRIFT_SPAN == 0)
        watch_drift(self, watch);
    watch->n_summed += watch->n_crossings >= MOST_CROSSINGS + 2;
    for (guint k = 0; k < MOST_CROSSINGS && k + 2 < watch->n_crossings; k++) {
        watch->gaps[k] = measure_gap(self, watch, k + 1);
        watch->gap_sums[k] += watch->n_summed > 0 ? watch->gaps[k] : 0;
        if (!(watch->gaps[k] < self->limit))
            watch->closed_since[k] = INFINITY;
        else
            watch->closed_since[k] = MIN(watch->closed_since[k], crossing[0]);
        if (watch->closed_since[k] <= get_crossing(self, watch, k + 1)[0] &&
            watch->closed_since[k] <= MIN(crossing[0] - self->longest, watch->window_start) &&
            watch->window_start <= get_crossing(self, watch, k + 1)[0] &&
            !is_invaded(self, watch)) {
            watch->result->time = crossing[0];
            watch->result->period =
                crossing[0] - get_crossing(self, watch, prefer_divisor(self, watch, k + 1))[0];
            settle(self, watch, SX_SETTLING_PERIODIC);
            return;
        }
    }
}

static double
height(const SxStep *step, double theta, gpointer data)
{
    const Watch *watch = data;

    return sx_piece_value(&step->pieces[watch->variable], theta) - watch->level;
}

static void
find_crossings(const Watcher *self, Watch *watch, const SxStep *step)
{
    if (watch->variable < 0 || !(step->t1 > step->t0))
        return;
    if (self->period == 0) {
        if (height(step, 0, watch) < 0 && height(step, 1, watch) >= 0)
            add_crossing(self, watch, step, sx_step_find_root(step, height, watch));
        return;
    }

    double turn = floor(step->t1 / self->period);
    if (turn > floor(step->t0 / self->period))
        add_crossing(self, watch, step, (turn * self->period - step->t0) / (step->t1 - step->t0));
}

static gboolean
stays_near(const Watcher *self, const Watch *watch, const SxEquilibrium *equilibrium)
{
    for (guint i = 0; i < self->n_own; i++) {
        double x = equilibrium->state[i], width = sx_search_width(self->search, i);
        double radius = NEAR_EQUILIBRIUM * (x != 0 ? MIN(fabs(x), width) : width);

        if (!(watch->ranges[i].lo > x - radius && watch->ranges[i].hi < x + radius))
            return FALSE;
    }
    return TRUE;
}

static gboolean
is_at_rest(const Watcher *self, const Watch *watch)
{
    gboolean is_still = self->period == 0 && !is_invaded(self, watch);

    for (guint i = 0; i < self->n_own; i++) {
        double swing = watch->ranges[i].hi - watch->ranges[i].lo;

        is_still &= is_tiny(self, watch, i) ||
                    (swing <= watch->swings[i] &&
                     swing <= MAX(AT_REST, self->limit) * sx_range_magnitude(watch->ranges[i]));
    }
    for (guint k = 0; !is_still && self->equilibria && k < self->equilibria->len; k++)
        is_still = sx_equilibrium_is_stable(self->equilibria->pdata[k]) &&
                   stays_near(self, watch, self->equilibria->pdata[k]);
    return is_still;
}

static gboolean
is_irregular(Watch *watch)
{
    double least = INFINITY, before = watch->last_mean_gap;

    if (watch->n_summed < CROSSINGS_TO_JUDGE)
        return FALSE;
    for (guint k = 0; k < MOST_CROSSINGS; k++) {
        least = MIN(least, watch->gap_sums[k] / watch->n_summed);
        watch->gap_sums[k] = 0;
    }
    watch->n_summed = 0;
    watch->last_mean_gap = least;
    return least > IRREGULAR && least > STILL_CLOSING * before;
}

/* The middle of the variable that swings most. It stays while it is good enough, so that the
 * crossings so far still count. */
static void
choose_level(const Watcher *self, Watch *watch)
{
    guint best = 0;

    for (guint i = 0; i < self->n_own; i++) {
        if (watch->swings[i] / sx_search_width(self->search, i) >
            watch->swings[best] / sx_search_width(self->search, best))
            best = i;
    }
    if (watch->variable >= 0) {
        SxRange range = watch->ranges[watch->variable];
        double swing = watch->swings[watch->variable];

        if (self->period > 0 ||
            (fabs(watch->level - (range.lo + range.hi) / 2) < OFF_CENTRE * swing &&
             swing / sx_search_width(self->search, watch->variable) >
                 OFF_CENTRE * watch->swings[best] / sx_search_width(self->search, best)))
            return;
    }
    watch->variable = (int)best;
    watch->level = (watch->ranges[best].lo + watch->ranges[best].hi) / 2;
    watch->n_crossings = watch->n_summed = 0;
    for (guint k = 0; k < MOST_CROSSINGS; k++) {
        watch->closed_since[k] = INFINITY;
        watch->gap_sums[k] = 0;
    }
}

static void
start_window(const Watcher *self, Watch *watch, double time)
{
    watch->window_end = 2 * watch->n_steps + FIRST_WINDOW;
    watch->window_start = time;
    for (guint i = 0; i < self->n; i++) {
        watch->ranges[i] = SX_RANGE_EMPTY;
        watch->last_log_peaks[i] = watch->log_peaks[i];
        watch->log_peaks[i] = -INFINITY;
    }
}

static void
end_window(const Watcher *self, Watch *watch, double time)
{
    if (is_at_rest(self, watch)) {
        settle(self, watch, SX_SETTLING_AT_REST);
        return;
    }
    if (is_irregular(watch) && !is_invaded(self, watch)) {
        settle(self, watch, SX_SETTLING_IRREGULAR);
        return;
    }
    for (guint i = 0; i < self->n; i++)
        watch->swings[i] = watch->ranges[i].hi - watch->ranges[i].lo;
    choose_level(self, watch);
    start_window(self, watch, time);
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    const Watcher *self = data;
    Watch *watch = &self->watches[orbit];

    for (guint i = 0; i < self->n; i++) {
        const SxPiece *piece = &step->pieces[i];
        double value = sx_piece_value(piece, 1);

        if (value >= watch->ranges[i].hi)
            watch->log_peaks[i] = fmax(watch->log_peaks[i], sx_piece_log(piece, 1));
        watch->ranges[i] = sx_range_hull(watch->ranges[i], (SxRange){value, value});
    }
    find_crossings(self, watch, step);
    if (watch->result->kind == SX_SETTLING_UNDECIDED && ++watch->n_steps >= watch->window_end &&
        step->t1 - watch->window_start > 2 * MAX(self->longest, self->period))
        end_window(self, watch, step->t1);
    return watch->result->kind == SX_SETTLING_UNDECIDED && watch->leap.factor == 0;
}

static void
settling_free(gpointer data)
{
    sx_orbit_unref(((SxSettling *)data)->orbit);
    g_free(data);
}

static void
start_watch(const Watcher *self, Watch *watch, SxSettling *result, SxArena *arena)
{
    guint n = self->n;

    *watch = (Watch){
        .result = result,
        .drift_ratio = NAN,
        .ranges = sx_arena_new(arena, SxRange, n),
        .swings = sx_arena_new(arena, double, n),
        .log_peaks = sx_arena_new(arena, double, n),
        .last_log_peaks = sx_arena_new(arena, double, n),
        .variable = -1,
        .crossings = sx_arena_new(arena, double, (MOST_CROSSINGS + 2) * (n + 2)),
        .last_mean_gap = INFINITY,
    };
    for (guint i = 0; i < n; i++)
        watch->log_peaks[i] = -INFINITY;
    for (guint k = 0; k < MOST_CROSSINGS; k++)
        watch->closed_since[k] = INFINITY;
    start_window(self, watch, 0);
}

/* An orbit at rest may take steps so long that its time is up before its window is. */
static void
finish_watch(const Watcher *self, Watch *watch, SxOrbit *orbit)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    gboolean is_still = summary->end == SX_END_TIME && self->period == 0;
    g_autofree double *halfway = g_new(double, self->n);

    sx_orbit_state_at(orbit, summary->time / 2, halfway, NULL);
    for (guint i = 0; i < self->n; i++) {
        double final = summary->variables[i].final;

        is_still &= fabs(final - halfway[i]) <= AT_REST * sx_search_width(self->search, i);
        if (watch->result->kind == SX_SETTLING_UNDECIDED)
            watch->result->absent[i] = sx_system_is_population(self->search->system, i) &&
                                       final < VANISHED * sx_search_width(self->search, i);
    }
    if (is_still && watch->result->kind == SX_SETTLING_UNDECIDED)
        watch->result->kind = SX_SETTLING_AT_REST;
    g_clear_pointer(&watch->result->orbit, sx_orbit_unref);
    watch->result->orbit = sx_orbit_ref(orbit);
}

/* Runs the @launches of the first @count @results. Those that are to leap move to the front, with
 * new launches, and their number is returned. */
static guint
run_round(Watcher *self, SxFlow *flow, SxLaunch *launches, SxSettling **results, guint count,
          gboolean may_leap, SxArena *arena)
{
    guint n_left = 0;

    for (guint k = 0; k < count; k++) {
        start_watch(self, &self->watches[k], results[k], arena);
        self->watches[k].may_leap = may_leap;
        launches[k].duration = self->duration;
    }

    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, launches, count, watch_step, self, self->search->cancellable);
    for (guint k = 0; k < count; k++) {
        Watch *watch = &self->watches[k];

        finish_watch(self, watch, orbits->pdata[k]);
        if (watch->result->kind != SX_SETTLING_UNDECIDED || watch->leap.factor == 0)
            continue;
        watch->leap.orbit = watch->result->orbit;
        launches[n_left] = sx_recorded_past_launch(watch->leap, arena);
        results[n_left++] = watch->result;
    }
    return n_left;
}

GPtrArray *
sx_settling_run(const SxSearch *search, const GPtrArray *equilibria, const SxLaunch *launches,
                guint count)
{
    const SxModel *model = sx_system_get_model(search->system);
    double tolerance = search->quick ? QUICK_TOLERANCE : TOLERANCE;
    g_auto(SxArena) arena = {0};
    Watcher self = {search,
                    equilibria,
                    model->n_variables,
                    model->n_variables - model->n_delayed,
                    sx_system_is_autonomous(search->system) ? 0 : model->period,
                    .duration = sx_stability_max_time(search, equilibria),
                    .limit = CLOSED * tolerance,
                    .watches = sx_arena_new(&arena, Watch, count)};
    SxLaunch *own = sx_arena_new(&arena, SxLaunch, count);
    SxSettling **unsettled = sx_arena_new(&arena, SxSettling *, count);
    GPtrArray *results = g_ptr_array_new_with_free_func(settling_free);

    for (guint k = 0; k < model->n_delayed; k++)
        self.longest = fmax(self.longest, sx_system_get_delays(search->system)[k]);
    for (guint k = 0; k < count; k++) {
        own[k] = launches[k];
        unsettled[k] = g_malloc0(sizeof(SxSettling) + self.n * sizeof(gboolean));
        g_ptr_array_add(results, unsettled[k]);
    }

    guint steps = (guint)((search->quick ? QUICK_STEPS : STEPS) / sqrt(self.n));
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, (SxFlowOptions){tolerance, steps});
    for (guint round = 0; count > 0; round++)
        count = run_round(&self, flow, own, unsettled, count, round < MOST_LEAPS, &arena);
    return results;
}
