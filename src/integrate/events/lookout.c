#include "integrate/events/lookout.h"

#include "integrate/events/crossing.h"

/* The rows that there are for each switch. */
enum {
    VALUE,
    RATE,
    LEAST, /* the guard's values that keep the mode */
    MOST,
    N_ROWS,
};

struct SxLookout {
    SxRow sliding;
    SxRow may_cross;
    SxTrials *trials;
    const SxField *field;
    SxVectors vectors;
    const SxSwitch *switches;
    guint n_switches;
    gsize stride;
    double *rows;
} __attribute__((aligned(64)));

SxLookout *
sx_lookout_new(SxSystem *system, guint lanes, SxTrials *trials, const SxField *field)
{
    SxLookout *self = g_aligned_alloc0(1, sizeof(SxLookout), G_ALIGNOF(SxLookout));

    self->trials = trials;
    self->field = field;
    self->vectors = sx_vectors_choose();
    self->switches = sx_system_get_switches(system, &self->n_switches);
    self->stride = sx_lanes_pad(lanes);
    self->rows = sx_lanes_new((gsize)N_ROWS * self->n_switches, self->stride);
    return self;
}

void
sx_lookout_free(SxLookout *self)
{
    g_aligned_free(self->rows);
    g_aligned_free(self);
}

SX_KERNEL double *
row(const SxLookout *self, guint which, guint index)
{
    return self->rows + ((gsize)index * N_ROWS + which) * self->stride;
}

void
sx_lookout_load(SxLookout *self, guint lane, const SxPosition *position, const SxGuard *guards)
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
sx_lookout_get_guards(const SxLookout *self, guint lane, SxGuard *guards)
{
    for (guint j = 0; j < self->n_switches; j++)
        guards[j] = (SxGuard){row(self, VALUE, j)[lane], row(self, RATE, j)[lane]};
}

SX_KERNEL void
watch_switch(SxLookout *self, guint index, guint count)
{
    const SxTrials *trials = self->trials;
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

        self->may_cross[lane] = clear ? self->may_cross[lane] : 1;
        values[lane] = trials->accepted[lane] != 0 ? after : before;
        rates[lane] = trials->accepted[lane] != 0 ? rate : old_rate;
    }
}

SX_KERNEL void
watch(SxLookout *self, guint count)
{
    SxTrials *trials = self->trials;

    sx_lanes_copy(self->may_cross, self->sliding, count);
    for (guint j = 0; j < self->n_switches; j++)
        watch_switch(self, j, count);
    SX_EACH_LANE (lane, count)
        trials->alarm[lane] =
            MAX(trials->alarm[lane], trials->accepted[lane] * self->may_cross[lane]);
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(watch, SxLookout *);

void
sx_lookout_watch(SxLookout *self, guint count)
{
    if (self->n_switches > 0)
        watch_for[self->vectors](self, count);
}

gboolean
sx_lookout_may_cross(const SxLookout *self, guint lane)
{
    return self->may_cross[lane] != 0;
}
