#include "integrate/noise/random.h"
#include "integrate/noise/simulator-private.h"

static const SxPathIntegratorClass *
choose_method(const SxProcess *process)
{
    if (sx_system_get_model(process->system)->is_map)
        return &sx_random_map_class;
    if (process->method.scheme != SX_SCHEME_ADAPTIVE)
        return &sx_euler_maruyama_class;
    if (process->method.step > 0)
        return &sx_adaptive_ito_class;
    return sx_system_rests_between_events(process->system) ? &sx_gillespie_class : &sx_pdmp_class;
}

SxSimulator *
sx_simulator_new(const SxProcess *process, guint lanes)
{
    SxSimulator *self = g_new0(SxSimulator, 1);
    const SxModel *model = sx_system_get_model(process->system);

    sx_path_batch_init(&self->paths, &self->arena, process, lanes);
    self->triggers = sx_path_triggers_new(&self->paths);
    if (process->method.step == 0 || model->n_jumps + model->n_transitions > 0)
        self->jumps = sx_jumps_new(&self->paths);
    self->method = choose_method(process);
    self->integrator = self->method->create ? self->method->create(self) : self;
    return self;
}

void
sx_simulator_free(SxSimulator *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

void
sx_simulator_launch(SxSimulator *self, const SxLaunch *launches, guint count)
{
    g_return_if_fail(count > 0 && count <= self->paths.capacity);

    guint64 seed = sx_system_get_study(self->paths.process->system)->seed;
    guint64 streams[SX_LANES];

    for (guint lane = 0; lane < count; lane++)
        streams[lane] = sx_random_branch(seed, launches[lane].path);
    sx_path_batch_start(&self->paths, launches, count);
    sx_path_triggers_arm(self->triggers);
    if (self->jumps)
        sx_jumps_start(self->jumps, streams);
    if (self->method->reset)
        self->method->reset(self->integrator, streams);
    self->common_steps = self->rounds = 0;
}

gboolean
sx_simulator_start_round(SxSimulator *self)
{
    if (self->rounds++ % SX_ROUNDS_BETWEEN_CHECKS == 0)
        sx_path_batch_enforce_budget(&self->paths, self->target, self->cancellable);
    return self->paths.n_running > 0;
}

void
sx_simulator_fire(SxSimulator *self, const double *due)
{
    sx_path_recorder_update(self->recorder);
    sx_jumps_fire(self->jumps, due);
    sx_path_triggers_fire(self->triggers, self->recorder);
    sx_path_recorder_update(self->recorder);
}

void
sx_simulator_advance(SxSimulator *self, double time, GCancellable *cancellable)
{
    self->target = MIN(time, self->paths.end_time);
    self->cancellable = cancellable;
    if (self->rounds == 0)
        sx_path_triggers_fire(self->triggers, self->recorder);
    for (gboolean any = TRUE; any && sx_simulator_start_round(self);)
        any = self->method->step(self->integrator);
}

void
sx_simulator_run_paths(const SxSystem *system, SxFlowOptions options, const SxFlowRun *run)
{
    for (guint k = 0; k < run->count; k++)
        g_return_if_fail(run->launches[k].time == run->launches->time &&
                         run->launches[k].duration == run->launches->duration &&
                         run->launches->duration >= 0);
    if (run->count == 0)
        return;

    g_autoptr(SxProcess) process =
        sx_process_new(sx_system_for_paths(system), options, run->launches->duration);
    g_autoptr(SxSimulator) self = sx_simulator_new(process, MIN(run->count, SX_LANES));

    self->increment_cache = run->count <= SX_LANES ? options.increment_cache : NULL;
    for (guint first = 0; first < run->count; first += SX_LANES) {
        sx_simulator_launch(self, run->launches + first, MIN(run->count - first, SX_LANES));
        self->recorder = sx_path_recorder_new(&self->paths, run, first, options.resolution);
        sx_simulator_advance(self, INFINITY, run->cancellable);
        sx_path_recorder_finish(g_steal_pointer(&self->recorder));
    }
}

SxEnd
sx_simulator_get_end(const SxSimulator *self, guint lane)
{
    return self->paths.ends[lane];
}

double
sx_simulator_get_time(const SxSimulator *self, guint lane)
{
    return self->paths.time[lane];
}

void
sx_simulator_get_state(const SxSimulator *self, guint lane, double *state)
{
    for (guint i = 0; i < self->paths.n; i++) {
        SxPiece piece = sx_path_batch_get(&self->paths, lane, i);

        state[i] = piece.sign ? sx_piece_value(&piece, 0) : piece.c[0];
    }
}

guint
sx_simulator_get_environment(const SxSimulator *self, guint lane)
{
    return (guint)sx_path_batch_environment(&self->paths)[lane];
}

guint
sx_simulator_get_sample(const SxSimulator *self, guint lane, double *state)
{
    sx_simulator_get_state(self, lane, state);
    if (self->method->interpolate && self->paths.time[lane] > self->target)
        return self->method->interpolate(self->integrator, lane, self->target, state);
    return sx_simulator_get_environment(self, lane);
}

double
sx_simulator_get_extinct_time(const SxSimulator *self, guint lane, guint variable)
{
    return self->paths.extinct_time[variable][lane];
}

double
sx_simulator_get_wait_excess(const SxSimulator *self, guint lane, guint state)
{
    return self->paths.wait_excess[state][lane];
}

double
sx_simulator_get_effort(const SxSimulator *self)
{
    double sum = 0;

    for (guint lane = 0; lane < self->paths.count; lane++)
        sum += self->paths.effort[lane] + (double)self->common_steps;
    return sum;
}

const SxExpr *
sx_simulator_get_negative_rate(const SxSimulator *self)
{
    return self->paths.negative_rate;
}
