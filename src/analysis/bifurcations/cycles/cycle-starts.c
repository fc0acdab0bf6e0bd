#include "analysis/bifurcations/cycles/cycle-starts.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/collocation/mesh.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define HOPF_AMPLITUDE 3e-4
#define SPLIT_AMPLITUDE 1e-2 /* of the cycle's size; well above the error of the mesh */
#define PARENT_OFFSET 1e-3   /* of the range */
#define INVADER_SIZE 1e-5    /* box widths */
#define DIFFERENCE 1e-7
#define NEAR_JUNCTION 5e-3 /* of the range */
#define N_TRIES 5          /* each with a tenth of the amplitude before */
#define HOPF_INTERVALS 20
#define LEAST_RATIO 0.5 /* of the lengths of neighbouring intervals */
#define MAX_COPIED_INTERVALS 600

static SxPeriodicSolution *
finish(SxPeriodicSolution *guess, const double *gradient)
{
    g_autofree SxPeriodicSolution *cycle = guess;

    if (sx_scaled_system_meets_switch(cycle->scaled, cycle->nodes, cycle->n_nodes,
                                      cycle->scaled_values) ||
        !sx_collocation_correct(cycle, gradient) || !sx_collocation_resolve(&cycle, !gradient))
        return NULL;
    return g_steal_pointer(&cycle);
}

/* From a point where branches meet, a short way along its tangent. */
static SxPeriodicSolution *
switch_branch(const SxPeriodicSolution *junction, double amplitude)
{
    guint size = junction->n_values;
    double largest = 0;

    for (guint k = 0; k < size; k++)
        largest =
            fmax(largest, fabs(junction->tangent[k]) *
                              sx_scaled_system_weight(junction->scaled, k % junction->scaled->m,
                                                      junction->nodes[k]));
    for (guint try = 0; largest > 0 && try < N_TRIES; try++) {
        SxPeriodicSolution *guess = sx_periodic_solution_copy(junction);

        for (guint k = 0; k < size; k++) {
            guess->tangent[k] /= largest;
            guess->nodes[k] += amplitude / pow(10, try) * guess->tangent[k];
        }

        g_autofree SxMeshUpdate *along = sx_mesh_update_new(guess, guess->tangent);
        g_autofree SxPeriodicSolution *cycle = finish(guess, along->gradient);
        if (cycle && fabs(cycle->scaled_values[0] - junction->scaled_values[0]) < NEAR_JUNCTION)
            return g_steal_pointer(&cycle);
    }
    return NULL;
}

SxPeriodicSolution *
sx_cycle_starts_at_hopf(SxScaledSystem *scaled, const SxBifurcation *hopf)
{
    guint m = scaled->m;
    g_autofree SxPeriodicSolution *cycle = sx_periodic_solution_new(scaled, HOPF_INTERVALS);
    g_autofree double *jacobian = g_new0(double, (gsize)m *m);
    g_autofree double complex *vector = g_new0(double complex, m);

    cycle->scaled_values[0] = sx_sweep_scale(scaled->family->sweeps, hopf->value);
    for (guint k = 0; k < cycle->n_nodes; k++)
        sx_scaled_system_from_state(scaled, hopf->solution->coordinates, hopf->solution->logs,
                                    cycle->nodes + k * m);

    const double *field =
        sx_scaled_system_evaluate(scaled, cycle->nodes, NULL, 1, cycle->scaled_values);
    for (guint k = 0; field && k < m * m; k++)
        jacobian[k] = sx_scaled_system_field_row(scaled, field, k / m)[k % m];
    if (!field || m < 2 || !sx_eigen_find_vector(m, jacobian, CMPLX(0, hopf->frequency), vector))
        return NULL;

    for (guint k = 0; k < cycle->n_nodes; k++) {
        double complex turn = cexp(CMPLX(0, 2 * G_PI * k / cycle->n_nodes));

        cycle->durations[k / SX_DEGREE] = 2 * G_PI / hopf->frequency / HOPF_INTERVALS;
        for (guint i = 0; i < m; i++)
            cycle->tangent[k * m + i] = creal(turn * vector[i]);
    }
    return switch_branch(cycle, HOPF_AMPLITUDE);
}

