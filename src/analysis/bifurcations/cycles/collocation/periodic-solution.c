#include "analysis/bifurcations/cycles/collocation/periodic-solution.h"

#include <math.h>
#include <string.h>

#define LEAST_FORCED_SIZE 0.15

G_STATIC_ASSERT(SX_DEGREE + 1 == SX_PIECE_TERMS);

SxPeriodicSolution *
sx_periodic_solution_new(SxScaledSystem *scaled, guint n_intervals)
{
    gsize n_values = (gsize)SX_DEGREE * n_intervals * scaled->m;
    guint n_sweeps = scaled->family->n_sweeps;
    gsize n_unknowns = n_values + 1 + n_sweeps;
    SxPeriodicSolution *self =
        g_malloc0(sizeof *self + (n_intervals + n_values + n_sweeps * n_unknowns) * sizeof(double));

    self->scaled = scaled;
    self->n_intervals = n_intervals;
    self->n_nodes = SX_DEGREE * n_intervals;
    self->n_values = (guint)n_values;
    self->n_unknowns = (guint)n_unknowns;
    self->n_sweeps = n_sweeps;
    self->durations = (double *)(self + 1);
    self->nodes = self->durations + n_intervals;
    self->tangent = self->nodes + n_values;
    return self;
}

SxPeriodicSolution *
sx_periodic_solution_new_like(const SxPeriodicSolution *self, SxScaledSystem *scaled,
                              guint n_intervals)
{
    SxPeriodicSolution *other = sx_periodic_solution_new(scaled, n_intervals);

    memcpy(other->scaled_values, self->scaled_values, sizeof self->scaled_values);
    other->n_forcing_periods = self->n_forcing_periods;
    other->phase = self->phase;
    return other;
}

SxPeriodicSolution *
sx_periodic_solution_copy(const SxPeriodicSolution *self)
{
    SxPeriodicSolution *copy = sx_periodic_solution_new_like(self, self->scaled, self->n_intervals);

    memcpy(copy->durations, self->durations,
           (self->n_intervals + self->n_values + self->n_sweeps * self->n_unknowns) *
               sizeof(double));
    return copy;
}

SxPeriodicSolution *
sx_periodic_solution_double(const SxPeriodicSolution *self)
{
    SxPeriodicSolution *twice =
        sx_periodic_solution_new_like(self, self->scaled, 2 * self->n_intervals);

    twice->n_forcing_periods *= 2;
    for (guint j = 0; j < twice->n_intervals; j++)
        twice->durations[j] = self->durations[j % self->n_intervals];
    for (guint k = 0; k < twice->n_values; k++)
        twice->nodes[k] = self->nodes[k % self->n_values];
    return twice;
}

SxPeriodicSolution *
sx_periodic_solution_halve(const SxPeriodicSolution *self)
{
    guint count = 0, m = self->scaled->m;
    double rest = sx_periodic_solution_period(self) / 2;

    while (rest > self->durations[count])
        rest -= self->durations[count++];

    SxPeriodicSolution *half = sx_periodic_solution_new_like(self, self->scaled, count + 1);
    half->n_forcing_periods /= 2;
    memcpy(half->durations, self->durations, count * sizeof(double));
    half->durations[count] = rest;
    for (guint k = 0; k < half->n_nodes; k++) {
        guint j = k / SX_DEGREE;
        double theta = half->durations[j] / self->durations[j] * (k % SX_DEGREE) / SX_DEGREE;

        sx_periodic_solution_read(self, self->nodes, j, theta, half->nodes + k * m);
    }
    return half;
}

double
sx_periodic_solution_period(const SxPeriodicSolution *self)
{
    double period = 0;

    for (guint j = 0; j < self->n_intervals; j++)
        period += self->durations[j];
    return period;
}

double *
sx_periodic_solution_find_phases(const SxPeriodicSolution *self)
{
    double *phases = g_new(double, self->n_intervals + 1);
    double rate = self->n_forcing_periods / sx_periodic_solution_period(self);

    phases[0] = self->phase;
    for (guint j = 0; j < self->n_intervals; j++)
        phases[j + 1] = phases[j] + rate * self->durations[j];
    return phases;
}

