#include "analysis/bifurcations/cycles/cycle-sample.h"

#include <math.h>
#include <string.h>

#define FINE_NODES 600 /* at least, in the polygon from which the nodes are picked */
#define LAST_SHARE (1 - 1e-9)
#define CELL_WORK 500 /* so that the bound on work bounds memory too */

/* Nodes are spread by length, and with these weights by logarithms and by time. */
#define LOG_WEIGHT 0.3
#define TIME_WEIGHT 0.3

/* Writes the cumulative weighted length at each node of @fine, a closed polygon. */
static void
measure_polygon(const SxFamily *family, const SxSolution *fine, double *positions)
{
    guint n = family->n;
    double size = sx_family_size(family, fine);

    for (guint k = 1; k < fine->n_nodes; k++) {
        double length = 0, log_length = 0;

        for (guint i = 0; i < n; i++) {
            double step = (fine->coordinates[k * n + i] - fine->coordinates[(k - 1) * n + i]) /
                          (family->widths[i] * size);
            double fall = fabs(fine->logs[k * n + i] - fine->logs[(k - 1) * n + i]) /
                          (1 + fine->extents[i].log_max - fine->extents[i].log_min);

            length += step * step;
            if (fall > log_length && sx_system_is_population(family->extended, i))
                log_length = fall;
        }
        positions[k] = positions[k - 1] + sqrt(length) + LOG_WEIGHT * log_length +
                       2 * TIME_WEIGHT * (fine->times[k] - fine->times[k - 1]) / fine->period;
    }
}

/* Writes where the sample's nodes lie on @fine, each as the number of a node with a fraction. */
static void
spread_nodes(const SxFamily *family, SxSolution *fine, double places[SX_CYCLE_NODES])
{
    g_autofree double *positions = g_new0(double, fine->n_nodes);
    guint at = 0;

    sx_solution_measure(fine);
    measure_polygon(family, fine, positions);
    for (guint k = 0; k < SX_CYCLE_NODES; k++) {
        double position = positions[fine->n_nodes - 1] * (1.0 / SX_CYCLE_NODES) * k;

        while (at + 2 < fine->n_nodes && positions[at + 1] <= position)
            at++;

        double share = (position - positions[at]) / (positions[at + 1] - positions[at]);
        places[k] = at + (share > 0 ? MIN(share, LAST_SHARE) : 0);
    }
}

static SxSolution *
finish(SxFamily *family, SxSolution *sample, const SxSolution *fine)
{
    sample->value = fine->value;
    sample->period = fine->period;
    sx_family_complete(family, sample);
    family->work += CELL_WORK * SX_CYCLE_NODES * family->n_coordinates;
    return sample;
}

static SxSolution *
pick_nodes(SxFamily *family, SxSolution *fine)
{
    guint n = family->n, stride = family->n_coordinates;
    SxSolution *sample = sx_solution_new(stride, SX_CYCLE_NODES);
    double places[SX_CYCLE_NODES];

    spread_nodes(family, fine, places);
    for (guint k = 0; k < SX_CYCLE_NODES; k++) {
        guint at = (guint)places[k];
        double b = places[k] - at, a = 1 - b;

        sample->times[k] = a * fine->times[at] + b * fine->times[at + 1];
        for (guint i = 0; i < n; i++) {
            const double *values = fine->coordinates + at * n + i, *logs = fine->logs + at * n + i;
            double value = a * values[0] + b * values[n];
            gboolean by_log =
                isfinite(logs[0] + logs[n]) && sx_system_is_population(family->extended, i);

            sample->logs[k * stride + i] = by_log ? a * logs[0] + b * logs[n] : log(value);
            sample->coordinates[k * stride + i] =
                by_log ? exp(sample->logs[k * stride + i]) : value;
        }
    }
    return finish(family, sample, fine);
}

