/* The shift s of the mesh points, linear between them, minimises the mean of |δ − s v′|² over the
 * nodes plus a small multiple of the mean squared stretch of the intervals. That is a cyclic
 * tridiagonal system. */
#include "analysis/bifurcations/cycles/collocation/mesh-update.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define STRETCH_COST 1e-2

static void
find_shifts(const SxPeriodicSolution *cycle, const double *change, const double *velocities,
            const double *weights, double *shifts)
{
    guint count = cycle->n_intervals, m = cycle->scaled->m;
    g_autofree double *diagonal = g_new0(double, 3 * count);
    double *beside = diagonal + count, *right = beside + count;
    double growth = change[cycle->n_values];

    for (guint j = 0; j < count; j++) {
        guint next = (j + 1) % count;
        double h = cycle->durations[j], stiffness = STRETCH_COST / count / (h * h);

        diagonal[j] += stiffness;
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
    SxMeshUpdate *self = g_malloc0(sizeof *self + (2 * size + count + 2) * sizeof(double));
    g_autofree double *velocities = g_new0(double, 2 * size + count + 1);
    double *weights = velocities + size, *shifts = weights + size, shape = 0, stretching = 0;

    self->values = (double *)(self + 1);
    self->stretches = self->values + size;
    self->gradient = self->stretches + count;
    self->scaled_value = self->gradient[size + 1] = change[size + 1];

    sx_periodic_solution_velocities(cycle, velocities);
    for (guint k = 0; k < size; k += m) {
        for (guint i = 0; i < m; i++) {
            double weight = sx_scaled_system_weight(cycle->scaled, i, cycle->nodes[k + i]);

            weights[k + i] = weight * weight / cycle->n_nodes;
        }
    }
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
    self->shape = sqrt(shape);
    self->length = sqrt(shape + stretching + self->scaled_value * self->scaled_value);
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
    cycle->scaled_value += amount * self->scaled_value;
}
