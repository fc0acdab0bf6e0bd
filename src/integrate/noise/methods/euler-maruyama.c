/* The named methods for Itô equations: Euler–Maruyama's and Milstein's schemes, applied as they are
 * written. All lanes take the same fixed steps, and the events of a step happen at its end. */
#include "integrate/delay/path-delays.h"
#include "integrate/methods/time-grid.h"
#include "integrate/noise/brownian/brownian.h"
#include "integrate/noise/simulator-private.h"

typedef struct {
    SxSimulator *simulator;
    SxPathBatch *paths;
    SxEvaluator *evaluator;
    SxBrownian *brownian;
    SxPathDelays *delays; /* NULL without any */
    const double *cached; /* unless NULL, the next increments, from the cache */

    /* The steps at hand. */
    double size;
    double scale; /* of the increments, which are for the process's step */
    double times[SX_ROUNDS_BETWEEN_CHECKS]; /* at their ends */
    guint n_steps;
    guint n_taken;

    /* In the evaluator, where the rows of one kind of input follow each other. */
    gsize stride;
    double *time_input; /* NULL if the step does not read it */
    double *variable_inputs;
    double *increment_inputs;
    const double **outputs;
} EulerMaruyama;

static gpointer
create(SxSimulator *simulator)
{
    SxPathBatch *paths = &simulator->paths;
    const SxProcess *process = paths->process;
    guint n_sources = paths->model->n_sources;
    SxFormula formula = process->method.scheme == SX_SCHEME_MILSTEIN ? SX_FORMULA_MILSTEIN_STEP
                                                                     : SX_FORMULA_EULER_STEP;
    EulerMaruyama *self = sx_arena_new(paths->arena, EulerMaruyama, 1);

    *self = (EulerMaruyama){
        .simulator = simulator,
        .paths = paths,
        .evaluator = sx_path_batch_new_evaluator(paths, formula),
        .brownian = sx_brownian_new(paths->arena, n_sources, process->method.step, paths->capacity),
        .delays = sx_path_delays_new(paths),
        .stride = sx_lanes_pad(paths->capacity),
    };
    if (sx_evaluator_reads_time(self->evaluator))
        self->time_input = sx_evaluator_time(self->evaluator);
    self->variable_inputs = sx_evaluator_variable(self->evaluator, 0);
    self->increment_inputs = sx_evaluator_increment(self->evaluator, 0);
    self->outputs =
        sx_arena_new(paths->arena, const double *, sx_evaluator_n_outputs(self->evaluator));
    for (guint k = 0; k < sx_evaluator_n_outputs(self->evaluator); k++)
        self->outputs[k] = sx_evaluator_output(self->evaluator, k);
    return self;
}

/* Returns NULL if the simulator has no cache, or the paths are too long for one. */
static const double *
find_cached_increments(const EulerMaruyama *self, const guint64 *streams)
{
    SxIncrementCache **cache = self->simulator->increment_cache;
    const SxPathBatch *paths = self->paths;
    double size = paths->process->method.step;
    double n_steps = MIN((paths->end_time - paths->start_time) / size, paths->process->max_steps);

    if (!cache)
        return NULL;

    SxIncrementKey key = {paths->model->n_sources, size, (guint64)n_steps + 1, paths->count};
    memcpy(key.streams, streams, paths->count * sizeof *streams);
    *cache = sx_increment_cache_renew(*cache, &key);
    return *cache ? sx_increment_cache_get_increments(*cache) : NULL;
}

static void
reset(gpointer data, const guint64 *streams)
{
    EulerMaruyama *self = data;

    self->cached = find_cached_increments(self, streams);
    sx_brownian_start(self->brownian, streams, self->paths->count);
    self->size = 0;
    if (self->delays)
        sx_path_delays_start(self->delays);
}

/* This copies inline, because with few lanes a call would cost as much as the formula. */
SX_KERNEL void
load_inputs(EulerMaruyama *self, guint count)
{
    const SxPathBatch *paths = self->paths;

    if (self->time_input)
        sx_lanes_copy(self->time_input, paths->time, count);
    for (guint i = 0; i < paths->n; i++)
        sx_lanes_copy(self->variable_inputs + i * self->stride, paths->x[i], count);
    if (paths->model->n_states > 0)
        sx_lanes_copy(self->variable_inputs + paths->n * self->stride,
                      sx_path_batch_environment(paths), count);
}

SX_KERNEL void
draw_increments(EulerMaruyama *self, guint count)
{
    const double *increments = self->cached;
    gsize stride = self->stride, end = self->paths->model->n_sources * stride;
    double *inputs = self->increment_inputs;
    double scale = self->scale;

    if (!increments) {
        sx_brownian_next(self->brownian, scale, inputs, self->paths->count);
        return;
    }
    self->cached += end;
#pragma GCC unroll 1 /* there are few sources */
    for (gsize row = 0; row < end; row += stride) {
        SX_EACH_LANE (lane, count)
            inputs[row + lane] = scale * increments[row + lane];
    }
}

/* To the end of the step last taken. */
SX_KERNEL void
move_time(EulerMaruyama *self, guint count)
{
    SxPathBatch *paths = self->paths;
    double time = self->times[self->n_taken - 1];

    SX_EACH_LANE (lane, count) {
        double before = paths->time[lane];
        paths->time[lane] = paths->running[lane] != 0 ? time : before;
    }
}