/* The range of a coordinate between the nodes too. */
static SxRange
find_range(const SxPeriodicSolution *cycle, guint coordinate)
{
    SxRange range = sx_periodic_solution_range(cycle, coordinate), nodal = range;

    for (guint j = 0; j < cycle->n_intervals; j++) {
        SxPiece piece = sx_periodic_solution_piece(cycle, cycle->nodes, j, coordinate);
        double reach = fabs(piece.c[1]) + fabs(piece.c[2]) + fabs(piece.c[3]) + fabs(piece.c[4]);
        double turns[SX_PIECE_TERMS - 2];

        if (piece.c[0] - reach > nodal.lo && piece.c[0] + reach < nodal.hi)
            continue;
        for (guint k = sx_piece_turns(&piece, turns); k-- > 0;) {
            double value = sx_piece_polynomial(&piece, turns[k]);

            range = (SxRange){MIN(range.lo, value), MAX(range.hi, value)};
        }
    }
    return range;
}

static void
set_exact_extents(const SxPeriodicSolution *cycle, SxSolution *sample)
{
    const SxScaledSystem *scaled = cycle->scaled;
    guint n = scaled->family->n;
    g_autofree double *points = g_new0(double, 2 * n);
    g_autofree SxSolution *corners = sx_solution_new(n, 2);

    for (guint i = 0; i < scaled->m; i++) {
        SxRange range = find_range(cycle, i);

        points[i] = range.lo;
        points[scaled->m + i] = range.hi;
    }
    sx_scaled_system_to_states(scaled, points, 2, n, corners->coordinates, corners->logs);
    sx_solution_measure(corners);
    memcpy(sample->extents, corners->extents, n * sizeof(SxExtent));
}

/* The cycle's own nodes, with the first again at the end. */
static SxSolution *
make_polygon(const SxPeriodicSolution *cycle)
{
    const SxScaledSystem *scaled = cycle->scaled;
    gsize n = scaled->family->n, last = cycle->n_nodes;
    SxSolution *polygon = sx_solution_new(scaled->family->n, cycle->n_nodes + 1);

    sx_scaled_system_to_states(scaled, cycle->nodes, cycle->n_nodes, n, polygon->coordinates,
                               polygon->logs);
    memcpy(polygon->coordinates + last * n, polygon->coordinates, n * sizeof(double));
    memcpy(polygon->logs + last * n, polygon->logs, n * sizeof(double));
    for (gsize k = 0; k < last; k++)
        polygon->times[k + 1] = polygon->times[k] + cycle->durations[k / SX_DEGREE] / SX_DEGREE;
    polygon->value = sx_sweep_unscale(scaled->family->sweeps, cycle->scaled_values[0]);
    polygon->period = sx_periodic_solution_period(cycle);
    return polygon;
}

static SxSolution *
sample_forced(const SxPeriodicSolution *cycle)
{
    SxFamily *family = cycle->scaled->family;
    guint turns = cycle->n_forcing_periods, count = (SX_CYCLE_NODES + turns - 1) / turns * turns;
    const SxScaledParameters *parameters =
        sx_scaled_system_unscale(cycle->scaled, cycle->scaled_values);
    g_autofree double *points = g_new(double, (gsize)count * cycle->scaled->m);
    SxSolution *sample = sx_solution_new(family->n_coordinates, count);

    sample->n_forcing_periods = turns;
    for (guint k = 0; k < count; k++)
        sample->times[k] = turns * parameters->period * k / count;
    sx_periodic_solution_read_evenly(cycle, count, points);
    sx_scaled_system_to_states(cycle->scaled, points, count, family->n_coordinates,
                               sample->coordinates, sample->logs);
    return finish(family, sample,
                  &(SxSolution){parameters->values[0], .period = turns * parameters->period});
}

