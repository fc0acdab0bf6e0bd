#include "solve/noise/bundle.h"

#include "solve/course.h"

#include <float.h>

/* Below the floor a population is scaled, and stays under the ceiling as long as it is. Only a
 * jump, which has nothing to do with its size, can bring it as far as the surface. */
#define FLOOR 1e-150
#define CEILING 1e-90
#define SURFACE 1e-30

/* After so many steps, a path is judged by its pace. */
#define EFFORT_ON_TRUST 2e5

void
sx_bundle_init(SxBundle *self, const SxProcess *process, guint capacity)
{
    const SxDocument *document = sx_system_get_document(process->system);
    guint n = document->n_variables;

    *self = (SxBundle){
        .process = process,
        .document = document,
        .vectors = sx_vectors_choose(),
        .n = n,
        .capacity = capacity,
        .x = sx_rows_new(n + 2),
        .depth = sx_rows_new(n),
        .moving = sx_rows_new(n),
        .least = sx_rows_new(n),
        .most = sx_rows_new(n),
        .extinct_time = sx_rows_new(n),
        .time = *sx_rows_new(1),
        .running = *sx_rows_new(1),
        .effort = *sx_rows_new(1),
    };
}

void
sx_bundle_clear(SxBundle *self)
{
    gpointer rows[] = {self->x,    self->depth,   self->moving, self->least,       self->most,
                       self->time, self->running, self->effort, self->extinct_time};

    for (guint k = 0; k < G_N_ELEMENTS(rows); k++)
        g_aligned_free(rows[k]);
}

void
sx_bundle_end(SxBundle *self, guint lane, SxEnd end)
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
sx_bundle_extinguish(SxBundle *self, guint lane, guint variable)
{
    self->x[variable][lane] = self->depth[variable][lane] = self->moving[variable][lane] = 0;
    if (isnan(self->extinct_time[variable][lane]))
        self->extinct_time[variable][lane] = self->time[lane];
}

static void
rescale(double *x, double *depth)
{
    if (*x == 0 || fabs(*x) > SURFACE)
        *depth = 0;
    for (; *depth > 0 && fabs(*x) > CEILING; --*depth)
        *x /= SX_BUNDLE_SCALE;
    for (; *x != 0 && fabs(*x) < FLOOR; ++*depth)
        *x *= SX_BUNDLE_SCALE;
}

static void
attend(SxBundle *self, guint lane, guint i)
{
    SxSystem *system = self->process->system;
    gboolean proportional = sx_system_is_proportional(system, i);
    gboolean absorbing = sx_system_is_absorbing(system, i);
    double limit = sx_escape_limit(sx_system_get_box(system)[i]);
    double *x = &self->x[i][lane];

    if (!(fabs(*x) <= limit)) {
        sx_bundle_end(self, lane, isnan(*x) ? SX_END_UNDEFINED : SX_END_ESCAPED);
        return;
    }
    if (proportional)
        rescale(x, &self->depth[i][lane]);
    if (*x == 0 && absorbing)
        sx_bundle_extinguish(self, lane, i);

    self->least[i][lane] = absorbing ? DBL_TRUE_MIN : 0;
    self->most[i][lane] = limit;
    if (proportional) {
        self->least[i][lane] = *x == 0 ? 0 : FLOOR;
        self->most[i][lane] = *x == 0 ? 0 : self->depth[i][lane] > 0 ? CEILING : limit;
    }
}

void
sx_bundle_start(SxBundle *self, const SxLaunch *launches, guint count)
{
    self->count = self->n_running = count;
    self->start_time = launches->time;
    self->end_time = launches->time + launches->duration;
    self->negative_rate = NULL;
    for (guint lane = 0; lane < SX_LANES; lane++) {
        self->time[lane] = self->start_time;
        self->running[lane] = lane < count;
        self->effort[lane] = sx_bundle_environment(self)[lane] = 0;
        self->ends[lane] = SX_END_TIME;
        for (guint i = 0; i < self->n; i++) {
            self->x[i][lane] = launches[lane < count ? lane : 0].state[i];
            self->depth[i][lane] = 0;
            self->moving[i][lane] = self->running[lane];
            self->extinct_time[i][lane] = NAN;
        }
        for (guint i = 0; i < self->n && self->running[lane] != 0; i++)
            attend(self, lane, i);
    }
}

SX_KERNEL gint64
needs_attention(const SxBundle *self, gsize lane, gsize i)
{
    return sx_bundle_alarm(self, lane, i, self->x[i][lane]);
}

SX_KERNEL gboolean
any_needs_attention(const SxBundle *self, guint count)
{
    gint64 alarms[SX_LANE_BLOCK] = {0};
    gint64 any = 0;

    for (guint i = 0; i < self->n; i++) {
        for (gsize first = 0; first < count; first += SX_LANE_BLOCK) {
#pragma omp simd simdlen(8)
            for (gsize k = 0; k < SX_LANE_BLOCK; k++)
                alarms[k] |= needs_attention(self, first + k, i);
        }
    }
#pragma omp simd simdlen(8) reduction(| : any)
    for (gsize k = 0; k < SX_LANE_BLOCK; k++)
        any |= alarms[k];
    return any != 0;
}

SX_KERNEL void
check(SxBundle *self, guint count)
{
    if (!any_needs_attention(self, count))
        return;
    for (guint i = 0; i < self->n; i++) {
        for (guint lane = 0; lane < count; lane++) {
            if (needs_attention(self, lane, i))
                attend(self, lane, i);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(check, SxBundle *);

void
sx_bundle_check(SxBundle *self)
{
    check_for[self->vectors](self, self->count);
}

void
sx_bundle_ration(SxBundle *self, double time, GCancellable *cancellable)
{
    gboolean cancelled = g_cancellable_is_cancelled(cancellable);
    double most = self->process->max_steps;

    for (guint lane = 0; lane < self->count; lane++) {
        double gone = self->time[lane] - self->start_time - self->process->method.step;
        double done = fmax(gone / (time - self->start_time), 0);

        if (cancelled ||
            self->effort[lane] > MIN(most, EFFORT_ON_TRUST + SX_HOPELESS * most * done))
            sx_bundle_end(self, lane, cancelled ? SX_END_CANCELLED : SX_END_TOO_LONG);
    }
}

void
sx_bundle_set(SxBundle *self, guint lane, guint variable, const SxPiece *piece, double theta)
{
    double u = sx_piece_polynomial(piece, theta);
    double depth = piece->sign ? fmax(ceil((log(FLOOR) - u) / log(SX_BUNDLE_SCALE)), 0) : 0;

    if (self->moving[variable][lane] == 0)
        return;
    self->x[variable][lane] = piece->sign ? piece->sign * exp(u + depth * log(SX_BUNDLE_SCALE)) : u;
    self->depth[variable][lane] = depth;
    if (piece->extinct)
        sx_bundle_extinguish(self, lane, variable);
    else
        attend(self, lane, variable);
}

void
sx_bundle_evaluate(const SxBundle *self, SxEvaluator *evaluator, SxRow *x, const double *time)
{
    gsize bytes = sx_lanes_pad(self->count) * sizeof(double);

    memcpy(sx_evaluator_time(evaluator), time, bytes);
    for (guint i = 0; i < self->n; i++)
        memcpy(sx_evaluator_variable(evaluator, i), x[i], bytes);
    if (self->document->n_states > 0)
        memcpy(sx_evaluator_variable(evaluator, self->n), sx_bundle_environment(self), bytes);
    sx_evaluator_run(evaluator, self->count);
}
