/* Orthogonal collocation at Gauss points, of order 8 at the mesh points. Unlike shooting, it works
 * however strongly nearby orbits diverge or converge. */
#include "analysis/bifurcations/cycles/collocation/collocation.h"

#include "analysis/bifurcations/cycles/collocation/mesh.h"
#include "numerics/cyclic-system.h"
#include "numerics/newton.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define CONVERGED 1e-6    /* the error after such a change is about its square */
#define SMALL_CHANGE 1e-4 /* is added as it is */
#define MAX_STRETCH 3
#define MAX_REMESHINGS 5
#define RESOLVED 2.5 /* coarseness */

const double sx_gauss_points[SX_DEGREE] = {0.06943184420297371, 0.33000947820757187,
                                           0.66999052179242813, 0.93056815579702629};
const double sx_gauss_weights[SX_DEGREE] = {0.17392742256872693, 0.32607257743127307,
                                            0.32607257743127307, 0.17392742256872693};

/* Lagrange's polynomials for the evenly spaced nodes, and their slopes, at the Gauss points. */
static const double basis[SX_DEGREE][SX_DEGREE + 1] = {
    {0.525208328252352, 0.8078098302629311, -0.5081590312291288, 0.21432788184816162,
     -0.03918700913431591},
    {-0.04082282141083497, 0.6735161030696786, 0.47550597000463896, -0.12830687640526103,
     0.020107624741778542},
    {0.020107624741778542, -0.12830687640526103, 0.47550597000463896, 0.6735161030696786,
     -0.04082282141083497},
    {-0.03918700913431591, 0.21432788184816162, -0.5081590312291288, 0.8078098302629311,
     0.525208328252352},
};
static const double slopes[SX_DEGREE][SX_DEGREE + 1] = {
    {-5.46456187919261, 7.703377713518212, -3.2118523581513974, 1.171819092518598,
     -0.1987825686928029},
    {-0.11194735110097519, -4.5300891575846665, 5.542103230681, -1.0461495842040998,
     0.14608286220874162},
    {-0.14608286220874162, 1.0461495842040998, -5.542103230681, 4.5300891575846665,
     0.11194735110097519},
    {0.1987825686928029, -1.171819092518598, 3.2118523581513974, -7.703377713518212,
     5.46456187919261},
};

/* The extra unknowns are the period and the parameters. The right sides are the residual, and a
 * unit vector for each tangent. */
typedef struct {
    const SxPeriodicSolution *cycle;
    guint n_borders; /* conditions: on the phase, and one for each parameter */
    const double *fields;
    const double *borders[1 + SX_MAX_SWEEPS];
    double perturbation; /* added to the rates in the first interval */

    /* The intervals whose equations are being written. */
    const SxLaneMatrix *matrix;
    gsize intervals[SX_LANE_BLOCK];
    SxLaneCell durations;
} System;

typedef struct {
    SxPeriodicSolution *cycle;
    const double *gradients;
    double *change;
    SxMeshUpdate *update; /* NULL if the change is small */
} Corrector;

static double *
find_gauss_phases(const SxPeriodicSolution *cycle)
{
    g_autofree double *ends = sx_periodic_solution_find_phases(cycle);
    double *phases = g_new(double, cycle->n_nodes);

    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *own = ends + k / SX_DEGREE;

        phases[k] = own[0] + sx_gauss_points[k % SX_DEGREE] * (own[1] - own[0]);
    }
    return phases;
}

const double *
sx_collocation_evaluate(const SxPeriodicSolution *cycle)
{
    gsize m = cycle->scaled->m;
    g_autofree double *points = g_new(double, cycle->n_values);
    g_autofree double *phases = cycle->n_forcing_periods > 0 ? find_gauss_phases(cycle) : NULL;

    for (gsize j = 0; j < cycle->n_intervals; j++) {
        for (gsize i = 0; i < m; i++) {
            gsize at = j * SX_DEGREE * m + i;
            const double *v = cycle->nodes + at;
            double last = j + 1 < cycle->n_intervals ? v[4 * m] : cycle->nodes[i];
            double a = v[m] - v[0], b = v[2 * m] - v[0], c = v[3 * m] - v[0], d = last - v[0];

            for (gsize g = 0; g < SX_DEGREE; g++)
                points[at + g * m] =
                    v[0] + (basis[g][1] * a + basis[g][2] * b + basis[g][3] * c + basis[g][4] * d);
        }
    }
    return sx_scaled_system_evaluate(cycle->scaled, points, phases, cycle->n_nodes,
                                     cycle->scaled_values);
}