static SxSolution *
sample_unforced(const SxPeriodicSolution *cycle)
{
    SxFamily *family = cycle->scaled->family;
    guint m = cycle->scaled->m;
    g_autofree SxSolution *polygon = make_polygon(cycle);
    g_autofree double *points = g_new(double, (gsize)SX_CYCLE_NODES *m);
    SxSolution *sample = sx_solution_new(family->n_coordinates, SX_CYCLE_NODES);
    double places[SX_CYCLE_NODES];

    spread_nodes(family, polygon, places);
    for (guint first = 0, end = 0; first < SX_CYCLE_NODES; first = end) {
        guint j = (guint)places[first] / SX_DEGREE;

        for (; end < SX_CYCLE_NODES && places[end] < (j + 1) * SX_DEGREE; end++) {
            places[end] = places[end] / SX_DEGREE - j;
            sample->times[end] = polygon->times[j * SX_DEGREE] + places[end] * cycle->durations[j];
        }
        for (guint i = 0; i < m; i++) {
            SxPiece piece = sx_periodic_solution_piece(cycle, cycle->nodes, j, i);

            for (guint k = first; k < end; k++)
                points[k * m + i] = sx_piece_polynomial(&piece, places[k]);
        }
    }
    sx_scaled_system_to_states(cycle->scaled, points, SX_CYCLE_NODES, family->n_coordinates,
                               sample->coordinates, sample->logs);
    return finish(family, sample, polygon);
}

SxSolution *
sx_cycle_sample_from_collocation(const SxPeriodicSolution *cycle)
{
    SxSolution *sample =
        cycle->n_forcing_periods > 0 ? sample_forced(cycle) : sample_unforced(cycle);

    set_exact_extents(cycle, sample);
    return sample;
}

SxSolution *
sx_cycle_sample_from_cycle(SxFamily *family, const SxCycle *cycle, double value)
{
    const SxSummary *summary = sx_orbit_get_summary(cycle->orbit);
    guint n = family->n, n_steps = sx_orbit_n_steps(cycle->orbit);
    guint parts = 2 + FINE_NODES / n_steps;
    g_autofree SxSolution *fine = sx_solution_new(n, parts * n_steps);

    for (guint k = 0; k < fine->n_nodes; k++) {
        SxStep step = sx_orbit_get_step(cycle->orbit, k / parts);
        double theta = (double)(k % parts) / (parts - 1);
        guint node = summary->time > 0 ? k : fine->n_nodes - 1 - k;

        sx_step_state(&step, theta, fine->coordinates + node * n, fine->logs + node * n);
        fine->times[node] = sx_step_time(&step, theta) - MIN(summary->time, 0);
    }
    fine->value = value;
    fine->period = cycle->period;

    SxSolution *sample = pick_nodes(family, fine);
    sample->stability = cycle->stable ? SX_STABLE : SX_UNSTABLE;
    for (guint i = 0; i < n; i++) {
        const SxVariableSummary *variable = &summary->variables[i];

        sample->extents[i] = (SxExtent){variable->min, variable->max, variable->log10_min * G_LN10,
                                        log(variable->max)};
    }
    return sample;
}

SxSolution *
sx_cycle_sample_from_point(SxFamily *family, const SxBifurcation *point, double period)
{
    guint stride = family->n_coordinates;
    SxSolution *sample = sx_solution_new(stride, SX_CYCLE_NODES);

    sample->value = point->value;
    sample->period = period;
    sample->stability = SX_NEUTRAL;
    for (guint k = 0; k < SX_CYCLE_NODES; k++) {
        sample->times[k] = sample->period * k / SX_CYCLE_NODES;
        memcpy(sample->coordinates + k * stride, point->solution->coordinates,
               stride * sizeof(double));
        memcpy(sample->logs + k * stride, point->solution->logs, stride * sizeof(double));
    }
    sx_solution_measure(sample);
    return sample;
}

SxSolution *
sx_cycle_sample_from_hopf(SxFamily *family, const SxBifurcation *hopf)
{
    return sx_cycle_sample_from_point(family, hopf, 2 * G_PI / hopf->frequency);
}
