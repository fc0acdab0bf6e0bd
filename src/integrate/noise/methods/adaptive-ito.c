/* The default method for Itô equations. Each lane has its own time and its own step, which follows
 * its error and ends where a switch, a reset, a threshold or a jump is due.
 *
 * A step is chosen from the steps before it, and is refused for its own error only if that is far
 * too large: a choice that depends on the step's own noise would bias the result. Steps are powers
 * of two, and end on their own multiples, where the Brownian motions are cheapest to find. */
#include "integrate/noise/brownian/brownian-tree.h"
#include "integrate/noise/ito/ito-error.h"
#include "integrate/noise/ito/ito-step.h"
#include "integrate/noise/ito/surface-locator.h"
#include "integrate/noise/simulator-private.h"
#include "model/structure/pulses.h"

/* Of the longest step. */
#define FIRST_STEP (1. / 16)

/* A trial is refused beyond these excesses, and the next is shorter by a factor within these. */
#define MOST_STEADY_EXCESS 2
#define MOST_CHANCE_EXCESS 30
#define LEAST_SHORTENING 2
#define MOST_SHORTENING 16

/* The weight of the latest step in the mean that chooses the next. */
#define SMOOTHING (1. / 8)

/* Where the equations jump, the error falls too slowly with the step to meet its bound. It may
 * shorten the wanted step to this share of the longest at most, and a step far below the wanted one
 * is ignored. */
#define SHORTEST_AT_A_SWITCH (1. / 16)
#define LEAST_WEIGHT_AT_A_SWITCH (1. / 64)

/* A step that is aimed at a jump ends within this share of itself after the predicted time. The
 * jump is due if no more than that share of the step is left on the clock. */
#define JUMP_PRECISION 0x1p-7

/* A path ends after so many steps in a row that are too long though they are a single tick. */
#define MOST_FORCED_STEPS 64

/* The share of itself by which a variable that blows up or plunges changes in such a step. */
#define RUNAWAY 1e-3

typedef struct {
    SxSchedule schedule;
    SxRow end;       /* of the trial, as in the schedule */
    SxRow frequency; /* the inverse of the step that the errors so far would allow */
    SxRow horizon;   /* up to which no pulse can be stepped over */
    SxRow accepted;
    SxRow weights; /* the share of the wanted step that was taken */
    SxRow forced;  /* how many such steps in a row */
    SxSurfaceFlags no_crossings;

    SxSimulator *simulator;
    SxPathBatch *paths;
    SxItoStep *step;
    SxItoError *error;
    SxSurfaceLocator *locator; /* NULL without surfaces */
    SxPulses *pulses;          /* NULL if there can be none */
    SxBrownianTree *tree;
    SxRow *motions[2]; /* for each source, at the start and at the end of the trial */
    double duration;   /* rounded up to a tick */

    /* The ends of the step that last passed a target: the variables, the environment, the time. */
    SxRow *passed[2];

    /* Of the call at hand. */
    const SxExcess *excess;
    const SxSurfaceFlags *crossings;
    gboolean any;
} AdaptiveIto;

static gpointer
create(SxSimulator *simulator)
{
    SxArena *arena = &simulator->arena;
    SxPathBatch *paths = &simulator->paths;
    AdaptiveIto *self = sx_arena_new_aligned(arena, AdaptiveIto, 1);
    guint n_sources = paths->model->n_sources;

    self->paths = paths;
    self->simulator = simulator;
    self->step = sx_ito_step_new(paths);
    self->error = sx_ito_error_new(self->step);
    self->locator = sx_surface_locator_new(self->step, &self->schedule);
    self->pulses = sx_arena_own(arena, sx_pulses_new(paths->process->system), sx_pulses_free);
    self->tree = sx_brownian_tree_new(arena, n_sources, paths->capacity);
    self->motions[0] = sx_arena_new_aligned(arena, SxRow, n_sources);
    self->motions[1] = sx_arena_new_aligned(arena, SxRow, n_sources);
    self->passed[0] = sx_arena_new_aligned(arena, SxRow, paths->n + 2);
    self->passed[1] = sx_arena_new_aligned(arena, SxRow, paths->n + 2);
    return self;
}

