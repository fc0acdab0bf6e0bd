/* The growth of ln x is averaged over many paths of the other variables, in windows of time that
 * double. The deviations of the environment's waiting times from their means serve as control
 * variates, which saves most of the work. It ends when two windows agree and their mean is precise
 * enough. It can miss a drift that is slower than every rate of the model suggests, and it knows
 * only the attractors that the start leads to. */
#include "analysis/noise/invasion.h"

#include "analysis/maps/map-invasion.h"
#include "base/parallel.h"
#include "integrate/noise/random.h"
#include "integrate/noise/simulator.h"
#include "model/structure/groups.h"
#include "numerics/root.h"
#include "numerics/statistics.h"

#include <glib/gi18n.h>

/* The error that is aimed at, as a share of the exponent or of the slowest rate, or of the range
 * that the exponent sweeps. */
#define ERROR_GOAL 0.0015
#define ERROR_GOAL_OF_RANGE 5e-4
#define SIGNIFICANT 3 /* errors */
#define DEFAULT_EFFORT 2e8

/* Their number is fixed, so that the result does not depend on the cores. */
#define N_GROUPS 2
#define LANES 64

/* The first window, in units of the slowest time scale, and the largest ratio of time scales that
 * is allowed for. */
#define FIRST_WINDOW 8
#define WIDEST_TIME_SCALES 1e4
#define TIME_SCALE_PROBES 16
#define PROBED_OCTAVES 3 /* from twice the start downwards */

#define MOST_WINDOWS 24
#define SAMPLES_A_WINDOW 8
#define FEWEST_POINTS 4 /* in a smooth mean */
#define MOST_POINTS 256
#define MOST_CONTROLS 12

typedef struct {
    double time;
    double log;
    double controls[MOST_CONTROLS];
} PathState;

typedef struct {
    SxSimulator *simulator;
    SxEvaluator *rates;
    double *state;
    SxRange swept;                          /* by the growth rate */
    SxSample samples[SAMPLES_A_WINDOW + 1]; /* times and mean logarithms, from the window's start */

    PathState ends[3][LANES]; /* at the ends of the last three windows, the latest first */
} Group;

typedef struct {
    const SxSearch *search;
    guint n;        /* the variables of the paths */
    guint variable; /* the one that holds the logarithm */
    guint n_groups;
    guint lanes;
    guint n_controls;
    Group groups[N_GROUPS];
    double slowest_rate;
    double from; /* of the window at hand */
    double to;
} Estimator;

/* The slowest of the model's rates. Those are the environment's rates of change and each variable's
 * rate of return, alone or through another variable, each at its largest over a few states near the
 * start. */
static double
find_slowest_rate(SxSystem *paths, const double *start, guint rare)
{
    const SxModel *model = sx_system_get_model(paths);
    const SxStudy *study = sx_system_get_study(paths);
    guint n = model->n_variables;
    guint dimension = sx_system_get_dimension(paths);
    g_autoptr(SxEvaluator) jacobian = sx_evaluator_new(paths, SX_FORMULA_JACOBIAN, 1);
    g_autoptr(SxEvaluator) events = sx_evaluator_new(paths, SX_FORMULA_EVENTS, 1);
    g_autofree double *state = g_new0(double, dimension);
    g_autofree double *matrix = g_new(double, dimension *dimension);
    g_autofree double *outputs = g_new(double, sx_evaluator_n_outputs(events));
    g_autofree double *rates = g_new0(double, n + model->n_transitions);
    SxRange range = {INFINITY, 0};

    for (guint probe = 0; probe < TIME_SCALE_PROBES; probe++) {
        double time = study->time * probe / TIME_SCALE_PROBES;

        for (guint i = 0; i < n; i++)
            state[i] =
                start[i] * exp2(1 - PROBED_OCTAVES * sx_random_uniform(sx_random_branch(probe, i)));
        state[n] = probe % MAX(model->n_states, 1);
        sx_evaluator_at(jacobian, time, state, matrix);
        sx_evaluator_at(events, time, state, outputs);
        for (guint i = 0; i < n; i++) {
            for (guint j = 0; j < n && i != rare; j++)
                rates[i] = fmax(rates[i],
                                sqrt(fabs(matrix[i * dimension + j] * matrix[j * dimension + i])));
        }
        for (guint k = 0; k < model->n_transitions; k++)
            rates[n + k] = fmax(rates[n + k], outputs[n + model->n_jumps + k]);
    }
    for (guint k = 0; k < n + model->n_transitions; k++) {
        if (rates[k] > 0 && isfinite(rates[k]))
            range = (SxRange){fmin(range.lo, rates[k]), fmax(range.hi, rates[k])};
    }
    return range.hi > 0 ? fmax(range.lo, range.hi / WIDEST_TIME_SCALES)
                        : FIRST_WINDOW / fmax(fabs(study->time), G_MINFLOAT);
}

