#include "analysis/search.h"

#define DECADES_NEAR_ZERO 6

gboolean
sx_search_is_cancelled(const SxSearch *self)
{
    return g_cancellable_is_cancelled(self->cancellable);
}

guint
sx_search_n_jumps(const SxSearch *self)
{
    guint count = 0, n_jumps = 0;
    const SxSwitch *switches = sx_system_get_switches(self->system, &count);
    for (guint k = 0; k < count; k++)
        n_jumps += switches[k].in_rates && switches[k].jumps;
    return n_jumps;
}

/* Unlike fmax() it keeps a NaN, so that an undefined state is near nothing. */
static double
larger(double a, double b)
{
    return b > a || isnan(b) ? b : a;
}

double
sx_search_length(const SxSearch *self, const double *vector)
{
    double length = 0;
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++)
        length = larger(length, fabs(vector[i]) / sx_search_width(self, i));
    return length;
}

double
sx_search_distance(const SxSearch *self, const double *a, const double *b)
{
    const double *turns = sx_system_get_turns(self->system);
    double distance = 0;
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++)
        distance = larger(distance, fabs(sx_angle_difference(a[i] - b[i], turns ? turns[i] : 0)) /
                                        sx_search_width(self, i));
    return distance;
}

double
sx_search_excess(const SxSearch *self, const double *state)
{
    const double *turns = sx_system_get_turns(self->system);
    double excess = 0;
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++) {
        double beyond = larger(self->box[i].lo - state[i], state[i] - self->box[i].hi);
        if (!turns || turns[i] == 0 || !isfinite(beyond))
            excess = larger(excess, beyond / sx_search_width(self, i));
    }
    return excess;
}

double
sx_search_dot(const SxSearch *self, const double *a, const double *b)
{
    double sum = 0;
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++)
        sum += (a[i] / sx_search_width(self, i)) * (b[i] / sx_search_width(self, i));
    return sum;
}

/* Kronecker's sequence in [0, 1). No number 4k + 2 is a square, so each stride is irrational. */
double
sx_search_sequence(guint index, guint axis)
{
    double position = (index + 1.0) * sqrt(4.0 * axis + 2);
    return position - floor(position);
}

void
sx_search_scatter(const SxSearch *self, guint index, double *state)
{
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++)
        state[i] = self->box[i].lo + sx_search_sequence(index, i) * sx_search_width(self, i);
}

void
sx_search_scatter_near_zero(const SxSearch *self, guint index, double *state)
{
    sx_search_scatter(self, index, state);
    for (guint i = 0, n = sx_search_dimension(self); i < n; i++) {
        double origin = CLAMP(0, self->box[i].lo, self->box[i].hi);
        double depth = sx_search_sequence(index, n + i);
        state[i] = origin + (state[i] - origin) * exp(-G_LN10 * DECADES_NEAR_ZERO * depth * depth);
    }
}
