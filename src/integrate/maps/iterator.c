/* All lanes step in doubles. A lane whose result may have underflowed or overflowed is flagged, and
 * takes that step again in wide numbers. It misses an image that underflows to 0 from a variable
 * that was 0 itself. */
#include "integrate/maps/iterator.h"

#include "integrate/state/position.h"

#include <string.h>

#define LONGEST_FALL 64 /* steps */

SxIterator *
sx_iterator_new(SxArena *arena, SxSystem *system, guint lanes)
{
    SxIterator *self = sx_arena_new_aligned(arena, SxIterator, 1);
    guint n = sx_system_count_sensitivities(system) > 0 ? sx_system_get_dimension(system)
                                                        : sx_system_get_model(system)->n_variables;

    self->n = n;
    self->system = system;
    self->arena = arena;
    self->vectors = sx_vectors_choose();
    self->evaluator =
        sx_arena_own(arena, sx_evaluator_new(system, SX_FORMULA_MAP, lanes), sx_evaluator_free);
    self->x = sx_arena_new(arena, double *, sx_system_get_dimension(system));
    self->images = sx_arena_new(arena, const double *, n);
    self->next = sx_arena_new_aligned(arena, SxRow, n);
    self->wides = sx_arena_new(arena, SxWide, (gsize)n * lanes);
    self->falls = sx_arena_new(arena, guint, (gsize)n * lanes);
    for (guint i = 0; i < sx_system_get_dimension(system); i++)
        self->x[i] = sx_evaluator_variable(self->evaluator, i);
    for (guint i = 0; i < n; i++)
        self->images[i] = sx_evaluator_output(self->evaluator, i);
    return self;
}

void
sx_iterator_start(SxIterator *self, guint lane, const double *state, double time)
{
    self->time[lane] = time;
    self->running[lane] = 1;
    self->has_tiny[lane] = 0;
    self->ends[lane] = SX_END_TIME;
    for (guint i = 0; i < sx_system_get_dimension(self->system); i++)
        self->x[i][lane] = state[i];
}

static gboolean
is_tiny(SxWide value)
{
    return value.mantissa != 0 && fabs(sx_wide_value(value)) < SX_ITERATOR_TINY;
}

SxWide
sx_iterator_get(const SxIterator *self, guint lane, guint variable)
{
    return self->has_tiny[lane] != 0 ? self->wides[lane * self->n + variable]
                                     : sx_wide(self->x[variable][lane]);
}

static void
widen_lane(SxIterator *self, guint lane)
{
    for (guint i = 0; self->has_tiny[lane] == 0 && i < self->n; i++) {
        self->wides[lane * self->n + i] = sx_wide(self->x[i][lane]);
        self->falls[lane * self->n + i] = 0;
    }
}

/* Denormal numbers are slow, so a tiny value stands as 0 among the doubles. */
void
sx_iterator_set(SxIterator *self, guint lane, guint variable, SxWide value)
{
    if (is_tiny(value)) {
        widen_lane(self, lane);
        self->has_tiny[lane] = 1;
    }
    self->wides[lane * self->n + variable] = value;
    self->x[variable][lane] = is_tiny(value) ? 0 : sx_wide_value(value);
}

void
sx_iterator_get_state(const SxIterator *self, guint lane, double *state)
{
    for (guint i = 0; i < self->n; i++)
        state[i] = self->x[i][lane];
}

void
sx_iterator_copy_lane(SxIterator *self, guint to, guint from)
{
    gsize n = self->n;

    self->time[to] = self->time[from];
    self->running[to] = self->running[from];
    self->has_tiny[to] = self->has_tiny[from];
    self->ends[to] = self->ends[from];
    for (guint i = 0; i < sx_system_get_dimension(self->system); i++)
        self->x[i][to] = self->x[i][from];
    memmove(self->wides + to * n, self->wides + from * n, n * sizeof *self->wides);
    memmove(self->falls + to * n, self->falls + from * n, n * sizeof *self->falls);
}

double *
sx_iterator_draws(SxIterator *self, guint source)
{
    return sx_evaluator_increment(self->evaluator, source);
}