static void
reset(gpointer data, const guint64 *streams)
{
    AdaptiveIto *self = data;
    const SxPathBatch *paths = self->paths;
    SxSchedule *schedule = &self->schedule;
    double longest = paths->process->method.step;
    double latest = MAX(MAX(fabs(paths->start_time), fabs(paths->end_time)), longest);

    schedule->tick = ldexp(1, ilogb(latest) + 2 - SX_BROWNIAN_TREE_DEPTH);
    self->duration = ceil((paths->end_time - paths->start_time) / schedule->tick) * schedule->tick;
    for (guint lane = 0; lane < SX_LANES; lane++) {
        schedule->time[lane] = self->forced[lane] = 0;
        schedule->stop[lane] = schedule->limit[lane] = INFINITY;
        self->horizon[lane] = self->pulses ? 0 : self->duration;
        self->frequency[lane] = 1 / (FIRST_STEP * longest);
    }
    memset(self->motions[0], 0, paths->model->n_sources * sizeof(SxRow));
    sx_brownian_tree_start(self->tree, schedule->tick, streams, paths->count);
    sx_ito_error_start(self->error);
    if (self->locator)
        sx_surface_locator_start(self->locator);
}

SX_KERNEL double
next_multiple(double time, double size)
{
    return (floor(time / size) + 1) * size;
}

static void
look_for_pulses(AdaptiveIto *self)
{
    const SxPathBatch *paths = self->paths;
    double tick = self->schedule.tick;

    for (guint lane = 0; lane < paths->count; lane++) {
        double time = self->schedule.time[lane];

        if (time < self->horizon[lane] || time == self->duration)
            continue;

        double limit = sx_pulses_limit(self->pulses, paths->time[lane], paths->end_time);
        double horizon = ceil((limit - paths->start_time) / tick) * tick;
        self->horizon[lane] = MIN(MAX(horizon, time + tick), self->duration);
    }
}

SX_KERNEL void
aim_at_jumps(AdaptiveIto *self, guint count)
{
    const SxComponent clock = self->step->components[self->paths->n];
    const double *time = self->schedule.time;
    double tick = self->schedule.tick;

    SX_EACH_LANE (lane, count) {
        double rate = -clock.drift.at[SX_ITO_START][lane], end = self->end[lane];
        double wait = sx_larger(clock.from[lane], 0) / rate;
        double grain = sx_larger(sx_round_down_to_power(JUMP_PRECISION * wait), tick);
        double due = next_multiple(time[lane] + wait, grain);

        self->end[lane] = sx_lane_choose((rate > 0) & (due < end), due, end);
    }
}

SX_KERNEL void
plan(AdaptiveIto *self, guint count)
{
    SxPathBatch *paths = self->paths;
    SxSchedule *schedule = &self->schedule;
    double *length = self->step->length, *end_time = self->step->end_time;
    double longest = paths->process->method.step, tick = schedule->tick;
    double start = paths->start_time, finish = paths->end_time;
    double duration = self->duration, target = self->simulator->target;
    const double *now = paths->time, *running = paths->running;
    double *effort = paths->effort;
    double n_going = 0;

    SX_EACH_LANE (lane, count) {
        double allowed = sx_round_down_to_power(1 / self->frequency[lane]);
        double wanted = sx_larger(sx_smaller(allowed, longest), tick);
        double limit = sx_larger(sx_round_down_to_power(schedule->limit[lane]), tick);
        double even = next_multiple(schedule->time[lane], sx_smaller(wanted, limit));
        double stop = schedule->stop[lane];

        schedule->wanted[lane] = wanted;
        self->end[lane] = sx_smaller(stop < INFINITY ? stop : even, self->horizon[lane]);
    }
    if (self->simulator->jumps)
        aim_at_jumps(self, count);
#pragma omp simd reduction(+ : n_going)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        double goes = sx_lane_choose(now[lane] < target, running[lane], 0);
        double time = schedule->time[lane], end = sx_lane_choose(goes != 0, self->end[lane], time);

        self->end[lane] = end;
        length[lane] = end - time;
        end_time[lane] = sx_lane_choose(end < duration, start + end, finish);
        schedule->stop[lane] = sx_lane_choose(goes != 0, INFINITY, schedule->stop[lane]);
        effort[lane] += goes;
        n_going += goes;
    }
    self->any = n_going > 0;
}

