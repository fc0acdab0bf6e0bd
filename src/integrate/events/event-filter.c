#include "integrate/events/event-filter.h"

#include "integrate/events/crossing.h"

/* The rows that there are for each switch. */
enum {
    VALUE,
    RATE,
    LEAST, /* the guard's values that keep the mode */
    MOST,
    N_ROWS,
};

struct SxEventFilter {
    SxRow sliding;

    SxTrialSteps *trials;
    const SxField *field;
    SxVectors vectors;
    const SxSwitch *switches;
    guint n_switches;
    gsize stride;
    double *rows;
} __attribute__((aligned(64)));

SxEventFilter *
sx_event_filter_new(SxArena *arena, SxSystem *system, guint lanes, SxTrialSteps *trials,
                    const SxField *field)
{
    SxEventFilter *self = sx_arena_new_aligned(arena, SxEventFilter, 1);

    self->trials = trials;
    self->field = field;
    self->vectors = sx_vectors_choose();
    self->switches = sx_system_get_switches(system, &self->n_switches);
    self->stride = sx_lanes_pad(lanes);
    self->rows = sx_arena_new_lanes(arena, (gsize)N_ROWS * self->n_switches, self->stride);
    return self;
}

SX_KERNEL double *
row(const SxEventFilter *self, guint which, guint index)
{
    return self->rows + ((gsize)index * N_ROWS + which) * self->stride;
}

void
sx_event_filter_load(SxEventFilter *self, guint lane, const SxPosition *position,
                     const SxGuard *guards)
{
    self->sliding[lane] = position->sliding != SX_NOT_SLIDING;
    for (guint j = 0; j < self->n_switches; j++) {
        double mode = position->modes[j];
        SxRange kept = self->switches[j].staircase ? (SxRange){mode, mode + 1}
                       : mode == 1                 ? (SxRange){0, INFINITY}
                                                   : (SxRange){-INFINITY, 0};

        row(self, VALUE, j)[lane] = guards[j].value;
        row(self, RATE, j)[lane] = guards[j].rate;
        row(self, LEAST, j)[lane] = kept.lo;
        row(self, MOST, j)[lane] = kept.hi;
    }
}

void
sx_event_filter_get_guards(const SxEventFilter *self, guint lane, SxGuard *guards)
{
    for (guint j = 0; j < self->n_switches; j++)
        guards[j] = (SxGuard){row(self, VALUE, j)[lane], row(self, RATE, j)[lane]};
}

SX_KERNEL void
filter_switch(SxEventFilter *self, guint index, guint count)
{
    SxTrialSteps *trials = self->trials;
    const double *new_values = sx_field_guard_values(self->field, index);
    const double *new_rates = sx_field_guard_rates(self->field, index);
    const double *least = row(self, LEAST, index);
    const double *most = row(self, MOST, index);
    double *values = row(self, VALUE, index);
    double *rates = row(self, RATE, index);

    SX_EACH_LANE (lane, count) {
        double size = trials->to[lane] - trials->from[lane];
        double before = values[lane], after = new_values[lane];
        double old_rate = rates[lane], rate = new_rates[lane];
        double margin = MIN(MIN(before, after) - least[lane], most[lane] - MAX(before, after));
        double reach = fabs(size * old_rate) + fabs(size * rate);
        double misfit = after - before - size * (old_rate + rate) / 2;
        gboolean clear = (margin > reach) & (SX_GUARD_ROUGHNESS * margin > fabs(misfit));

        trials->may_cross[lane] = clear ? trials->may_cross[lane] : 1;
        values[lane] = trials->accepted[lane] != 0 ? after : before;
        rates[lane] = trials->accepted[lane] != 0 ? rate : old_rate;
    }
}

SX_KERNEL void
filter(SxEventFilter *self, guint count)
{
    SxTrialSteps *trials = self->trials;

    sx_lanes_copy(trials->may_cross, self->sliding, count);
    for (guint j = 0; j < self->n_switches; j++)
        filter_switch(self, j, count);
    SX_EACH_LANE (lane, count)
        trials->flagged[lane] =
            MAX(trials->flagged[lane], trials->accepted[lane] * trials->may_cross[lane]);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(filter, SxEventFilter *);

void
sx_event_filter_run(SxEventFilter *self, guint count)
{
    if (self->n_switches > 0)
        filter_for[self->vectors](self, count);
}