/* The column of a coordinate at node @k of an interval. The inner nodes come first. */
SX_KERNEL SxLaneCell *
get_column(const System *self, guint k, guint coordinate)
{
    guint place = k == 0 ? SX_DEGREE - 1 : k == SX_DEGREE ? k : k - 1;

    return sx_lane_matrix_column(self->matrix, place * self->cycle->scaled->m + coordinate);
}

SX_KERNEL SxLaneCell *
get_extra_column(const System *self, guint index)
{
    return get_column(self, SX_DEGREE, self->cycle->scaled->m + index);
}

/* Reads an entry from each interval's part of @values, which lie @stride apart. */
SX_KERNEL void
gather(const System *self, const double *values, gsize stride, double *cell)
{
    for (gsize lane = 0; lane < SX_LANE_BLOCK; lane++)
        cell[lane] = values[self->intervals[lane] * stride];
}

/* The equation of coordinate @i at Gauss point @g, scaled to a size near 1. @rises has that
 * coordinate's change from the interval's start to each later node. The columns of the last node
 * and of the extra unknowns first take the derivatives as they are. */
SX_KERNEL void
write_equation(const System *self, guint g, guint i, const SxLaneCell *rises)
{
    const SxScaledSystem *scaled = self->cycle->scaled;
    guint m = scaled->m, row = g * m + i;
    gsize stride = SX_DEGREE * scaled->field_size;
    const double *field = self->fields + g * scaled->field_size, *h = self->durations;
    const double *derivatives = sx_scaled_system_field_row(scaled, field, i);
    double *rate = get_extra_column(self, 0)[row];
    double *residual = get_extra_column(self, self->n_borders)[row];
    SxLaneCell size = {0}, scale, factor;

    gather(self, field + i, stride, rate);
    for (guint j = 0; j < scaled->row_size; j++)
        gather(self, derivatives + j, stride, get_column(self, SX_DEGREE, j + (j >= m))[row]);
    for (guint j = 0; j < m; j++) {
        const double *derivative = get_column(self, SX_DEGREE, j)[row];

        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            size[lane] += fabs(derivative[lane]);
    }
    SX_EACH_LANE (lane, SX_LANE_BLOCK) {
        double slope = slopes[g][1] * rises[0][lane] + slopes[g][2] * rises[1][lane] +
                       slopes[g][3] * rises[2][lane] + slopes[g][4] * rises[3][lane];

        scale[lane] = 1 / (1 + h[lane] * size[lane] / SX_DEGREE);
        factor[lane] = -scale[lane] * h[lane];
        residual[lane] = scale[lane] * (h[lane] * rate[lane] - slope);
    }
    if (self->intervals[0] == 0)
        residual[0] += scale[0] * self->perturbation / (i + G_SQRT2);
    for (guint j = 0; j < m; j++) {
        const double *derivative = get_column(self, SX_DEGREE, j)[row];
        double own = j == i;

        for (guint k = 0; k <= SX_DEGREE; k++) {
            double *entry = get_column(self, k, j)[row];

            SX_EACH_LANE (lane, SX_LANE_BLOCK)
                entry[lane] = factor[lane] * basis[g][k] * derivative[lane] +
                              own * slopes[g][k] * scale[lane];
        }
    }
    for (guint k = 0; k < self->n_borders; k++) {
        double *entry = get_extra_column(self, k)[row];

        SX_EACH_LANE (lane, SX_LANE_BLOCK)
            entry[lane] *= factor[lane];
    }
}

