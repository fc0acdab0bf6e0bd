/* An update shifts the mesh points by s, which is linear between them. The shift minimises the
 * mean of |δ − s v′|² over the nodes plus a small multiple of the mean squared stretch of the
 * intervals. That is a cyclic tridiagonal system. Against a forcing a shift is a true change, and
 * has a cost too.
 *
 * A new mesh comes from de Boor's equidistribution: the jumps of the fourth derivative estimate the
 * fifth, which sets the length wanted at each mesh point. Lengths are then graded, so that
 * neighbours differ little. */
#include "analysis/bifurcations/cycles/collocation/mesh.h"

#include "numerics/vector.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#define STRETCH_COST 1e-2
#define SHIFT_COST 0.25 /* of a shift by a period of the forcing */
#define TOLERANCE 2e-7
#define ERROR_CONSTANT 2.8e-5 /* the error within an interval is this times h⁵ times v⁽⁵⁾ */
#define LEAST_SCALE 1e-2      /* of a coordinate, as a share of the cycle's size */
#define DEPTH_ALLOWANCE 0.2   /* a logarithm's scale grows by this share of its magnitude */
#define GRADING 0.5
#define MIN_INTERVALS 16
#define MAX_INTERVALS 1000
#define TOO_COARSE 1.5
#define TOO_FINE 0.7

/* Of each mesh point's squared shift. */
static double
get_shift_cost(const SxPeriodicSolution *cycle)
{
    double frequency = cycle->n_forcing_periods / sx_periodic_solution_period(cycle);

    return SHIFT_COST * frequency * frequency / cycle->n_intervals;
}

static void
find_shifts(const SxPeriodicSolution *cycle, const double *change, const double *velocities,
            const double *weights, double *shifts)
{
    guint count = cycle->n_intervals, m = cycle->scaled->m;
    g_autofree double *diagonal = g_new0(double, 3 * count);
    double *beside = diagonal + count, *right = beside + count;
    double growth = change[cycle->n_values], shift_cost = get_shift_cost(cycle);

    for (guint j = 0; j < count; j++) {
        guint next = (j + 1) % count;
        double h = cycle->durations[j], stiffness = STRETCH_COST / count / (h * h);

        diagonal[j] += stiffness + shift_cost;
        diagonal[next] += stiffness;
        beside[j] -= stiffness;
        right[j] -= stiffness * h * growth;
        right[next] += stiffness * h * growth;
        for (guint k = 0; k < SX_DEGREE; k++) {
            double b = (double)k / SX_DEGREE, a = 1 - b, speed = 0, along = 0;

            for (guint i = (j * SX_DEGREE + k) * m, end = i + m; i < end; i++) {
                speed += weights[i] * velocities[i] * velocities[i];
                along += weights[i] * velocities[i] * change[i];
            }
            diagonal[j] += a * a * speed;
            diagonal[next] += b * b * speed;
            beside[j] += a * b * speed;
            right[j] += a * along;
            right[next] += b * along;
        }
    }

    gsl_vector_view d = gsl_vector_view_array(diagonal, count);
    gsl_vector_view e = gsl_vector_view_array(beside, count);
    gsl_vector_view r = gsl_vector_view_array(right, count);
    gsl_vector_view s = gsl_vector_view_array(shifts, count);

    if (gsl_linalg_solve_symm_cyc_tridiag(&d.vector, &e.vector, &r.vector, &s.vector) !=
        GSL_SUCCESS)
        gsl_vector_set_zero(&s.vector);
    shifts[count] = shifts[0];
}