/* A solver's first steps and its last can be tiny. Such an interval would only show rounding, and
 * so never be coarsened. */
static void
merge_tiny_intervals(GArray *times)
{
    const double *all = (const double *)(gpointer)times->data;

    while (times->len > 3 && all[1] - all[0] < LEAST_RATIO * (all[2] - all[1]))
        g_array_remove_index(times, 1);

    const double *last = all + times->len - 1;
    if (times->len > 3 && last[0] - last[-1] < LEAST_RATIO * (last[-1] - last[-2]))
        g_array_remove_index(times, times->len - 2);
}

/* The times of the solver's steps, rising, and thinned if there are very many. */
static GArray *
choose_mesh(const SxOrbit *orbit)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    guint count = sx_orbit_n_steps(orbit), stride = 1 + count / MAX_COPIED_INTERVALS;
    double end = sx_orbit_get_summary(orbit)->time;

    for (guint k = 0; k < count; k += stride) {
        SxStep step = sx_orbit_get_step(orbit, end > 0 ? k : count - 1 - k);
        double time = MIN(step.t0, step.t1);

        if (step.t0 != step.t1 || stride > 1)
            g_array_append_val(times, time);
    }
    end = MAX(end, 0);
    merge_tiny_intervals(g_array_append_val(times, end));
    return times;
}

SxPeriodicSolution *
sx_cycle_starts_at_cycle(SxScaledSystem *scaled, const SxCycle *found, double value)
{
    guint n = scaled->family->n;
    g_autoptr(GArray) mesh = choose_mesh(found->orbit);
    g_autofree double *state = g_new0(double, 2 * n);

    if (scaled->m < 2 - (scaled->family->is_forced != FALSE) || mesh->len <= SX_DEGREE)
        return NULL;

    SxPeriodicSolution *cycle = sx_periodic_solution_new(scaled, mesh->len - 1);
    if (scaled->family->is_forced)
        cycle->n_forcing_periods = sx_family_count_periods(scaled->family, found, value);
    cycle->scaled_values[0] = sx_sweep_scale(scaled->family->sweeps, value);
    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *ends = &g_array_index(mesh, double, k / SX_DEGREE);
        double duration = cycle->durations[k / SX_DEGREE] = ends[1] - ends[0];

        sx_orbit_state_at(found->orbit, ends[0] + duration * (k % SX_DEGREE) / SX_DEGREE, state,
                          state + n);
        sx_scaled_system_from_state(scaled, state, state + n, cycle->nodes + k * scaled->m);
    }
    return finish(cycle, NULL);
}

/* On two turns the linear system is nearly singular, so its response to any small perturbation in
 * one turn is the mode that alternates from turn to turn. */
SxPeriodicSolution *
sx_cycle_starts_at_doubling(const SxPeriodicSolution *cycle)
{
    guint half = cycle->n_values;
    g_autofree SxPeriodicSolution *twice = sx_periodic_solution_double(cycle);
    g_autofree double *mode = g_new0(double, 2 * half + 2);

    if (!sx_collocation_respond(twice, mode))
        return NULL;
    for (guint k = 0; k < half; k++) {
        twice->tangent[k] = mode[k] - mode[half + k];
        twice->tangent[half + k] = -twice->tangent[k];
    }
    twice->tangent[2 * half] = twice->tangent[2 * half + 1] = 0;
    return switch_branch(twice, SPLIT_AMPLITUDE * sx_periodic_solution_size(cycle));
}

/* The linear system is singular there, so its response to a perturbation is its null vector. The
 * new branch lies in the plane of that and of the old tangent. */
SxPeriodicSolution *
sx_cycle_starts_at_branch_point(const SxPeriodicSolution *cycle, int side)
{
    guint size = cycle->n_unknowns;
    g_autofree SxMeshUpdate *old = sx_mesh_update_new(cycle, cycle->tangent);
    g_autofree SxPeriodicSolution *junction = sx_periodic_solution_copy(cycle);
    g_autofree double *mode = g_new0(double, size);

    if (!sx_collocation_respond(junction, mode))
        return NULL;
    sx_vector_add_scaled(size, mode,
                         -sx_vector_dot(size, old->gradient, mode) / (old->length * old->length),
                         cycle->tangent);
    sx_vector_scale(size, memcpy(junction->tangent, mode, size * sizeof(double)), side);
    return switch_branch(junction, SPLIT_AMPLITUDE * sx_periodic_solution_size(cycle));
}

