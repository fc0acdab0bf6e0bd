#include "integrate/delay/breakpoints.h"

#include <float.h>
#include <math.h>

/* A jump in a higher derivative does no harm to a method of order 5. */
#define HIGHEST_ORDER 5

/* Many unrelated delays have more sums than are worth a step each. The error control then finds
 * those that matter. */
#define MOST_PENDING 500

#define ROUNDINGS 64

struct SxBreakpoints {
    double *delays; /* all different */
    guint n_delays;
    double longest;
    GArray *pending; /* SxBreakpoint, the latest first */
};

SxBreakpoints *
sx_breakpoints_new(SxArena *arena, const double *delays, guint count)
{
    SxBreakpoints *self = sx_arena_new(arena, SxBreakpoints, 1);

    self->delays = sx_arena_new(arena, double, count);
    self->pending =
        sx_arena_own(arena, g_array_new(FALSE, FALSE, sizeof(SxBreakpoint)), g_array_unref);
    for (guint k = 0; k < count; k++) {
        gboolean is_new = delays[k] > 0;

        for (guint j = 0; j < self->n_delays; j++)
            is_new &= self->delays[j] != delays[k];
        if (is_new)
            self->delays[self->n_delays++] = delays[k];
        self->longest = fmax(self->longest, delays[k]);
    }
    return self;
}

void
sx_breakpoints_clear(SxBreakpoints *self)
{
    g_array_set_size(self->pending, 0);
}

double
sx_breakpoints_resolution(const SxBreakpoints *self, double time)
{
    return ROUNDINGS * DBL_EPSILON * (fabs(time) + self->longest);
}

static void
insert(SxBreakpoints *self, SxBreakpoint point, double resolution)
{
    SxBreakpoint *pending = (SxBreakpoint *)self->pending->data;
    guint place = 0;

    while (place < self->pending->len && pending[place].time > point.time + resolution)
        place++;
    if (place < self->pending->len && pending[place].time >= point.time - resolution)
        pending[place].order = MIN(pending[place].order, point.order);
    else if (point.order <= 2 || self->pending->len < MOST_PENDING)
        g_array_insert_val(self->pending, place, point);
}

void
sx_breakpoints_propagate(SxBreakpoints *self, SxBreakpoint point)
{
    double resolution = sx_breakpoints_resolution(self, point.time) / 4;

    for (guint k = 0; point.order < HIGHEST_ORDER && k < self->n_delays; k++) {
        if (self->delays[k] > 4 * resolution)
            insert(self, (SxBreakpoint){point.time + self->delays[k], point.order + 1}, resolution);
    }
}

double
sx_breakpoints_next(const SxBreakpoints *self)
{
    guint count = self->pending->len;

    return count > 0 ? g_array_index(self->pending, SxBreakpoint, count - 1).time : INFINITY;
}

guint
sx_breakpoints_pass(SxBreakpoints *self, double time)
{
    guint lowest = G_MAXUINT;

    while (sx_breakpoints_next(self) <= time + sx_breakpoints_resolution(self, time) / 4) {
        SxBreakpoint point = g_array_index(self->pending, SxBreakpoint, self->pending->len - 1);

        g_array_set_size(self->pending, self->pending->len - 1);
        sx_breakpoints_propagate(self, point);
        lowest = MIN(lowest, point.order);
    }
    return lowest;
}