SX_DEFINE_KERNEL_VARIANTS(plan, AdaptiveIto *);

SX_KERNEL void
find_increments(AdaptiveIto *self, guint count)
{
    sx_brownian_tree_get(self->tree, self->end, self->paths->count, self->motions[1]);
    for (guint j = 0; j < self->paths->model->n_sources; j++) {
        double *increments = self->step->increments + j * self->step->stride;
        const double *from = self->motions[0][j], *to = self->motions[1][j];

        SX_EACH_LANE (lane, count)
            increments[lane] = to[lane] - from[lane];
    }
}

SX_DEFINE_KERNEL_VARIANTS(find_increments, AdaptiveIto *);

/* Accepts or refuses each trial. Sets `any` if one is too long though it is a single tick. */
SX_KERNEL void
decide(AdaptiveIto *self, double *counts, double *fails, guint count)
{
    const SxExcess *excess = self->excess;
    const SxSurfaceFlags *crossings = self->crossings;
    const double *length = self->step->length;
    double tick = self->schedule.tick;
    gint64 any = 0;

#pragma omp simd reduction(| : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        double h = length[lane], limit = self->schedule.limit[lane];
        double tried = h > 0 ? 1 : 0, longer = h > tick ? 1 : 0;
        double invalid = sx_smaller(excess->invalid[lane], tried);
        double worst = sx_larger(excess->steady[lane] * (1. / MOST_STEADY_EXCESS),
                                 excess->chance[lane] * (1. / MOST_CHANCE_EXCESS));
        double smooth = crossings->switched[lane] == 0 ? 1 : 0;

        counts[lane] = (tried - invalid) * (1 - crossings->refused[lane]);
        fails[lane] = counts[lane] * (worst > 1 ? smooth : 0);
        self->accepted[lane] = counts[lane] * (1 - fails[lane] * longer);
        self->schedule.limit[lane] = sx_lane_choose(invalid != 0, h / 2, limit);
        any |= (1 - longer) * (invalid + fails[lane]) != 0;
    }
    self->any = any != 0;
}

/* A step that was cut short counts for less in the choice of the next. */
SX_KERNEL void
control_steps(AdaptiveIto *self, guint count)
{
    const SxExcess *excess = self->excess;
    const double *length = self->step->length, *switched = self->crossings->switched;
    double least = 0.5 / self->paths->process->method.step, most = 1 / self->schedule.tick;
    double most_at_a_switch = 2 * least / SHORTEST_AT_A_SWITCH;
    SxRow counts, fails;

    decide(self, counts, fails, count);
    SX_EACH_LANE (lane, count) {
        double h = length[lane], inverse = 1 / self->schedule.wanted[lane];
        double old = self->frequency[lane], weight = sx_smaller(h * inverse, 1);
        double steady = excess->steady[lane], worst = sx_larger(steady, excess->chance[lane]);
        double mean = old + SMOOTHING * (worst * inverse - weight * old);
        double learnt = sx_larger(sx_larger(mean, steady * inverse), least);
        double cap = sx_larger(old, weight < LEAST_WEIGHT_AT_A_SWITCH ? 0 : most_at_a_switch);
        double shortening = sx_smaller(sx_larger(worst, LEAST_SHORTENING), MOST_SHORTENING);

        learnt = sx_lane_choose(switched[lane] != 0, sx_smaller(learnt, cap), learnt);
        learnt = sx_lane_choose(fails[lane] != 0, sx_larger(shortening / h, old), learnt);
        self->frequency[lane] = sx_lane_choose(counts[lane] != 0, sx_smaller(learnt, most), old);
        self->weights[lane] = self->accepted[lane] * weight;
        self->forced[lane] +=
            self->accepted[lane] * (fails[lane] * (self->forced[lane] + 1) - self->forced[lane]);
    }
}