static void
evaluate_widely(SxIterator *self, guint lane)
{
    if (!self->wide_evaluator)
        self->wide_evaluator =
            sx_arena_own(self->arena, sx_wide_evaluator_new(self->system, SX_FORMULA_MAP),
                         sx_wide_evaluator_free);

    SxWide *inputs = sx_wide_evaluator_variables(self->wide_evaluator);
    SxWide *draws = sx_wide_evaluator_increments(self->wide_evaluator);

    widen_lane(self, lane);
    for (guint i = 0; i < sx_system_get_dimension(self->system); i++)
        inputs[i] = i < self->n ? self->wides[lane * self->n + i] : sx_wide(self->x[i][lane]);
    for (guint j = 0; j < sx_system_get_model(self->system)->n_sources; j++)
        draws[j] = sx_wide(sx_iterator_draws(self, j)[lane]);
    sx_wide_evaluator_run(self->wide_evaluator, self->time[lane]);
}

static SxEnd
check_images(const SxIterator *self)
{
    SxEnd end = SX_END_TIME;

    for (guint i = 0; i < self->n; i++) {
        double value = sx_wide_value(sx_wide_evaluator_output(self->wide_evaluator, i));

        if (fabs(value) > SX_ESCAPE_LIMIT)
            return SX_END_ESCAPED;
        end = isnan(value) ? SX_END_UNDEFINED : end;
    }
    return end;
}

static gboolean
is_smaller(SxWide a, SxWide b)
{
    return a.exponent < b.exponent ||
           (a.exponent == b.exponent && fabs(a.mantissa) < fabs(b.mantissa));
}

static void
step_widely(SxIterator *self, guint lane)
{
    gboolean any_tiny = FALSE;

    evaluate_widely(self, lane);
    self->ends[lane] = check_images(self);
    if (self->ends[lane] != SX_END_TIME) {
        self->running[lane] = 0;
        return;
    }
    for (guint i = 0, k = lane * self->n; i < self->n; i++, k++) {
        SxWide image = sx_wide_evaluator_output(self->wide_evaluator, i);
        gboolean tiny = is_tiny(image);

        self->falls[k] = tiny && is_smaller(image, self->wides[k]) ? self->falls[k] + 1 : 0;
        if (self->gives_up && self->falls[k] > LONGEST_FALL)
            image = sx_wide(0);
        self->wides[k] = image;
        self->x[i][lane] = tiny ? 0 : sx_wide_value(image);
        any_tiny |= tiny && image.mantissa != 0;
    }
    self->has_tiny[lane] = any_tiny;
    self->time[lane]++;
}

/* The images are copied first, since one may share its register with another variable. */
SX_KERNEL void
take_images(SxIterator *self, guint count)
{
    double *flagged = self->flagged, *running = self->running;
    double any = 0;

    sx_lanes_copy(flagged, self->has_tiny, count);
    for (guint i = 0; i < self->n; i++) {
        const double *x = self->x[i], *image = self->images[i];
        double *next = self->next[i];

        SX_EACH_LANE (lane, count) {
            double size = fabs(image[lane]);
            gboolean ordinary = ((size >= SX_ITERATOR_TINY) & (size <= SX_ESCAPE_LIMIT)) |
                                (size + fabs(x[lane]) == 0);

            next[lane] = image[lane];
            flagged[lane] = sx_lane_choose(ordinary, flagged[lane], 1);
        }
    }
    for (guint i = 0; i < self->n; i++) {
        double *x = self->x[i];
        const double *next = self->next[i];

        SX_EACH_LANE (lane, count)
            x[lane] = sx_lane_choose(running[lane] > flagged[lane], next[lane], x[lane]);
    }
#pragma omp simd reduction(+ : any)
    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++) {
        flagged[lane] *= running[lane];
        self->time[lane] += running[lane] - flagged[lane];
        any += flagged[lane];
    }
    for (guint lane = 0; any > 0 && lane < count; lane++) {
        if (flagged[lane] != 0)
            step_widely(self, lane);
    }
}

SX_DEFINE_KERNEL_VARIANTS(take_images, SxIterator *);

void
sx_iterator_step(SxIterator *self, guint count)
{
    if (sx_evaluator_reads_time(self->evaluator))
        sx_lanes_copy(sx_evaluator_time(self->evaluator), self->time, count);
    sx_evaluator_run(self->evaluator, count);
    take_images_for[self->vectors](self, count);
}