static void
sample_path(const Estimator *self, Group *group, guint lane)
{
    guint n = self->n;
    PathState *path = &group->ends[0][lane];

    sx_simulator_get_state(group->simulator, lane, group->state);
    group->state[n] = sx_simulator_get_environment(group->simulator, lane);
    *path =
        (PathState){sx_simulator_get_time(group->simulator, lane), group->state[self->variable]};
    for (guint state = 0; state < self->n_controls; state++)
        path->controls[state] = sx_simulator_get_wait_excess(group->simulator, lane, state);

    double *rates = group->state + n + 2;
    sx_evaluator_at(group->rates, path->time, group->state, rates);
    group->swept.lo = fmin(group->swept.lo, rates[self->variable]);
    group->swept.hi = fmax(group->swept.hi, rates[self->variable]);
}

/* Without noise there is one path, and a sample is a smoothly weighted mean of it from the present
 * time @to then. That cancels most of any oscillation (a weighted Birkhoff average). */
static SxSample
sample_smoothly(const Estimator *self, Group *group, double to)
{
    PathState *path = group->ends[0];
    double from = sx_simulator_get_time(group->simulator, 0);
    guint count = (guint)fmin(FEWEST_POINTS + (to - from) * self->slowest_rate, MOST_POINTS);
    SxSample mean = {0};

    for (guint k = 1; k <= count; k++) {
        double share = (double)k / count, weight = (1 - cos(2 * G_PI * share)) / count;

        sx_simulator_advance(group->simulator, from + share * (to - from),
                             self->search->cancellable);
        sample_path(self, group, 0);
        mean.at += weight * path->time;
        mean.value += weight * path->log;
    }
    path->time = mean.at;
    path->log = mean.value;
    return mean;
}

static SxSample
sample_paths(const Estimator *self, Group *group, double time)
{
    sx_simulator_advance(group->simulator, time, self->search->cancellable);

    SxSample mean = {sx_simulator_get_time(group->simulator, 0), 0};
    for (guint lane = 0; lane < self->lanes; lane++) {
        sample_path(self, group, lane);
        mean.value += group->ends[0][lane].log / self->lanes;
    }
    return mean;
}

static void
run_window(guint index, gpointer data)
{
    Estimator *self = data;
    Group *group = &self->groups[index];

    memmove(group->ends[1], group->ends[0], 2 * sizeof group->ends[0]);
    group->swept = SX_RANGE_EMPTY;
    group->samples[0] = group->samples[SAMPLES_A_WINDOW];
    for (guint k = 1; k <= SAMPLES_A_WINDOW; k++) {
        /* The samples are unevenly spaced, so that they cannot fall in phase with a cycle. */
        double share = sqrt((double)k / SAMPLES_A_WINDOW);

        group->samples[k] = (self->lanes == 1 ? sample_smoothly : sample_paths)(
            self, group, self->from + (self->to - self->from) * share);
    }
}

/* A cycle or a season moves all paths alike, so their spread does not reveal the error from an
 * incomplete period. The deviation of the mean logarithm from a straight line does. */
static double
find_oscillation(const Estimator *self)
{
    double most = 0;

    for (guint k = 1; k < SAMPLES_A_WINDOW; k++) {
        double sum = 0;

        for (guint j = 0; j < self->n_groups; j++) {
            const SxSample *first = self->groups[j].samples;
            const SxSample *last = first + SAMPLES_A_WINDOW;
            double share = (first[k].at - first->at) / (last->at - first->at);

            sum += first[k].value - first->value - share * (last->value - first->value);
        }
        most = fmax(most, fabs(sum) / self->n_groups);
    }
    return most / (self->to - self->from / 2);
}

/* The estimates from the last two windows. */
typedef struct {
    SxEstimate rate;
    SxEstimate drift; /* from the first of them to the second */
    double goal;
    double effort;
} Reading;

