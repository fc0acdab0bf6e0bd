#include "analysis/cycles/cycle.h"

#define LEAST_SIZE 1e-5 /* box widths; a periodic solution may be constant */

SxCycle *
sx_cycle_new(SxOrbit *orbit, const double complex *multipliers, guint n_multipliers)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    SxCycle *self = g_new0(SxCycle, 1);
    self->period = fabs(summary->time);
    self->orbit = sx_orbit_ref(orbit);
    self->n_multipliers = n_multipliers;
    self->multipliers = g_memdup2(multipliers, self->n_multipliers * sizeof *multipliers);
    sx_eigen_sort_by_modulus(n_multipliers, self->multipliers);
    self->stable = self->n_multipliers == 0 || cabs(self->multipliers[0]) < 1;
    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        self->slides |= step.sliding;
        self->jumps |= step.after_jump;
    }
    return self;
}

void
sx_cycle_free(SxCycle *self)
{
    g_free(self->multipliers);
    sx_orbit_unref(self->orbit);
    g_free(self);
}

double
sx_cycle_measure(const SxSearch *search, const SxSummary *summary)
{
    double size = 0;
    for (guint i = 0; i < summary->dimension; i++)
        size = MAX(size, (summary->variables[i].max - summary->variables[i].min) /
                             sx_search_width(search, i));
    return size;
}

double
sx_cycle_compare(const SxSearch *search, const SxSummary *own, const SxSummary *other)
{
    double difference = 0;
    for (guint i = 0; i < own->dimension; i++) {
        const SxVariableSummary *a = &own->variables[i], *b = &other->variables[i];
        difference = MAX(difference, MAX(fabs(a->min - b->min), fabs(a->max - b->max)) /
                                         sx_search_width(search, i));
    }
    return difference / MAX(sx_cycle_measure(search, own), LEAST_SIZE);
}
