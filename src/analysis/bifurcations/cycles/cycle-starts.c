#include "analysis/bifurcations/cycles/cycle-starts.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/collocation/mesh.h"

#include <math.h>

#define HOPF_AMPLITUDE 3e-4
#define DOUBLING_AMPLITUDE 2e-3 /* well above the mesh's error between the two turns */
#define N_TRIES 3               /* each with a tenth of the amplitude before */
#define HOPF_INTERVALS 20
#define MAX_COPIED_INTERVALS 600

static SxPeriodicSolution *
finish(SxPeriodicSolution *guess, const double *gradient)
{
    g_autofree SxPeriodicSolution *cycle = guess;

    if (sx_scaled_system_meets_switch(cycle->scaled, cycle->nodes, cycle->n_nodes,
                                      cycle->scaled_value) ||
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
        SxPeriodicSolution *cycle = finish(guess, along->gradient);
        if (cycle)
            return cycle;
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

    cycle->scaled_value = sx_sweep_scale(scaled->family->sweeps, hopf->value);
    for (guint k = 0; k < cycle->n_nodes; k++)
        sx_scaled_system_from_state(scaled, hopf->solution->coordinates, hopf->solution->logs,
                                    cycle->nodes + k * m);

    const double *field = sx_scaled_system_evaluate(scaled, cycle->nodes, 1, cycle->scaled_value);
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
    return g_array_append_val(times, end);
}

SxPeriodicSolution *
sx_cycle_starts_at_cycle(SxScaledSystem *scaled, const SxCycle *found, double value)
{
    guint n = scaled->family->n;
    g_autoptr(GArray) mesh = choose_mesh(found->orbit);
    g_autofree double *state = g_new0(double, 2 * n);

    if (scaled->m < 2 || mesh->len <= SX_DEGREE)
        return NULL;

    SxPeriodicSolution *cycle = sx_periodic_solution_new(scaled, mesh->len - 1);
    cycle->scaled_value = sx_sweep_scale(scaled->family->sweeps, value);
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
    return switch_branch(twice, DOUBLING_AMPLITUDE);
}