/* The growth in the last window and in the one before, with these weights. */
static SxEstimate
estimate(const Estimator *self, double last, double before, guint n_controls)
{
    double values[N_GROUPS * LANES];
    double controls[N_GROUPS * LANES * MOST_CONTROLS];
    guint count = self->n_groups * self->lanes;

    for (guint k = 0; k < count; k++) {
        const Group *group = &self->groups[k / self->lanes];
        const PathState *c = &group->ends[0][k % self->lanes];
        const PathState *b = &group->ends[1][k % self->lanes];
        const PathState *a = &group->ends[2][k % self->lanes];
        double late = last / (c->time - b->time);
        double early = before / (b->time - a->time);

        values[k] = late * (c->log - b->log) + early * (b->log - a->log);
        for (guint j = 0; j < n_controls; j++)
            controls[k * n_controls + j] = late * (c->controls[j] - b->controls[j]) +
                                           early * (b->controls[j] - a->controls[j]);
    }

    SxEstimate mean = sx_controlled_mean(values, controls, count, n_controls);
    return (SxEstimate){mean.value, fmax(mean.error, 0)};
}

/* The reason for which some path has ended, or SX_END_TIME. */
static SxEnd
find_end(const Estimator *self)
{
    for (guint k = 0; k < self->n_groups * self->lanes; k++) {
        SxEnd end = sx_simulator_get_end(self->groups[k / self->lanes].simulator, k % self->lanes);

        if (end != SX_END_TIME)
            return end;
    }
    return SX_END_TIME;
}

static Reading
take_reading(const Estimator *self)
{
    Reading reading = {estimate(self, 2. / 3, 1. / 3, self->n_controls),
                       estimate(self, 1, -1, self->n_controls)};
    double chance = 2 * estimate(self, 2. / 3, 1. / 3, 0).error;

    reading.goal = ERROR_GOAL * fmax(fabs(reading.rate.value), self->slowest_rate);
    for (const Group *group = self->groups; group < self->groups + self->n_groups; group++) {
        reading.goal =
            fmax(reading.goal, ERROR_GOAL_OF_RANGE * (group->swept.hi - group->swept.lo));
        reading.effort += sx_simulator_get_effort(group->simulator);
    }
    reading.rate.error = hypot(reading.rate.error, fmax(find_oscillation(self) - chance, 0));
    return reading;
}

/* The drift that chance does not explain. */
static double
find_bias(const Reading *reading)
{
    return fmax(fabs(reading->drift.value) - SIGNIFICANT * reading->drift.error, 0);
}

static SxInvasionOutcome
find_outcome(double rate, double error)
{
    if (!isfinite(rate))
        return SX_INVASION_UNDEFINED;
    if (fabs(rate) <= SIGNIFICANT * error)
        return SX_INVASION_TOO_CLOSE;
    return rate > 0 ? SX_INVASION_INVADES : SX_INVASION_DIES_OUT;
}

/* A bias counts until it has been small twice in a row, since that of a cycle can vanish by
 * chance. */
static SxInvasion
refine(Estimator *self, double first_window, double tolerance, double effort)
{
    SxInvasion result = {self->variable, NAN, NAN};
    double last_bias = INFINITY;

    for (guint window = 0; window < MOST_WINDOWS && !result.refined; window++) {
        self->from = self->to;
        self->to = ldexp(first_window, (int)window);
        sx_parallel_run(self->n_groups, self->search->threads, run_window, self);

        SxEnd end = find_end(self);
        if (end == SX_END_TOO_LONG)
            break;
        if (end != SX_END_TIME)
            return (SxInvasion){self->variable, NAN, NAN, .refined = TRUE};
        if (window == 0)
            continue;

        Reading reading = take_reading(self);
        double bias = find_bias(&reading);
        result.rate = reading.rate.value;
        result.error = hypot(reading.rate.error, bias) +
                       tolerance * fmax(fabs(result.rate), 1e-3 * self->slowest_rate);
        result.refined = reading.rate.error < reading.goal && last_bias < reading.goal / 4 &&
                         bias <= MAX(MIN(last_bias, reading.goal / 16), tolerance * reading.goal);
        last_bias = bias;
        if (2 * reading.effort > effort)
            break;
    }
    return result;
}