SxMeshUpdate *
sx_mesh_update_new(const SxPeriodicSolution *cycle, const double *change)
{
    guint count = cycle->n_intervals, m = cycle->scaled->m, size = cycle->n_values;
    SxMeshUpdate *self =
        g_malloc0(sizeof *self + (size + count + cycle->n_unknowns) * sizeof(double));
    g_autofree double *velocities = g_new0(double, size + sx_lanes_pad(size) + count + 1);
    double *weights = velocities + size, *shifts = weights + sx_lanes_pad(size), shape = 0,
           stretching = 0;

    self->values = (double *)(self + 1);
    self->stretches = self->values + size;
    self->gradient = self->stretches + count;
    for (guint k = 0; k < cycle->n_sweeps; k++)
        self->scaled_values[k] = self->gradient[size + 1 + k] = change[size + 1 + k];

    sx_periodic_solution_velocities(cycle, velocities);
    sx_scaled_system_weigh(cycle->scaled, cycle->nodes, cycle->n_nodes, weights);
    for (guint k = 0; k < size; k++)
        weights[k] *= weights[k] * (1.0 / cycle->n_nodes);
    find_shifts(cycle, change, velocities, weights, shifts);

    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *ends = shifts + k / SX_DEGREE;
        double shift = ends[0] + (ends[1] - ends[0]) * (k % SX_DEGREE) / SX_DEGREE;

        for (guint i = k * m; i < (k + 1) * m; i++) {
            self->values[i] = change[i] - shift * velocities[i];
            self->gradient[i] = weights[i] * self->values[i];
            shape += self->gradient[i] * self->values[i];
        }
    }
    for (guint j = 0; j < count; j++) {
        double stretch = change[size] - (shifts[j + 1] - shifts[j]) / cycle->durations[j];

        self->stretches[j] = stretch;
        self->stretch = MAX(self->stretch, fabs(stretch));
        self->gradient[size] += STRETCH_COST / count * stretch;
        stretching += STRETCH_COST / count * stretch * stretch;
    }
    if (cycle->n_forcing_periods > 0) {
        stretching += get_shift_cost(cycle) * sx_vector_dot(count, shifts, shifts);
        self->phase = -shifts[0] * cycle->n_forcing_periods / sx_periodic_solution_period(cycle);
    }
    self->shape = sqrt(shape);
    self->length = sqrt(shape + stretching +
                        sx_vector_dot(cycle->n_sweeps, self->scaled_values, self->scaled_values));
    return self;
}

void
sx_mesh_update_apply(const SxMeshUpdate *self, double amount, SxPeriodicSolution *cycle)
{
    for (guint i = 0; i < cycle->n_values; i++)
        cycle->nodes[i] += amount * self->values[i];
    for (guint j = 0; j < cycle->n_intervals; j++) {
        double stretch = amount * self->stretches[j];

        /* The duration changes linearly, so that the shifts add up, unless that would bring it near
         * 0. */
        cycle->durations[j] *= stretch > -0.5 ? 1 + stretch : 0.25 / -stretch;
    }
    cycle->phase += amount * self->phase;
    sx_vector_add_scaled(cycle->n_sweeps, cycle->scaled_values, amount, self->scaled_values);
}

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
    double longest = sx_periodic_solution_period(cycle) /
                     (MIN_INTERVALS * MAX(cycle->n_forcing_periods, 1)),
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
        for (guint t = 0; t < old->n_sweeps; t++)
            sx_periodic_solution_read(old, sx_periodic_solution_tangent(old, t), from,
                                      time / old->durations[from],
                                      sx_periodic_solution_tangent(cycle, t) + k * m);
        time += cycle->durations[interval] / SX_DEGREE;
    }
}

/* @needs is how many new intervals each old one should hold. */
static SxPeriodicSolution *
distribute(const SxPeriodicSolution *old, const double *lengths, const double *needs, double total)
{
    SxPeriodicSolution *cycle =
        sx_periodic_solution_new_like(old, old->scaled, (guint)fmin(ceil(total), MAX_INTERVALS));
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
    for (guint t = 0; t < old->n_sweeps; t++) {
        memcpy(sx_periodic_solution_tangent(cycle, t) + cycle->n_values,
               sx_periodic_solution_tangent(old, t) + old->n_values,
               (1 + old->n_sweeps) * sizeof(double));
    }
    return cycle;
}

SxPeriodicSolution *
sx_mesh_fit(const SxPeriodicSolution *cycle, double *coarseness)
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