SX_DEFINE_KERNEL_VARIANTS(control_steps, AdaptiveIto *);

/* The share of itself by which the drift at the start would change a variable in the trial. */
static double
find_growth(const AdaptiveIto *self, guint variable, guint lane)
{
    const SxComponent *component = &self->step->components[variable];
    double change = self->step->length[lane] * component->drift.at[SX_ITO_START][lane];

    if (!sx_component_moves(component, lane) || component->from[lane] == 0)
        return 0;
    return component->by_log ? change : change / component->from[lane];
}

/* Whether the drift reverses within the step, as it does across a pole. */
static gboolean
turns_round(const AdaptiveIto *self, guint variable, guint lane)
{
    const double *const *drift = self->step->components[variable].drift.at;
    gboolean turns = FALSE;

    for (SxItoStage stage = SX_ITO_MIDDLE; stage < SX_N_ITO_STAGES; stage++)
        turns |= drift[stage][lane] * drift[SX_ITO_START][lane] < 0;
    return turns && fabs(find_growth(self, variable, lane)) > 0;
}

/* For a lane whose step cannot be made short enough. A population that falls ever faster, as when
 * its drift is −√x, has reached 0. */
static void
handle_collapse(AdaptiveIto *self, guint lane)
{
    SxPathBatch *paths = self->paths;
    gboolean invalid = self->excess->invalid[lane] != 0, grows = FALSE, turns = FALSE;

    for (guint i = 0; i < paths->n; i++) {
        double growth = find_growth(self, i, lane);

        if (self->step->components[i].by_log && growth < -RUNAWAY) {
            sx_path_batch_extinguish(paths, lane, i);
            self->accepted[lane] = self->weights[lane] = 0;
            return;
        }
        grows |= (growth > RUNAWAY && self->schedule.time[lane] > 0) ||
                 fabs(paths->x[i][lane]) > sqrt(SX_ESCAPE_LIMIT);
        turns |= turns_round(self, i, lane);
    }
    if (!invalid && !turns && self->forced[lane] < MOST_FORCED_STEPS)
        return;
    self->accepted[lane] = self->weights[lane] = 0;
    sx_path_batch_end(paths, lane,
                      grows && !turns ? SX_END_ESCAPED
                      : invalid       ? SX_END_UNDEFINED
                                      : SX_END_SINGULAR);
}

static void
handle_collapses(AdaptiveIto *self)
{
    for (guint lane = 0; lane < self->paths->count; lane++) {
        double length = self->step->length[lane];

        if (length > 0 && length <= self->schedule.tick &&
            (self->excess->invalid[lane] != 0 || self->accepted[lane] * self->forced[lane] > 0))
            handle_collapse(self, lane);
    }
}

SX_KERNEL void
move_on(AdaptiveIto *self, guint count)
{
    SxSchedule *schedule = &self->schedule;
    const double *accepted = self->accepted;

    SX_EACH_LANE (lane, count) {
        schedule->time[lane] =
            sx_lane_choose(accepted[lane] != 0, self->end[lane], schedule->time[lane]);
        schedule->limit[lane] *= 1 + accepted[lane];
    }
    for (guint j = 0; j < self->paths->model->n_sources; j++) {
        double *from = self->motions[0][j];
        const double *to = self->motions[1][j];

        SX_EACH_LANE (lane, count)
            from[lane] = sx_lane_choose(accepted[lane] != 0, to[lane], from[lane]);
    }
}

SX_DEFINE_KERNEL_VARIANTS(move_on, AdaptiveIto *);

