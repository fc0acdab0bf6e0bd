/* Beyond the plane the first turns are spent falling onto the surface that the orbits circle in,
 * and only a drift that lasts through the later ones counts. A slow fall can pass for a drift. */
#include "analysis/equilibria/neutral/radial-drift.h"

#include <math.h>

#define N_RADII 8
#define POPULATION_SHARE 3 /* a population that is this much below the box sets the scale */
#define SETTLING_TURNS 2
#define MEASURED_TURNS 3

static void
clear_probe(gpointer data)
{
    g_free(((SxDriftProbe *)data)->state);
}

/* Writes the direction in the pair's plane along which the returned variable stays constant. */
static guint
find_radial_direction(const SxSearch *search, const SxEquilibrium *equilibrium, guint pair,
                      double *radial)
{
    guint n = equilibrium->dimension, variable = 0;
    const double complex *vector = equilibrium->eigenvectors + pair * n;
    for (guint i = 0; i < n; i++) {
        if (cabs(vector[i]) / sx_search_width(search, i) >
            cabs(vector[variable]) / sx_search_width(search, variable))
            variable = i;
    }

    double reach = cabs(vector[variable]) / sx_search_width(search, variable);
    for (guint i = 0; i < n; i++) {
        if (equilibrium->state[i] != 0 && sx_system_is_proportional(search->system, i))
            reach = MAX(reach, cabs(vector[i]) / (POPULATION_SHARE * fabs(equilibrium->state[i])));
    }
    double complex phase = conj(vector[variable]) / cabs(vector[variable]);
    for (guint i = 0; i < n; i++)
        radial[i] = i == variable ? 0 : cimag(vector[i] * phase) / reach;
    return variable;
}

/* The sign of the move from @from to @to along @radial; 0 within the error. */
static int
compare_turns(SxReturnMap *map, const double *radial, const double *from, const double *to,
              double error)
{
    const SxSearch *search = map->search;
    double move = 0, noise = 0, coarsest = 0;
    for (guint i = 0; i < sx_search_dimension(search); i++) {
        double width = sx_search_width(search, i);
        move += radial[i] / width * (to[i] - from[i]) / width;
        noise += fabs(radial[i]) / width;
        coarsest = MAX(coarsest, sx_return_map_scale(map, i, from[i]) / width);
    }
    noise *= error * coarsest;
    return (move > noise) - (move < -noise);
}

static int
find_drift(SxReturnMap *map, const SxPassage *passage, const double *radial, guint n)
{
    if (passage->count == 1)
        return compare_turns(map, radial, passage->start, passage->states, passage->error);

    int sum = 0;
    for (guint turn = SETTLING_TURNS; turn < passage->count; turn++)
        sum += compare_turns(map, radial, passage->states + (turn - 1) * n,
                             passage->states + turn * n, passage->error / passage->count);
    return sum / MEASURED_TURNS;
}

GArray *
sx_radial_drift_measure(SxReturnMap *map, const SxEquilibrium *equilibrium, guint pair,
                        int direction, SxRange radii)
{
    guint n = equilibrium->dimension;
    g_autofree double *radial = g_new0(double, (N_RADII + 1) * n);
    guint variable = find_radial_direction(map->search, equilibrium, pair, radial);

    SxPassage passages[N_RADII];
    double sizes[N_RADII];
    for (guint k = 0; k < N_RADII; k++) {
        double *start = radial + (k + 1) * n;
        sizes[k] = radii.lo * pow(radii.hi / radii.lo, k / (N_RADII - 1.0));
        for (guint i = 0; i < n; i++)
            start[i] = equilibrium->state[i] + sizes[k] * radial[i];
        passages[k] = (SxPassage){
            .section = {variable, start[variable]},
            .start = start,
            .direction = direction,
            .wanted = n == 2 ? 1 : SETTLING_TURNS + MEASURED_TURNS,
        };
    }
    sx_return_map_run(map, passages, N_RADII, SX_ACCURACY_FINE);

    GArray *probes = g_array_new(FALSE, FALSE, sizeof(SxDriftProbe));
    g_array_set_clear_func(probes, clear_probe);
    for (guint k = 0; k < N_RADII; k++) {
        const SxPassage *passage = &passages[k];
        gboolean circles = passage->count == passage->wanted;
        SxDriftProbe probe = {sizes[k], circles ? find_drift(map, passage, radial, n) : 0,
                              passage->section, g_memdup2(passage->start, n * sizeof(double))};
        g_array_append_val(probes, probe);
    }
    return probes;
}