/* Moves the variables in the inputs. Returns whether any must be checked. The flags are gathered in
 * one vector, since the compiler would fold a reduction through memory for each variable. */
SX_KERNEL gboolean
add_changes(EulerMaruyama *self, guint count)
{
    const SxPathBatch paths = *self->paths;
    gint64 flags[SX_LANE_BLOCK] = {0}, any = 0;

#pragma GCC unroll 1 /* there are few variables */
    for (gsize i = 0; i < paths.n; i++) {
        const double *change = self->outputs[i];
        double *input = self->variable_inputs + i * self->stride;

        for (gsize first = 0; first < count; first += SX_LANE_BLOCK) {
            SX_EACH_LANE (k, SX_LANE_BLOCK) {
                gsize lane = first + k;
                double rise = change[lane];
                double after = input[lane] + sx_lane_choose(paths.moving[i][lane] != 0, rise, 0);

                flags[k] |= sx_path_batch_flag(&paths, lane, i, after);
                input[lane] = after;
            }
        }
    }
    for (gsize k = 0; k < SX_LANE_BLOCK; k++)
        any |= flags[k];
    return any != 0;
}

/* Takes steps until some variable must be checked. */
SX_KERNEL void
step_as_written(EulerMaruyama *self, guint count)
{
    load_inputs(self, count);
    do {
        draw_increments(self, count);
        sx_evaluator_run(self->evaluator, self->paths->count);
        if (self->time_input)
            sx_lanes_fill(self->time_input, self->times[self->n_taken], count);
        self->n_taken++;
    } while (!add_changes(self, count) && self->n_taken < self->n_steps);
    move_time(self, count);
    for (guint i = 0; i < self->paths->n; i++)
        sx_lanes_copy(self->paths->x[i], self->variable_inputs + i * self->stride, count);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(step_as_written, EulerMaruyama *);

/* Steps are taken in a tight loop for as long as nothing else has work to do: no event, no report,
 * no check of the limits and no shortened last step. Beyond @most steps, the paths are ended. */
static guint
count_steps_in_a_row(const SxSimulator *simulator, SxTimeGrid grid, double most)
{
    if (simulator->triggers || simulator->jumps)
        return 1;

    double due = MIN(simulator->target, sx_path_recorder_get_due_time(simulator->recorder));
    double last = MIN((due - grid.start) / grid.step + (1 - SX_SLIVER),
                      (grid.end - grid.start) / grid.step - 1);
    double more = MIN(MIN(last, most + 1) - ((double)simulator->common_steps + 1),
                      (double)(-simulator->rounds % SX_ROUNDS_BETWEEN_CHECKS));
    return 1 + (guint)MAX(more, 0);
}

static void
take_steps(EulerMaruyama *self, SxTimeGrid grid, double most)
{
    SxSimulator *simulator = self->simulator;
    SxPathBatch *paths = self->paths;
    double first = (double)simulator->common_steps + 1;
    double size = sx_time_grid_size(grid, first);

    if (size != self->size) {
        sx_lanes_fill(sx_evaluator_step(self->evaluator), size, paths->count);
        self->scale = sqrt(size / grid.step);
        self->size = size;
    }
    self->n_steps = self->delays ? 1 : count_steps_in_a_row(simulator, grid, most);
    self->times[0] = sx_time_grid_time(grid, first);
    for (guint k = 1; k < self->n_steps; k++)
        self->times[k] = grid.start + (first + k) * grid.step;
    for (self->n_taken = 0; self->n_taken < self->n_steps && paths->n_running > 0;) {
        step_as_written_for[paths->vectors](self, paths->count);
        sx_path_batch_check(paths);
    }
    simulator->common_steps += self->n_taken;
    simulator->rounds += self->n_taken - 1;
}

static void
fire_events_of_step(const EulerMaruyama *self)
{
    SxRow left, due;

    sx_lanes_fill(left, self->size, self->paths->count);
    while (sx_jumps_wait(self->simulator->jumps, left, due) &&
           sx_simulator_start_round(self->simulator))
        sx_simulator_fire(self->simulator, due);
}

static gboolean
step(gpointer data)
{
    EulerMaruyama *self = data;
    SxSimulator *simulator = self->simulator;
    SxPathBatch *paths = self->paths;
    SxTimeGrid grid = {paths->start_time, paths->end_time, paths->process->method.step};
    double wanted = (simulator->target - grid.start) / grid.step;
    double limit = paths->process->max_steps;
    double most = wanted > SX_HOPELESS_FACTOR * limit ? 0 : limit;

    if (!((double)simulator->common_steps < wanted - SX_SLIVER * MIN(wanted, 1)))
        return FALSE;
    if (self->delays)
        sx_path_delays_begin_step(self->delays);
    take_steps(self, grid, most);
    if (self->delays)
        sx_path_delays_end_step(self->delays,
                                sx_time_grid_time(grid, (double)simulator->common_steps - 1));
    sx_path_triggers_fire(simulator->triggers, simulator->recorder);
    if (simulator->jumps)
        fire_events_of_step(self);
    sx_path_recorder_update_at(simulator->recorder, self->times[self->n_taken - 1]);
    for (guint lane = 0; (double)simulator->common_steps > most && lane < paths->count; lane++)
        sx_path_batch_end(paths, lane, SX_END_TOO_LONG);
    return TRUE;
}

const SxPathIntegratorClass sx_euler_maruyama_class = {create, reset, step};