/* What is left on a clock, whether positive or negative, is added to the next wait. */
static void
fire_jumps(AdaptiveIto *self, SxPathRecorder *recorder)
{
    SxPathBatch *paths = self->paths;
    const SxComponent *clock = &self->step->components[paths->n];
    SxRow due = {0}, left;
    gboolean any = FALSE;

    sx_jumps_evaluate(self->simulator->jumps);
    for (guint lane = 0; lane < paths->count; lane++) {
        left[lane] = clock->from[lane];
        due[lane] =
            self->accepted[lane] != 0 && left[lane] <= -JUMP_PRECISION * clock->change[lane];
        any |= due[lane] != 0;
    }
    if (!any)
        return;
    sx_path_recorder_update(recorder);
    sx_jumps_fire(self->simulator->jumps, due);
    for (guint lane = 0; lane < paths->count; lane++)
        clock->from[lane] += due[lane] * left[lane];
    sx_path_triggers_fire(self->simulator->triggers, recorder);
    paths->disturbed = TRUE;
}

static void
keep_passing_steps(AdaptiveIto *self)
{
    const SxPathBatch *paths = self->paths;
    guint n = paths->n;

    for (guint lane = 0; lane < paths->count; lane++) {
        if (!(self->step->end_time[lane] > self->simulator->target) || self->accepted[lane] == 0)
            continue;
        for (guint i = 0; i < n; i++) {
            double scale = paths->depth[i][lane] > 0 ? exp(-paths->depth[i][lane]) : 1;

            self->passed[0][i][lane] = scale * self->step->components[i].from[lane];
            self->passed[1][i][lane] = scale * self->step->components[i].to[lane];
        }
        self->passed[0][n][lane] = sx_path_batch_environment(paths)[lane];
        self->passed[0][n + 1][lane] = paths->time[lane];
        self->passed[1][n + 1][lane] = self->step->end_time[lane];
    }
}

/* On a straight line between the ends of the step. */
static guint
interpolate(gconstpointer data, guint lane, double time, double *state)
{
    const AdaptiveIto *self = data;
    SxRow *from = self->passed[0], *to = self->passed[1];
    guint n = self->paths->n;
    double share = (time - from[n + 1][lane]) / (to[n + 1][lane] - from[n + 1][lane]);

    for (guint i = 0; i < n; i++)
        state[i] = from[i][lane] + share * (to[i][lane] - from[i][lane]);
    return (guint)from[n][lane];
}

static void
accept_step(AdaptiveIto *self, SxPathRecorder *recorder)
{
    SxPathBatch *paths = self->paths;

    if (self->simulator->target < paths->end_time)
        keep_passing_steps(self);
    sx_ito_error_remember(self->error, self->weights);
    if (self->locator)
        sx_surface_locator_remember(self->locator, self->accepted);
    sx_ito_step_accept(self->step, self->accepted);
    move_on_for[paths->vectors](self, paths->count);
    sx_path_batch_check(paths);
    if (sx_path_triggers_fire(self->simulator->triggers, recorder) && self->locator &&
        sx_surface_locator_rebound(self->locator))
        sx_path_triggers_arm(self->simulator->triggers);
    if (self->simulator->jumps)
        fire_jumps(self, recorder);
    sx_path_recorder_update(recorder);
}

static gboolean
step(gpointer data)
{
    AdaptiveIto *self = data;
    SxPathBatch *paths = self->paths;

    if (paths->disturbed)
        sx_ito_step_restart(self->step);
    paths->disturbed = FALSE;

    if (self->pulses)
        look_for_pulses(self);
    plan_for[paths->vectors](self, paths->count);
    if (!self->any)
        return FALSE;
    find_increments_for[paths->vectors](self, paths->count);
    sx_ito_step_try(self->step);
    self->excess = sx_ito_error_estimate(self->error);
    self->crossings = self->locator
                          ? sx_surface_locator_inspect(self->locator, self->excess->invalid)
                          : &self->no_crossings;
    control_steps_for[paths->vectors](self, paths->count);
    if (self->any)
        handle_collapses(self);
    accept_step(self, self->simulator->recorder);
    return TRUE;
}

const SxPathIntegratorClass sx_adaptive_ito_class = {create, reset, step, interpolate};
