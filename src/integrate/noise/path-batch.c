#include "integrate/noise/path-batch.h"

#include <float.h>

/* The default scheme raises populations together, and anew when one has changed by this factor. */
#define LEEWAY 20

/* A named method raises each population by itself to RAISED_ALONE, and again whenever it leaves
 * the range from LEAST_ALONE to MOST_ALONE. */
#define LEAST_ALONE 1e-280
#define RAISED_ALONE 1e-190
#define MOST_ALONE 1e-150

/* A raised population gets above this only by a supply that does not depend on its size. */
#define RECOVERED 1e-100

/* A variable that loses its value beyond this size has overflowed. */
#define HUGE_SIZE 1e30

/* After so many steps, a path ends if it would need far too many at its mean step size so far. */
#define GRACE_STEPS 2e5

/* For a population whose rate has no factor of itself. A named method leaves it as it is written,
 * and whole individuals never underflow. */
static gboolean
may_underflow(const SxProcess *process, guint variable)
{
    SxSystem *system = process->system;

    return process->method.scheme == SX_SCHEME_ADAPTIVE &&
           sx_system_is_population(system, variable) &&
           !sx_system_is_proportional(system, variable) &&
           (process->method.step > 0 || !sx_system_rests_between_events(system));
}

void
sx_path_batch_init(SxPathBatch *self, SxArena *arena, const SxProcess *process, guint capacity)
{
    const SxModel *model = sx_system_get_model(process->system);
    guint n = model->n_variables;

    *self = (SxPathBatch){
        .arena = arena,
        .process = process,
        .model = model,
        .vectors = sx_vectors_choose(),
        .n = n,
        .capacity = capacity,
        .x = sx_arena_new_aligned(arena, SxRow, n + 2),
        .depth = sx_arena_new_aligned(arena, SxRow, n),
        .moving = sx_arena_new_aligned(arena, SxRow, n),
        .least = sx_arena_new_aligned(arena, SxRow, n),
        .most = sx_arena_new_aligned(arena, SxRow, n),
        .extinct_time = sx_arena_new_aligned(arena, SxRow, n),
        .wait_excess = sx_arena_new_aligned(arena, SxRow, model->n_states),
        .time = *sx_arena_new_aligned(arena, SxRow, 1),
        .running = *sx_arena_new_aligned(arena, SxRow, 1),
        .effort = *sx_arena_new_aligned(arena, SxRow, 1),
        .sizes = sx_arena_new(arena, SxTinyValue, n),
    };
}

void
sx_path_batch_end(SxPathBatch *self, guint lane, SxEnd end)
{
    if (self->running[lane] == 0)
        return;
    self->running[lane] = 0;
    self->ends[lane] = end;
    self->n_running--;
    for (guint i = 0; i < self->n; i++)
        self->moving[i][lane] = 0;
}

void
sx_path_batch_extinguish(SxPathBatch *self, guint lane, guint variable)
{
    self->disturbed = TRUE;
    self->x[variable][lane] = self->depth[variable][lane] = self->moving[variable][lane] = 0;
    if (isnan(self->extinct_time[variable][lane]))
        self->extinct_time[variable][lane] = self->time[lane];
}

static gboolean
is_underflowing(const SxPathBatch *self, guint lane, guint i)
{
    double x = self->x[i][lane];

    return x != 0 && (self->depth[i][lane] > 0 || fabs(x) < SX_UNDERFLOW_LIMIT) &&
           (sx_system_is_proportional(self->process->system, i) ||
            (x > 0 && may_underflow(self->process, i)));
}

static void
raise_alone(SxPathBatch *self, guint lane, guint i)
{
    double size = log(fabs(self->x[i][lane])) - self->depth[i][lane];
    double raised = size < log(SX_UNDERFLOW_LIMIT) ? log(RAISED_ALONE) : size;

    self->x[i][lane] = copysign(exp(raised), self->x[i][lane]);
    self->depth[i][lane] = raised - size;
    self->least[i][lane] = LEAST_ALONE;
    self->most[i][lane] = MOST_ALONE;
}

