/* De Boor's equidistribution: the jumps of the fourth derivative estimate the fifth, which sets the
 * length wanted at each mesh point. Lengths are then graded, so that neighbours differ little. */
#include "analysis/bifurcations/cycles/collocation/remesh.h"

#include <math.h>

#define TOLERANCE 2e-7
#define ERROR_CONSTANT 2.8e-5 /* the error within an interval is this times h⁵ times v⁽⁵⁾ */
#define LEAST_SCALE 1e-2      /* of a coordinate, as a share of the cycle's size */
#define DEPTH_ALLOWANCE 0.2   /* the scale of a logarithm grows by this share of it */
#define GRADING 0.5
#define MIN_INTERVALS 16
#define MAX_INTERVALS 1000
#define TOO_COARSE 1.5
#define TOO_FINE 0.7

static void
limit_by_coordinate(const SxPeriodicSolution *cycle, guint coordinate, double size, double *fifths)
{
    guint count = cycle->n_intervals;
    SxRange range = sx_periodic_solution_range(cycle, coordinate);
    double scale = fmax(range.hi - range.lo, LEAST_SCALE * size), before = 0;

    for (guint k = 0; k <= count; k++) {
        guint j = k % count;
        SxPiece piece = sx_periodic_solution_piece(cycle, cycle->nodes, j, coordinate);
        double h = cycle->durations[j], fourth = 24 * piece.c[4] / (h * h * h * h);
        double local = MIN(scale, 1 + DEPTH_ALLOWANCE * fabs(piece.c[0]));

        if (k > 0)
            fifths[j] =
                fmax(fifths[j], 2 * fabs(fourth - before) / (h + cycle->durations[k - 1]) / local);
        before = fourth;
    }
}

/* Writes the length wanted at each mesh point, the first again at the end. */
static void
choose_lengths(const SxPeriodicSolution *cycle, double *lengths)
{
    guint count = cycle->n_intervals;
    double longest = sx_periodic_solution_period(cycle) / MIN_INTERVALS,
           size = sx_periodic_solution_size(cycle);

    for (guint i = 0; i < cycle->scaled->m; i++)
        limit_by_coordinate(cycle, i, size, lengths);
    for (guint j = 0; j < count; j++)
        lengths[j] = fmin(pow(TOLERANCE / (ERROR_CONSTANT * lengths[j]), 0.2), longest);
    for (guint k = 0; k < 2 * count; k++) {
        guint j = k % count, next = (j + 1) % count;

        lengths[next] = MIN(lengths[next], lengths[j] + GRADING * cycle->durations[j]);
    }
    for (guint k = 2 * count; k-- > 0;) {
        guint j = k % count;

        lengths[j] = MIN(lengths[j], lengths[(j + 1) % count] + GRADING * cycle->durations[j]);
    }
    lengths[count] = lengths[0];
}

/* The wanted length changes linearly across an interval; this is the logarithm of its ratio. */
static double
get_growth(const double *lengths, guint interval)
{
    double growth = log(lengths[interval + 1] / lengths[interval]);

    return growth == 0 ? 1e-100 : growth;
}

static void
fill_interval(const SxPeriodicSolution *old, guint from, double start, SxPeriodicSolution *cycle,
              guint interval)
{
    guint m = old->scaled->m;
    double time = start * old->durations[from];

    for (guint k = interval * SX_DEGREE; k < (interval + 1) * SX_DEGREE; k++) {
        for (; time > old->durations[from] && from + 1 < old->n_intervals; from++)
            time -= old->durations[from];
        sx_periodic_solution_read(old, old->nodes, from, time / old->durations[from],
                                  cycle->nodes + k * m);
        sx_periodic_solution_read(old, old->tangent, from, time / old->durations[from],
                                  cycle->tangent + k * m);
        time += cycle->durations[interval] / SX_DEGREE;
    }
}

/* @needs is how many new intervals each old one should hold. */
static SxPeriodicSolution *
distribute(const SxPeriodicSolution *old, const double *lengths, const double *needs, double total)
{
    SxPeriodicSolution *cycle =
        sx_periodic_solution_new(old->scaled, (guint)fmin(ceil(total), MAX_INTERVALS));
    guint from = 0;
    double theta = 0, used = 0;

    for (guint j = 0; j < cycle->n_intervals; j++) {
        guint first = from;
        double start = theta, duration = -theta * old->durations[from];

        used += total / cycle->n_intervals;
        for (; used > needs[from] && from + 1 < old->n_intervals; from++) {
            used -= needs[from];
            duration += old->durations[from];
        }

        double growth = get_growth(lengths, from);
        theta = expm1(growth * used / needs[from]) / expm1(growth);
        cycle->durations[j] = duration + theta * old->durations[from];
        fill_interval(old, first, start, cycle, j);
    }
    cycle->scaled_value = old->scaled_value;
    for (guint k = 0; k < 2; k++)
        cycle->tangent[cycle->n_values + k] = old->tangent[old->n_values + k];
    return cycle;
}

SxPeriodicSolution *
sx_remesh(const SxPeriodicSolution *cycle, double *coarseness)
{
    guint count = cycle->n_intervals;
    g_autofree double *lengths = g_new0(double, count + 1);
    g_autofree double *needs = g_new0(double, count);
    double total = 0;

    choose_lengths(cycle, lengths);
    *coarseness = 0;
    for (guint j = 0; j < count; j++) {
        double growth = get_growth(lengths, j);

        total += needs[j] = cycle->durations[j] / lengths[j] * growth / expm1(growth);
        *coarseness = fmax(*coarseness, needs[j]);
    }
    if (!isfinite(total))
        *coarseness = INFINITY;
    if (!isfinite(total) || (*coarseness < TOO_COARSE && total > TOO_FINE * count))
        return NULL;
    return distribute(cycle, lengths, needs, total);
}
