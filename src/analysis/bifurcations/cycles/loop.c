#include "analysis/bifurcations/cycles/loop.h"

#include <math.h>
#include <string.h>

G_STATIC_ASSERT(SX_DEGREE + 1 == SX_PIECE_TERMS);

SxLoop *
sx_loop_new(SxChart *chart, guint n_intervals)
{
    gsize n_values = (gsize)SX_DEGREE * n_intervals * chart->m;
    SxLoop *self = g_malloc0(sizeof *self + (n_intervals + 2 * n_values + 2) * sizeof(double));

    self->chart = chart;
    self->n_intervals = n_intervals;
    self->durations = (double *)(self + 1);
    self->nodes = self->durations + n_intervals;
    self->tangent = self->nodes + n_values;
    return self;
}

SxLoop *
sx_loop_copy(const SxLoop *self)
{
    SxLoop *copy = sx_loop_new(self->chart, self->n_intervals);

    copy->level = self->level;
    memcpy(copy->durations, self->durations,
           (self->n_intervals + 2 * sx_loop_n_values(self) + 2) * sizeof(double));
    return copy;
}

SxLoop *
sx_loop_double(const SxLoop *self)
{
    SxLoop *twice = sx_loop_new(self->chart, 2 * self->n_intervals);

    twice->level = self->level;
    for (guint j = 0; j < twice->n_intervals; j++)
        twice->durations[j] = self->durations[j % self->n_intervals];
    for (guint k = 0; k < sx_loop_n_values(twice); k++)
        twice->nodes[k] = self->nodes[k % sx_loop_n_values(self)];
    return twice;
}

double
sx_loop_period(const SxLoop *self)
{
    double period = 0;

    for (guint j = 0; j < self->n_intervals; j++)
        period += self->durations[j];
    return period;
}

/* Newton's forward differences, multiplied out. */
SxPiece
sx_loop_piece(const SxLoop *self, const double *values, guint interval, guint coordinate)
{
    gsize m = self->chart->m;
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
sx_loop_read(const SxLoop *self, const double *values, guint interval, double theta, double *point)
{
    for (guint i = 0; i < self->chart->m; i++) {
        SxPiece piece = sx_loop_piece(self, values, interval, i);

        point[i] = sx_piece_polynomial(&piece, theta);
    }
}

void
sx_loop_velocities(const SxLoop *self, double *velocities)
{
    guint m = self->chart->m;

    for (guint j = 0; j < self->n_intervals; j++) {
        for (guint i = 0; i < m; i++) {
            SxPiece p = sx_loop_piece(self, self->nodes, j, i);

            for (guint k = 0; k < SX_DEGREE; k++) {
                double t = (double)k / SX_DEGREE;

                velocities[(j * SX_DEGREE + k) * m + i] =
                    (p.c[1] + t * (2 * p.c[2] + t * (3 * p.c[3] + t * 4 * p.c[4]))) /
                    self->durations[j];
            }
        }
    }
}

SxRange
sx_loop_range(const SxLoop *self, guint coordinate)
{
    SxRange range = SX_RANGE_EMPTY;

    for (guint k = coordinate; k < sx_loop_n_values(self); k += self->chart->m)
        range = (SxRange){MIN(range.lo, self->nodes[k]), MAX(range.hi, self->nodes[k])};
    return range;
}

static double
weigh_gap(const SxLoop *self, guint coordinate, double a, double b)
{
    double gap = fabs(a - b);

    if (self->chart->signs[coordinate])
        gap = gap / (1 + gap);
    return gap * sx_chart_weight(self->chart, coordinate, MAX(a, b));
}

double
sx_loop_size(const SxLoop *self)
{
    double size = 0;

    for (guint i = 0; i < self->chart->m; i++) {
        SxRange range = sx_loop_range(self, i);

        size = fmax(size, weigh_gap(self, i, range.lo, range.hi));
    }
    return size;
}

double
sx_loop_asymmetry(const SxLoop *self)
{
    guint m = self->chart->m, other = 0;
    g_autofree double *opposite = g_new0(double, m);
    double lead = sx_loop_period(self) / 2, largest = 0;

    for (guint j = 0; j < self->n_intervals; lead += self->durations[j++]) {
        for (; lead > self->durations[other]; other = (other + 1) % self->n_intervals)
            lead -= self->durations[other];
        sx_loop_read(self, self->nodes, other, lead / self->durations[other], opposite);
        for (guint i = 0; i < m; i++)
            largest =
                fmax(largest, weigh_gap(self, i, self->nodes[j * SX_DEGREE * m + i], opposite[i]));
    }
    return largest;
}