static SxInvasion
invade(const SxSearch *search, const double *start, const GArray *group, double effort)
{
    const SxModel *model = sx_system_get_model(search->system);
    gboolean noisy = sx_model_is_noisy(model);
    const guint *members = (const guint *)group->data;
    SxSystem *paths = group->len > 1
                          ? sx_system_for_group_invasion(search->system, members, group->len)
                          : sx_system_for_invasion(search->system, *members);
    guint n = sx_system_get_model(paths)->n_variables, variable = group->len > 1 ? n - 1 : *members;
    g_autofree double *state = memcpy(g_new0(double, n), start, model->n_variables * sizeof *start);
    Estimator self = {search,
                      n,
                      variable,
                      noisy ? N_GROUPS : 1,
                      noisy ? LANES : 1,
                      MIN(model->n_states, MOST_CONTROLS)};

    for (guint k = 0; k < group->len; k++)
        state[members[k]] = 1.0 / group->len;
    state[variable] = 0;
    self.slowest_rate = find_slowest_rate(paths, state, variable);

    double first_window = fmax(FIRST_WINDOW / self.slowest_rate, model->period);
    g_autoptr(SxProcess) process =
        sx_process_new(paths, (SxFlowOptions){noisy ? 0 : SX_DEFAULT_TOLERANCE}, 8 * first_window);
    g_auto(SxArena) arena = {0};

    for (guint k = 0; k < self.n_groups; k++) {
        SxLaunch launches[LANES];

        for (guint lane = 0; lane < self.lanes; lane++)
            launches[lane] =
                (SxLaunch){state, 0, ldexp(first_window, MOST_WINDOWS), k * LANES + lane};
        self.groups[k].simulator =
            sx_arena_own(&arena, sx_simulator_new(process, self.lanes), sx_simulator_free);
        self.groups[k].rates =
            sx_arena_own(&arena, sx_evaluator_new(paths, SX_FORMULA_RATES, 1), sx_evaluator_free);
        self.groups[k].state = sx_arena_new(&arena, double, 2 * (n + 2));
        sx_simulator_launch(self.groups[k].simulator, launches, self.lanes);
    }

    SxInvasion result = refine(&self, first_window, process->tolerance, effort);
    result.outcome = find_outcome(result.rate, result.error);
    return result;
}

static SxInvasion
invade_by_steps(const SxSearch *search, const double *start, const GArray *group, double effort)
{
    SxEstimate rate = sx_map_invasion_measure(search, start, group, effort);

    return (SxInvasion){0, rate.value, rate.error + SX_DEFAULT_TOLERANCE,
                        find_outcome(rate.value, rate.error + SX_DEFAULT_TOLERANCE), TRUE};
}

typedef struct {
    const SxSearch *search;
    const double *start;
    const GPtrArray *groups;
    double effort; /* for each */
    SxInvasion *results;
} Invasions;

static void
invade_with_group(guint index, gpointer data)
{
    const Invasions *self = data;
    gboolean is_map = sx_system_get_model(self->search->system)->is_map;

    self->results[index] = (is_map ? invade_by_steps : invade)(
        self->search, self->start, self->groups->pdata[index], self->effort);
}

static int
compare_invasions(gconstpointer a, gconstpointer b)
{
    return (int)((const SxInvasion *)a)->variable - (int)((const SxInvasion *)b)->variable;
}

GArray *
sx_invasion_find(const SxSearch *search, const double *start, double effort)
{
    const SxModel *model = sx_system_get_model(search->system);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(SxInvasion));
    g_autoptr(GPtrArray) groups = sx_groups_find(search->system);
    g_autofree SxInvasion *results = g_new0(SxInvasion, groups->len);

    sx_parallel_run(groups->len, search->threads, invade_with_group,
                    &(Invasions){search, start, groups,
                                 effort > 0 ? effort / groups->len : DEFAULT_EFFORT, results});
    if (sx_search_is_cancelled(search))
        return NULL;
    for (guint k = 0; k < groups->len; k++) {
        const GArray *group = groups->pdata[k];
        SxInvasion invasion = results[k];

        invasion.leader = g_array_index(group, guint, 0);
        for (guint j = 0; j < group->len; j++) {
            invasion.variable = g_array_index(group, guint, j);
            if (!model->variables[invasion.variable].source)
                g_array_append_val(found, invasion);
        }
    }
    g_array_sort(found, compare_invasions);
    return g_steal_pointer(&found);
}

static const struct {
    const char *name;
    const char *phrase;
} outcomes[] = {
    [SX_INVASION_INVADES] = {"invades", N_("invades")},
    [SX_INVASION_DIES_OUT] = {"dies-out", N_("dies out")},
    [SX_INVASION_TOO_CLOSE] = {"too-close", N_("is too close to call")},
    [SX_INVASION_UNDEFINED] = {"undefined", N_("has no invasion rate")},
};

const char *
sx_invasion_outcome_name(SxInvasionOutcome outcome)
{
    return outcomes[outcome].name;
}

const char *
sx_invasion_outcome_describe(SxInvasionOutcome outcome)
{
    return _(outcomes[outcome].phrase);
}