/* The other branch goes on to the side on which the branch that ends there has no cycles. */
SxPeriodicSolution *
sx_cycle_starts_at_parent(const SxPeriodicSolution *cycle, gboolean doubled, int side)
{
    for (guint try = 0; try < N_TRIES; try++) {
        SxPeriodicSolution *guess =
            doubled ? sx_periodic_solution_halve(cycle) : sx_periodic_solution_copy(cycle);

        guess->scaled_values[0] -= side * PARENT_OFFSET / pow(10, try);

        SxPeriodicSolution *parent = finish(guess, NULL);
        if (parent)
            return parent;
    }
    return NULL;
}

/* Writes the coordinates of @scaled at a node of @cycle, after a short way along its tangent. */
static void
convert_node(const SxPeriodicSolution *cycle, guint node, double way, SxScaledSystem *scaled,
             double *point)
{
    guint n = scaled->family->n, m = cycle->scaled->m;
    g_autofree double *state = g_new0(double, 3 * n);
    double *own = memcpy(state + 2 * n, cycle->nodes + node * m, m * sizeof(double));

    sx_vector_add_scaled(m, own, way, cycle->tangent + node * m);
    sx_scaled_system_to_states(cycle->scaled, own, 1, n, state, state + n);
    sx_scaled_system_from_state(scaled, state, state + n, point);
}

SxPeriodicSolution *
sx_cycle_starts_convert(const SxPeriodicSolution *cycle, SxScaledSystem *scaled)
{
    SxPeriodicSolution *image = sx_periodic_solution_new_like(cycle, scaled, cycle->n_intervals);
    double way = DIFFERENCE / sx_vector_max_norm(cycle->n_unknowns, cycle->tangent);

    memcpy(image->durations, cycle->durations, cycle->n_intervals * sizeof(double));
    for (guint k = 0; k < cycle->n_nodes; k++) {
        convert_node(cycle, k, 0, scaled, image->nodes + k * scaled->m);
        convert_node(cycle, k, way, scaled, image->tangent + k * scaled->m);
    }
    for (guint k = 0; k < image->n_values; k++)
        image->tangent[k] = (image->tangent[k] - image->nodes[k]) / way;
    image->tangent[image->n_values] = cycle->tangent[cycle->n_values];
    return image;
}

/* While the invader is rare, its logarithm is the integral of its growth on the old cycle. */
SxPeriodicSolution *
sx_cycle_starts_at_invasion(const SxPeriodicSolution *cycle, SxScaledSystem *scaled, guint invader)
{
    g_autofree SxPeriodicSolution *guess = sx_cycle_starts_convert(cycle, scaled);
    const double *fields = sx_scaled_system_evaluate(cycle->scaled, cycle->nodes, NULL,
                                                     cycle->n_nodes, cycle->scaled_values);
    guint m = scaled->m, own = sx_scaled_system_find(scaled, invader);
    gsize stride = cycle->scaled->field_size;
    double logarithm = 0;

    if (!fields || own >= m || !scaled->signs[own])
        return NULL;
    fields += sx_scaled_system_find(cycle->scaled, invader);
    memset(guess->tangent, 0, guess->n_unknowns * sizeof(double));
    for (guint k = 0; k < cycle->n_nodes; k++) {
        guess->nodes[k * m + own] = logarithm;
        guess->tangent[k * m + own] = 1;
        logarithm += cycle->durations[k / SX_DEGREE] / SX_DEGREE *
                     (fields[k * stride] + fields[(k + 1) % cycle->n_nodes * stride]) / 2;
    }
    sx_vector_add_scaled(guess->n_values, guess->nodes,
                         log(INVADER_SIZE) - sx_periodic_solution_range(guess, own).hi,
                         guess->tangent);
    guess->scaled_values[0] = cycle->scaled_values[0];

    g_autofree double *gradient = sx_collocation_find_gradients(guess);
    return finish(g_steal_pointer(&guess), gradient);
}
