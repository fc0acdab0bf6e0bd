#include "integrate/noise/cloud-private.h"
#include "integrate/noise/random.h"

/* A last step shorter than this share is a rounding error in duration / step. */
#define SLIVER 1e-6

#define ROUNDS_BETWEEN_LOOKS 256

SxCloud *
sx_cloud_new(const SxProcess *process, guint lanes)
{
    SxCloud *self = g_new0(SxCloud, 1);
    const SxModel *model = sx_system_get_model(process->system);
    gboolean stepped = process->method.step > 0;

    sx_bundle_init(&self->bundle, process, lanes);
    self->sentry = sx_sentry_new(&self->bundle);
    if (!stepped || model->n_jumps + model->n_transitions > 0)
        self->jumps = sx_jumps_new(&self->bundle);
    if (stepped && process->method.scheme == SX_SCHEME_ADAPTIVE)
        self->adaptive = sx_adaptive_new(&self->bundle, self->jumps, self->sentry);
    else if (stepped)
        self->diffusion = sx_diffusion_new(&self->bundle);
    else if (!sx_system_rests_between_events(process->system))
        self->glide = sx_glide_new(&self->bundle, self->jumps, self->sentry);
    return self;
}

void
sx_cloud_free(SxCloud *self)
{
    g_clear_pointer(&self->glide, sx_glide_free);
    g_clear_pointer(&self->adaptive, sx_adaptive_free);
    g_clear_pointer(&self->diffusion, sx_diffusion_free);
    g_clear_pointer(&self->jumps, sx_jumps_free);
    sx_sentry_free(self->sentry);
    sx_bundle_clear(&self->bundle);
    g_free(self);
}

static const SxIncrementCache *
renew_replay(SxCloud *self, const guint64 *streams)
{
    const SxBundle *bundle = &self->bundle;
    double step = bundle->process->method.step;
    double n_steps =
        MIN((bundle->end_time - bundle->start_time) / step, bundle->process->max_steps);
    SxWalks walks = {bundle->model->n_sources, step, (guint64)n_steps + 1, bundle->count};

    memcpy(walks.streams, streams, bundle->count * sizeof *streams);
    *self->increment_cache = sx_increment_cache_renew(*self->increment_cache, &walks);
    return *self->increment_cache;
}

void
sx_cloud_launch(SxCloud *self, const SxLaunch *launches, guint count)
{
    g_return_if_fail(count > 0 && count <= self->bundle.capacity);

    guint64 streams[SX_LANES];

    for (guint lane = 0; lane < count; lane++)
        streams[lane] = sx_random_branch(self->bundle.study->seed, launches[lane].path);
    sx_bundle_start(&self->bundle, launches, count);
    sx_sentry_arm(self->sentry);
    if (self->jumps)
        sx_jumps_start(self->jumps, streams);
    if (self->adaptive)
        sx_adaptive_start(self->adaptive, streams);
    if (self->diffusion)
        sx_diffusion_start(self->diffusion, streams,
                           self->increment_cache ? renew_replay(self, streams) : NULL);
    self->steps = self->rounds = 0;
}

/* Whether any path goes on. */
static gboolean
start_round(SxCloud *self, GCancellable *cancellable)
{
    if (self->rounds++ % ROUNDS_BETWEEN_LOOKS == 0)
        sx_bundle_ration(&self->bundle, self->target, cancellable);
    return self->bundle.n_running > 0;
}

static void
fire(SxCloud *self, const double *due)
{
    sx_trail_follow(self->trail);
    sx_jumps_fire(self->jumps, due);
    sx_sentry_fire(self->sentry, self->trail);
    sx_trail_follow(self->trail);
}

/* The events of a step happen at its end, one after another. */
static void
fire_events_of_step(SxCloud *self, double size, GCancellable *cancellable)
{
    SxRow span;
    SxRow due;

    sx_lanes_fill(span, size, self->bundle.count);
    while (sx_jumps_wait(self->jumps, span, due) && start_round(self, cancellable))
        fire(self, due);
}

/* The number of the last step that can be taken before anything but the diffusion has work to do.
 * Beyond @most steps, the paths are given up. */
static double
find_last_quiet_step(const SxCloud *self, double most)
{
    const SxBundle *bundle = &self->bundle;
    double due = MIN(self->target, sx_trail_get_due_time(self->trail)) - bundle->start_time;
    double whole = (bundle->end_time - bundle->start_time) / bundle->process->method.step - 1;

    if (self->sentry || self->jumps)
        return 0;
    return MIN(MIN(due / bundle->process->method.step + (1 - SLIVER), whole), most + 1);
}

/* Takes a step, and as many more as are quiet. Returns their size. Times are multiples of the
 * step, so that no error builds up in them. */