/* This keeps their ratios, so that they can supply each other. */
static void
raise_together(SxPathBatch *self, guint lane)
{
    guint count = 0;

    for (guint i = 0; i < self->n; i++) {
        if (is_underflowing(self, lane, i))
            self->sizes[count++] =
                (SxTinyValue){i, log(fabs(self->x[i][lane])) - self->depth[i][lane]};
    }
    sx_underflow_raise(self->sizes, count);
    for (const SxTinyValue *size = self->sizes; size < self->sizes + count; size++) {
        guint i = size->variable;
        double raised = exp(size->raised);

        self->x[i][lane] = copysign(raised, self->x[i][lane]);
        self->depth[i][lane] = size->raised - size->log;
        self->least[i][lane] = raised / LEEWAY;
        self->most[i][lane] = raised * LEEWAY;
    }
    self->disturbed = TRUE;
}

/* A population that is supplied by a raised one is too large by the same factor. The source is
 * taken to be the population that is next in size. */
static double
find_depth_of_source(const SxPathBatch *self, guint lane, guint variable)
{
    double least = self->x[variable][lane] / (LEEWAY * LEEWAY), nearest = INFINITY, depth = 0;

    for (guint i = 0; i < self->n; i++) {
        double size = fabs(self->x[i][lane]);

        if (i != variable && size >= least && size < nearest &&
            size <= self->most[i][lane] * LEEWAY) {
            nearest = size;
            depth = self->depth[i][lane];
        }
    }
    return depth;
}

/* Handles a variable that has left its range of ordinary sizes, and sets that range anew. */
static void
check_variable(SxPathBatch *self, guint lane, guint i)
{
    SxSystem *system = self->process->system;
    gboolean underflows = may_underflow(self->process, i);
    gboolean falls = underflows || sx_system_is_proportional(system, i);
    gboolean absorbing = sx_system_is_absorbing(system, i);
    double *x = &self->x[i][lane], *most = &self->most[i][lane], size = fabs(*x);

    if (!(size <= SX_ESCAPE_LIMIT)) {
        gboolean escapes = !isnan(*x) || *most > HUGE_SIZE;

        *x = isinf(*x) ? copysign(SX_ESCAPE_LIMIT, *x) : *x;
        sx_path_batch_end(self, lane, escapes ? SX_END_ESCAPED : SX_END_UNDEFINED);
        return;
    }
    if (size == 0 || size > RECOVERED)
        self->depth[i][lane] = 0;
    else if (underflows && size > *most * LEEWAY)
        self->depth[i][lane] = find_depth_of_source(self, lane, i);
    if (size == 0 && absorbing)
        sx_path_batch_extinguish(self, lane, i);

    self->least[i][lane] = falls && size >= SX_UNDERFLOW_LIMIT ? SX_UNDERFLOW_LIMIT
                           : absorbing                         ? DBL_TRUE_MIN
                                                               : 0;
    *most = falls && size == 0 ? 0 : size > HUGE_SIZE ? SX_ESCAPE_LIMIT : HUGE_SIZE;
}

/* All depths are corrected before any population is raised by them. */
static void
check_lane(SxPathBatch *self, guint lane)
{
    gboolean together = self->process->method.scheme == SX_SCHEME_ADAPTIVE, any = FALSE;

    for (guint i = 0; i < self->n; i++) {
        if (!sx_path_batch_flag(self, lane, i, self->x[i][lane]))
            continue;
        check_variable(self, lane, i);
        if (self->running[lane] == 0 || !is_underflowing(self, lane, i))
            continue;
        any = TRUE;
        if (!together)
            raise_alone(self, lane, i);
    }
    if (any && together)
        raise_together(self, lane);
}

/* Makes the next check examine a variable, and keep its present depth. */
static void
mark_for_attention(SxPathBatch *self, guint lane, guint i)
{
    self->least[i][lane] = INFINITY;
    self->most[i][lane] = HUGE_SIZE;
}

void
sx_path_batch_start(SxPathBatch *self, const SxLaunch *launches, guint count)
{
    self->count = self->n_running = count;
    self->start_time = launches->time;
    self->end_time = launches->time + launches->duration;
    self->negative_rate = NULL;
    self->disturbed = TRUE;
    for (guint lane = 0; lane < SX_LANES; lane++) {
        self->time[lane] = self->start_time;
        self->running[lane] = lane < count;
        self->effort[lane] = sx_path_batch_environment(self)[lane] = 0;
        self->ends[lane] = SX_END_TIME;
        for (guint i = 0; i < self->n; i++) {
            self->x[i][lane] = launches[lane < count ? lane : 0].state[i];
            self->depth[i][lane] = 0;
            self->moving[i][lane] = self->running[lane];
            self->extinct_time[i][lane] = NAN;
            mark_for_attention(self, lane, i);
        }
        check_lane(self, lane);
    }
}