SX_KERNEL void
write_equations(const System *self, guint m)
{
    const SxPeriodicSolution *cycle = self->cycle;
    gsize stride = (gsize)SX_DEGREE * m;

    for (guint i = 0; i < m; i++) {
        SxLaneCell rises[SX_DEGREE];

        for (gsize lane = 0; lane < SX_LANE_BLOCK; lane++) {
            gsize start = self->intervals[lane] * stride + i;

            for (gsize k = 0, at = start + m; k < SX_DEGREE; k++, at += m)
                rises[k][lane] = cycle->nodes[at < cycle->n_values ? at : i] - cycle->nodes[start];
        }
        for (guint g = 0; g < SX_DEGREE; g++)
            write_equation(self, g, i, rises);
        for (guint b = 0; b < self->n_borders; b++) {
            for (guint k = 0; k < SX_DEGREE; k++)
                gather(self, self->borders[b] + k * m + i, stride,
                       get_column(self, k, i)[stride + b]);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(write_equations, const System *);

static void
fill_intervals(const SxLaneMatrix *matrix, guint first, gpointer data)
{
    System *self = data;
    const SxPeriodicSolution *cycle = self->cycle;
    guint m = cycle->scaled->m;

    self->matrix = matrix;
    for (guint lane = 0; lane < SX_LANE_BLOCK; lane++)
        self->intervals[lane] = MIN(first + lane, cycle->n_intervals - 1);
    gather(self, cycle->durations, 1, self->durations);
    memset(get_column(self, SX_DEGREE, 0), 0,
           (gsize)(matrix->columns - SX_DEGREE * m) * matrix->rows * sizeof(SxLaneCell));
    write_equations_for[matrix->vectors](self, m);
}

/* The phase condition: on average, the change has no part along the cycle. */
static void
write_phase_condition(const SxPeriodicSolution *cycle, double *row)
{
    guint m = cycle->scaled->m, size = cycle->n_values;

    for (guint k = 0; k < size; k += m) {
        const double *next = cycle->nodes + (k + m < size ? k + m : 0);

        for (guint i = 0; i < m; i++) {
            double value = cycle->nodes[k + i],
                   depth = cycle->scaled->signs[i] ? 1 + fabs(value) : 1;

            row[k + i] = (next[i] - value) / (depth * depth);
        }
    }
}

/* A forcing fixes the phase, and the period must be its own instead. */
static void
write_period_condition(const SxPeriodicSolution *cycle, double *extras)
{
    const SxScaledParameters *parameters =
        sx_scaled_system_unscale(cycle->scaled, cycle->scaled_values);

    extras[0] = 1;
    for (guint k = 0; k < cycle->n_sweeps; k++)
        extras[1 + k] = -parameters->period_slopes[k];
    extras[1 + cycle->n_sweeps] =
        log(cycle->n_forcing_periods * parameters->period / sx_periodic_solution_period(cycle));
}

/* On a canard the solutions may be off along the tangent, which the border must then set right. */
static void
meet_border(SxPeriodicSolution *cycle, const double *border, double *change)
{
    guint size = cycle->n_unknowns;

    sx_vector_scale(size, cycle->tangent, 1 / sx_vector_dot(size, border, cycle->tangent));
    sx_vector_add_scaled(size, change, -sx_vector_dot(size, border, change), cycle->tangent);
}

/* Writes Newton's change, and sets the tangents. */
static gboolean
linearise(SxPeriodicSolution *cycle, const double *gradients, double perturbation, double *change)
{
    SxFamily *family = cycle->scaled->family;
    guint m = cycle->scaled->m, size = cycle->n_unknowns, n_borders = 1 + cycle->n_sweeps;
    g_autofree double *phase = g_new0(double, (gsize)(gradients ? 1 : n_borders) * size);
    System self = {cycle, n_borders, sx_collocation_evaluate(cycle), {phase}, perturbation};
    double corner[2 * (1 + SX_MAX_SWEEPS) * (1 + SX_MAX_SWEEPS)] = {0};

    family->work += cycle->n_intervals * ((SX_DEGREE + 1.0) * m + n_borders) *
                    ((SX_DEGREE + 2.0) * m + 2 * n_borders) * (SX_DEGREE * m + 20) / 2;
    if (!self.fields)
        return FALSE;
    if (cycle->n_forcing_periods > 0)
        write_period_condition(cycle, corner);
    else
        write_phase_condition(cycle, phase);
    for (guint b = 1; b < n_borders; b++) {
        if (!gradients)
            phase[b * size + cycle->n_values + b] = 1;
        self.borders[b] = gradients ? gradients + (b - 1) * size : phase + b * size;
        memcpy(corner + 2 * b * n_borders, self.borders[b] + cycle->n_values,
               n_borders * sizeof(double));
        corner[(2 * b + 1) * n_borders + b] = 1;
    }

    SxCyclicShape shape = {cycle->n_intervals, m,         (SX_DEGREE - 1) * m,
                           n_borders,          n_borders, family->vectors};
    g_autoptr(SxCyclicSystem) system = sx_cyclic_system_new(shape, fill_intervals, &self, corner);
    if (!system)
        return FALSE;
    sx_cyclic_system_solve(system, 0, change);
    for (guint k = 0; k < cycle->n_sweeps; k++)
        sx_cyclic_system_solve(system, 1 + k, sx_periodic_solution_tangent(cycle, k));
    if (cycle->n_sweeps == 1)
        meet_border(cycle, self.borders[1], change);
    return isfinite(change[0] + cycle->tangent[0]);
}

gboolean
sx_collocation_respond(SxPeriodicSolution *cycle, double *change)
{
    return linearise(cycle, NULL, 1, change);
}

/* The largest entry of @change. Those of the nodes are measured against the cycle's size. */
static double
measure_change(const SxPeriodicSolution *cycle, const double *change)
{
    guint size = cycle->n_values;
    double largest = 0;

    for (guint k = 0; k < size; k++) {
        double share = fabs(change[k]) / (1 + fabs(cycle->nodes[k]));

        largest = MAX(largest, share);
    }
    return fmax(largest / fmin(10 * sx_periodic_solution_size(cycle), 1),
                sx_vector_max_norm(1 + cycle->n_sweeps, change + size));
}

static void
add_change(SxPeriodicSolution *cycle, const double *change)
{
    sx_vector_add_scaled(cycle->n_values, cycle->nodes, 1, change);
    sx_vector_scale(cycle->n_intervals, cycle->durations, 1 + change[cycle->n_values]);
    sx_vector_add_scaled(cycle->n_sweeps, cycle->scaled_values, 1, change + cycle->n_values + 1);
}

static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Corrector *self = data;

    g_clear_pointer(&self->update, g_free);
    if (!linearise(self->cycle, self->gradients, 0, self->change))
        return (SxNewtonStep){NAN};
    /* A parameter that is held must not move by rounding. */
    if (!self->gradients)
        memset(self->change + self->cycle->n_values + 1, 0, self->cycle->n_sweeps * sizeof(double));

    double size = measure_change(self->cycle, self->change);

    /* Near a homoclinic orbit small changes are noisy, so their growth is no sign of divergence. */
    if (size < SMALL_CHANGE)
        return (SxNewtonStep){SMALL_CHANGE, .converged = size < CONVERGED};

    /* Much of a large change only shifts the phase, so only the rest is measured. */
    self->update = sx_mesh_update_new(self->cycle, self->change);
    return (SxNewtonStep){
        self->update->stretch < MAX_STRETCH ? MAX(SMALL_CHANGE, self->update->length) : NAN};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Corrector *self = data;

    if (self->update)
        sx_mesh_update_apply(self->update, 1, self->cycle);
    else
        add_change(self->cycle, self->change);
}

guint
sx_collocation_correct(SxPeriodicSolution *cycle, const double *gradients)
{
    static const SxNewtonOptions options = {
        .max_iterations = 10,
        .contraction = 2,
        .max_stalls = 1,
    };
    g_autofree double *change = g_new0(double, cycle->n_unknowns);
    Corrector corrector = {cycle, gradients, change};
    guint iterations =
        sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, &corrector});

    g_free(corrector.update);
    return iterations;
}

double *
sx_collocation_find_gradients(const SxPeriodicSolution *cycle)
{
    guint size = cycle->n_unknowns;
    double *gradients = g_new(double, (gsize)cycle->n_sweeps *size);

    for (guint k = 0; k < cycle->n_sweeps; k++) {
        g_autofree SxMeshUpdate *update =
            sx_mesh_update_new(cycle, sx_periodic_solution_tangent(cycle, k));

        memcpy(gradients + k * size, update->gradient, size * sizeof(double));
    }
    return gradients;
}

gboolean
sx_collocation_resolve(SxPeriodicSolution **cycle, gboolean hold_parameter)
{
    for (guint k = 0;; k++) {
        double coarseness = 0;
        g_autofree SxPeriodicSolution *fitted = sx_mesh_fit(*cycle, &coarseness);

        if (!fitted || k == MAX_REMESHINGS || (k > 0 && coarseness < RESOLVED))
            return coarseness < 2 * RESOLVED;

        g_autofree double *gradients =
            hold_parameter ? NULL : sx_collocation_find_gradients(fitted);
        if (!sx_collocation_correct(fitted, gradients))
            return k == 0 && coarseness < RESOLVED;
        g_free(*cycle);
        *cycle = g_steal_pointer(&fitted);
    }
}