static double
take_steps(SxCloud *self, double most, double *now)
{
    const SxBundle *bundle = &self->bundle;
    double step = bundle->process->method.step;
    double first = (double)self->steps + 1;
    double left = (bundle->end_time - bundle->start_time) / step - first;
    double size = step * (left < -SLIVER ? 1 + left : 1);
    double more = MIN(find_last_quiet_step(self, most) - first,
                      (double)(-self->rounds % ROUNDS_BETWEEN_LOOKS));
    guint count = 1 + (guint)MAX(more, 0);
    double times[ROUNDS_BETWEEN_LOOKS];

    times[0] = left < SLIVER ? bundle->end_time : bundle->start_time + first * step;
    for (guint k = 1; k < count; k++)
        times[k] = bundle->start_time + (first + k) * step;
    count = sx_diffusion_run(self->diffusion, size, times, count);
    self->steps += count;
    self->rounds += count - 1;
    *now = times[count - 1];
    return size;
}

static void
advance_by_steps(SxCloud *self, GCancellable *cancellable)
{
    SxBundle *bundle = &self->bundle;
    SxMethod method = bundle->process->method;
    double wanted = (self->target - bundle->start_time) / method.step;
    double limit = bundle->process->max_steps;
    double most = wanted > SX_HOPELESS * limit ? 0 : limit;

    while ((double)self->steps < wanted - SLIVER * MIN(wanted, 1) &&
           start_round(self, cancellable)) {
        double now;
        double size = take_steps(self, most, &now);

        sx_sentry_fire(self->sentry, self->trail);
        if (self->jumps)
            fire_events_of_step(self, size, cancellable);
        sx_trail_follow_to(self->trail, now);
        for (guint lane = 0; (double)self->steps > most && lane < bundle->count; lane++)
            sx_bundle_end(bundle, lane, SX_END_TOO_LONG);
    }
}

static void
advance_adaptively(SxCloud *self, GCancellable *cancellable)
{
    for (gboolean any = TRUE; any && start_round(self, cancellable);)
        any = sx_adaptive_run(self->adaptive, self->target, self->trail);
}

static void
advance_by_gliding(SxCloud *self, GCancellable *cancellable)
{
    SxRow due;

    while (start_round(self, cancellable) &&
           sx_glide_run(self->glide, self->target, due, self->trail, cancellable)) {
        sx_jumps_weigh_present(self->jumps);
        fire(self, due);
    }
}

static void
advance_by_waiting(SxCloud *self, GCancellable *cancellable)
{
    SxBundle *bundle = &self->bundle;
    SxRow span;
    SxRow due;

    SX_EACH_LANE (lane, bundle->count)
        span[lane] = fmax(self->target - bundle->time[lane], 0);
    for (gboolean any = TRUE; any && start_round(self, cancellable);) {
        any = sx_jumps_wait(self->jumps, span, due);
        SX_EACH_LANE (lane, bundle->count) {
            double before = bundle->time[lane];
            double after = self->target - span[lane];

            bundle->time[lane] = (bundle->running[lane] != 0) & (after > before) ? after : before;
        }
        fire(self, due);
    }
}

void
sx_cloud_advance(SxCloud *self, double time, GCancellable *cancellable)
{
    self->target = MIN(time, self->bundle.end_time);
    if (self->rounds == 0)
        sx_sentry_fire(self->sentry, self->trail);
    if (self->diffusion)
        advance_by_steps(self, cancellable);
    else if (self->adaptive)
        advance_adaptively(self, cancellable);
    else if (self->glide)
        advance_by_gliding(self, cancellable);
    else
        advance_by_waiting(self, cancellable);
}

SxEnd
sx_cloud_get_end(const SxCloud *self, guint lane)
{
    return self->bundle.ends[lane];
}

double
sx_cloud_get_time(const SxCloud *self, guint lane)
{
    return self->bundle.time[lane];
}

void
sx_cloud_get_state(const SxCloud *self, guint lane, double *state)
{
    for (guint i = 0; i < self->bundle.n; i++) {
        SxPiece piece = sx_bundle_get(&self->bundle, lane, i);

        state[i] = piece.sign ? sx_piece_value(&piece, 0) : piece.c[0];
    }
}

guint
sx_cloud_get_environment(const SxCloud *self, guint lane)
{
    return (guint)sx_bundle_environment(&self->bundle)[lane];
}

guint
sx_cloud_get_sample(const SxCloud *self, guint lane, double *state)
{
    sx_cloud_get_state(self, lane, state);
    if (self->adaptive && self->bundle.time[lane] > self->target)
        return sx_adaptive_interpolate(self->adaptive, lane, self->target, state);
    return sx_cloud_get_environment(self, lane);
}

double
sx_cloud_get_extinct_time(const SxCloud *self, guint lane, guint variable)
{
    return self->bundle.extinct_time[variable][lane];
}

double
sx_cloud_get_luck(const SxCloud *self, guint lane, guint state)
{
    return sx_jumps_get_luck(self->jumps, lane, state);
}

double
sx_cloud_get_effort(const SxCloud *self)
{
    double sum = 0;

    for (guint lane = 0; lane < self->bundle.count; lane++)
        sum += self->bundle.effort[lane] + (double)self->steps;
    return sum;
}

const SxExpr *
sx_cloud_get_negative_rate(const SxCloud *self)
{
    return self->bundle.negative_rate;
}