SX_KERNEL gint64
needs_attention(const SxPathBatch *self, gsize lane, gsize i)
{
    return sx_path_batch_flag(self, lane, i, self->x[i][lane]);
}

SX_KERNEL gboolean
any_needs_attention(const SxPathBatch *self, guint count)
{
    gint64 flags[SX_LANE_BLOCK] = {0};
    gint64 any = 0;

    for (guint i = 0; i < self->n; i++) {
        for (gsize first = 0; first < count; first += SX_LANE_BLOCK) {
#pragma omp simd simdlen(8)
            for (gsize k = 0; k < SX_LANE_BLOCK; k++)
                flags[k] |= needs_attention(self, first + k, i);
        }
    }
#pragma omp simd simdlen(8) reduction(| : any)
    for (gsize k = 0; k < SX_LANE_BLOCK; k++)
        any |= flags[k];
    return any != 0;
}

SX_KERNEL void
check(SxPathBatch *self, guint count)
{
    gint64 flags[SX_LANES];

    if (!any_needs_attention(self, count))
        return;
    SX_EACH_LANE (lane, count)
        flags[lane] = 0;
    for (guint i = 0; i < self->n; i++) {
        SX_EACH_LANE (lane, count)
            flags[lane] |= needs_attention(self, lane, i);
    }
    for (guint lane = 0; lane < count; lane++) {
        if (flags[lane])
            check_lane(self, lane);
    }
}

SX_DEFINE_KERNEL_VARIANTS(check, SxPathBatch *);

void
sx_path_batch_check(SxPathBatch *self)
{
    check_for[self->vectors](self, self->count);
}

void
sx_path_batch_enforce_budget(SxPathBatch *self, double time, GCancellable *cancellable)
{
    gboolean cancelled = g_cancellable_is_cancelled(cancellable);
    double most = self->process->max_steps;

    for (guint lane = 0; lane < self->count; lane++) {
        double gone = self->time[lane] - self->start_time - self->process->method.step;
        double done = fmax(gone / (time - self->start_time), 0);

        if (cancelled ||
            self->effort[lane] > MIN(most, GRACE_STEPS + SX_HOPELESS_FACTOR * most * done))
            sx_path_batch_end(self, lane, cancelled ? SX_END_CANCELLED : SX_END_TOO_LONG);
    }
}

void
sx_path_batch_get_all(const SxPathBatch *self, guint lane, SxPiece *pieces)
{
    for (guint i = 0; i < self->n + 2; i++) {
        double x = self->x[i][lane];

        if (i < self->n && is_underflowing(self, lane, i))
            pieces[i] = (SxPiece){{log(fabs(x)) - self->depth[i][lane]}, x > 0 ? 1 : -1};
        else
            pieces[i] = i < self->n ? sx_path_batch_get(self, lane, i) : (SxPiece){{x}};
    }
}

void
sx_path_batch_set(SxPathBatch *self, guint lane, const SxPiece *pieces)
{
    for (guint i = 0; i < self->n; i++) {
        const SxPiece *piece = &pieces[i];
        double u = sx_piece_polynomial(piece, 1);
        double depth = piece->sign ? fmax(log(SX_UNDERFLOW_LIMIT) - u, 0) : 0;

        if (self->moving[i][lane] == 0)
            continue;
        self->x[i][lane] = piece->sign ? piece->sign * exp(u + depth) : u;
        self->depth[i][lane] = depth;
        mark_for_attention(self, lane, i);
        if (piece->extinct)
            sx_path_batch_extinguish(self, lane, i);
    }
    check_lane(self, lane);
}

SxEvaluator *
sx_path_batch_new_evaluator(const SxPathBatch *self, SxFormula formula)
{
    SxEvaluator *evaluator = sx_evaluator_new(self->process->system, formula, self->capacity);

    return sx_arena_own(self->arena, evaluator, sx_evaluator_free);
}

void
sx_path_batch_evaluate(const SxPathBatch *self, SxEvaluator *evaluator, SxRow *x,
                       const double *time)
{
    gsize bytes = sx_lanes_pad(self->count) * sizeof(double);

    memcpy(sx_evaluator_time(evaluator), time, bytes);
    for (guint i = 0; i < self->n; i++)
        memcpy(sx_evaluator_variable(evaluator, i), x[i], bytes);
    if (self->model->n_states > 0)
        memcpy(sx_evaluator_variable(evaluator, self->n), sx_path_batch_environment(self), bytes);
    sx_evaluator_run(evaluator, self->count);
}
