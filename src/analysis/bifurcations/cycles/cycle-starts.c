#include "analysis/bifurcations/cycles/cycle-starts.h"

#include "analysis/bifurcations/cycles/collocation.h"
#include "analysis/bifurcations/cycles/warp.h"

#include <math.h>

#define HOPF_AMPLITUDE 3e-4
#define DOUBLING_AMPLITUDE 2e-3 /* well above what the mesh makes two turns differ by */
#define N_TRIES 3               /* each with a tenth of the amplitude before */
#define HOPF_INTERVALS 20
#define MAX_COPIED_INTERVALS 600

static SxLoop *
finish(SxLoop *guess, const double *gradient)
{
    g_autofree SxLoop *loop = guess;

    if (sx_chart_meets_switch(loop->chart, loop->nodes, sx_loop_n_nodes(loop), loop->level) ||
        !sx_collocation_correct(loop, gradient) || !sx_collocation_resolve(&loop, !gradient))
        return NULL;
    return g_steal_pointer(&loop);
}

/* From a point where branches meet, a short way along its tangent. */
static SxLoop *
step_off(const SxLoop *junction, double amplitude)
{
    guint size = sx_loop_n_values(junction);
    double largest = 0;

    for (guint k = 0; k < size; k++)
        largest = fmax(largest, fabs(junction->tangent[k]) * sx_chart_weight(junction->chart,
                                                                             k % junction->chart->m,
                                                                             junction->nodes[k]));
    for (guint try = 0; largest > 0 && try < N_TRIES; try++) {
        SxLoop *guess = sx_loop_copy(junction);

        for (guint k = 0; k < size; k++) {
            guess->tangent[k] /= largest;
            guess->nodes[k] += amplitude / pow(10, try) * guess->tangent[k];
        }

        g_autofree SxWarp *along = sx_warp_new(guess, guess->tangent);
        SxLoop *loop = finish(guess, along->gradient);
        if (loop)
            return loop;
    }
    return NULL;
}

SxLoop *
sx_cycle_starts_at_hopf(SxChart *chart, const SxBifurcation *hopf)
{
    guint m = chart->m;
    g_autofree SxLoop *loop = sx_loop_new(chart, HOPF_INTERVALS);
    g_autofree double *jacobian = g_new0(double, (gsize)m *m);
    g_autofree double complex *vector = g_new0(double complex, m);

    loop->level = sx_sweep_to_level(chart->family->sweeps, hopf->value);
    for (guint k = 0; k < sx_loop_n_nodes(loop); k++)
        sx_chart_enter(chart, hopf->solution->coordinates, hopf->solution->logs,
                       loop->nodes + k * m);

    const double *field = sx_chart_evaluate(chart, loop->nodes, 1, loop->level);
    for (guint k = 0; field && k < m * m; k++)
        jacobian[k] = sx_chart_field_row(chart, field, k / m)[k % m];
    if (!field || m < 2 || !sx_eigen_find_vector(m, jacobian, CMPLX(0, hopf->frequency), vector))
        return NULL;

    for (guint k = 0; k < sx_loop_n_nodes(loop); k++) {
        double complex turn = cexp(CMPLX(0, 2 * G_PI * k / sx_loop_n_nodes(loop)));

        loop->durations[k / SX_DEGREE] = 2 * G_PI / hopf->frequency / HOPF_INTERVALS;
        for (guint i = 0; i < m; i++)
            loop->tangent[k * m + i] = creal(turn * vector[i]);
    }
    return step_off(loop, HOPF_AMPLITUDE);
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

SxLoop *
sx_cycle_starts_at_cycle(SxChart *chart, const SxCycle *cycle, double value)
{
    guint n = chart->family->n;
    g_autoptr(GArray) mesh = choose_mesh(cycle->orbit);
    g_autofree double *state = g_new0(double, 2 * n);

    if (chart->m < 2 || mesh->len <= SX_DEGREE)
        return NULL;

    SxLoop *loop = sx_loop_new(chart, mesh->len - 1);
    loop->level = sx_sweep_to_level(chart->family->sweeps, value);
    for (guint k = 0; k < sx_loop_n_nodes(loop); k++) {
        const double *ends = &g_array_index(mesh, double, k / SX_DEGREE);
        double duration = loop->durations[k / SX_DEGREE] = ends[1] - ends[0];

        sx_orbit_state_at(cycle->orbit, ends[0] + duration * (k % SX_DEGREE) / SX_DEGREE, state,
                          state + n);
        sx_chart_enter(chart, state, state + n, loop->nodes + k * chart->m);
    }
    return finish(loop, NULL);
}

/* On two turns the linear system is all but singular, so its answer to any slight defect in one
 * turn is the mode that alternates from turn to turn. */
SxLoop *
sx_cycle_starts_at_doubling(const SxLoop *loop)
{
    guint half = sx_loop_n_values(loop);
    g_autofree SxLoop *twice = sx_loop_double(loop);
    g_autofree double *mode = g_new0(double, 2 * half + 2);

    if (!sx_collocation_respond(twice, mode))
        return NULL;
    for (guint k = 0; k < half; k++) {
        twice->tangent[k] = mode[k] - mode[half + k];
        twice->tangent[half + k] = -twice->tangent[k];
    }
    twice->tangent[2 * half] = twice->tangent[2 * half + 1] = 0;
    return step_off(twice, DOUBLING_AMPLITUDE);
}