void
sx_periodic_solution_read_evenly(const SxPeriodicSolution *self, guint count, double *points)
{
    double period = sx_periodic_solution_period(self);
    double time = (ceil(self->phase) - self->phase) * period / self->n_forcing_periods;

    for (gsize k = 0, j = 0; k < count; k++) {
        for (; time > self->durations[j]; j = (j + 1) % self->n_intervals)
            time -= self->durations[j];
        sx_periodic_solution_read(self, self->nodes, (guint)j, time / self->durations[j],
                                  points + k * self->scaled->m);
        time += period / count;
    }
}

/* Newton's forward differences, multiplied out. */
SxPiece
sx_periodic_solution_piece(const SxPeriodicSolution *self, const double *values, guint interval,
                           guint coordinate)
{
    gsize m = self->scaled->m;
    const double *v = values + interval * SX_DEGREE * m + coordinate;
    double last = interval + 1 < self->n_intervals ? v[4 * m] : values[coordinate];
    double a = v[m] - v[0], b = v[2 * m] - v[m], c = v[3 * m] - v[2 * m], d = last - v[3 * m];
    double second = b - a, third = (c - b) - second, fourth = (d - c) - (c - b) - third;

    return (SxPiece){
        .c = {v[0], 4 * a - 2 * second + 4. / 3 * third - fourth,
              8 * second - 8 * third + 22. / 3 * fourth, 32. / 3 * third - 16 * fourth,
              32. / 3 * fourth},
    };
}

void
sx_periodic_solution_read(const SxPeriodicSolution *self, const double *values, guint interval,
                          double theta, double *point)
{
    for (guint i = 0; i < self->scaled->m; i++) {
        SxPiece piece = sx_periodic_solution_piece(self, values, interval, i);

        point[i] = sx_piece_polynomial(&piece, theta);
    }
}

void
sx_periodic_solution_velocities(const SxPeriodicSolution *self, double *velocities)
{
    guint m = self->scaled->m;

    for (guint j = 0; j < self->n_intervals; j++) {
        for (guint i = 0; i < m; i++) {
            SxPiece p = sx_periodic_solution_piece(self, self->nodes, j, i);

            for (guint k = 0; k < SX_DEGREE; k++) {
                double t = (double)k / SX_DEGREE;

                velocities[(j * SX_DEGREE + k) * m + i] =
                    sx_piece_slope(&p, t) * (1 / self->durations[j]);
            }
        }
    }
}

SxRange
sx_periodic_solution_range(const SxPeriodicSolution *self, guint coordinate)
{
    SxRange range = SX_RANGE_EMPTY;

    for (guint k = coordinate; k < self->n_values; k += self->scaled->m)
        range = (SxRange){MIN(range.lo, self->nodes[k]), MAX(range.hi, self->nodes[k])};
    return range;
}

static double
weigh_gap(const SxPeriodicSolution *self, guint coordinate, double a, double b)
{
    double gap = fabs(a - b);

    if (self->scaled->signs[coordinate])
        gap = gap / (1 + gap);
    return gap * sx_scaled_system_weight(self->scaled, coordinate, MAX(a, b));
}

double
sx_periodic_solution_size(const SxPeriodicSolution *self)
{
    double size = self->n_forcing_periods > 0 ? LEAST_FORCED_SIZE : 0;

    for (guint i = 0; i < self->scaled->m; i++) {
        SxRange range = sx_periodic_solution_range(self, i);

        size = fmax(size, weigh_gap(self, i, range.lo, range.hi));
    }
    return size;
}

/* How far the second half of the period is from repeating the first. */
static double
measure_asymmetry(const SxPeriodicSolution *self)
{
    guint m = self->scaled->m, other = 0;
    g_autofree double *opposite = g_new0(double, m);
    double lead = sx_periodic_solution_period(self) / 2, largest = 0;

    for (guint j = 0; j < self->n_intervals; lead += self->durations[j++]) {
        for (; lead > self->durations[other]; other = (other + 1) % self->n_intervals)
            lead -= self->durations[other];
        sx_periodic_solution_read(self, self->nodes, other, lead / self->durations[other],
                                  opposite);
        for (guint i = 0; i < m; i++)
            largest =
                fmax(largest, weigh_gap(self, i, self->nodes[j * SX_DEGREE * m + i], opposite[i]));
    }
    return largest;
}

double
sx_periodic_solution_amplitude(const SxPeriodicSolution *self)
{
    double size = sx_periodic_solution_size(self);
    gboolean may_double =
        self->n_forcing_periods > 0 ? self->n_forcing_periods % 2 == 0 : self->scaled->m > 2;

    return may_double ? fmin(size, measure_asymmetry(self)) : size;
}
