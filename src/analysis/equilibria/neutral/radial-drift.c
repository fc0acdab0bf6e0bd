/* Beyond the plane the first turns are spent falling onto the surface that the orbits circle in,
 * and only a drift that lasts through the later ones counts. A slow fall can pass for a drift. */
#include "analysis/equilibria/neutral/radial-drift.h"

#include <math.h>

#define POPULATION_SHARE 3 /* a population that is this much below the box sets the scale */
#define SETTLING_TURNS 2
#define MEASURED_TURNS 3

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

SxDriftProbe *
sx_radial_drift_measure(SxReturnMap *map, const SxEquilibrium *equilibrium, guint pair,
                        int direction, SxRange radii)
{
    guint n = equilibrium->dimension;
    g_autofree double *radial = g_new0(double, n);
    SxDriftProbe *probes = g_malloc0(SX_N_DRIFT_PROBES * (sizeof *probes + n * sizeof(double)));
    guint variable = find_radial_direction(map->search, equilibrium, pair, radial);

    SxPassage passages[SX_N_DRIFT_PROBES];
    for (guint k = 0; k < SX_N_DRIFT_PROBES; k++) {
        double *start = (double *)(probes + SX_N_DRIFT_PROBES) + k * n;
        double radius = radii.lo * pow(radii.hi / radii.lo, k / (SX_N_DRIFT_PROBES - 1.0));
        for (guint i = 0; i < n; i++)
            start[i] = equilibrium->state[i] + radius * radial[i];
        probes[k] = (SxDriftProbe){radius, 0, {variable, start[variable]}, start};
        passages[k] = (SxPassage){
            .section = probes[k].section,
            .start = start,
            .direction = direction,
            .wanted = n == 2 ? 1 : SETTLING_TURNS + MEASURED_TURNS,
        };
    }
    sx_return_map_run(map, passages, SX_N_DRIFT_PROBES, SX_ACCURACY_FINE);
    for (guint k = 0; k < SX_N_DRIFT_PROBES; k++) {
        if (passages[k].count == passages[k].wanted)
            probes[k].drift = find_drift(map, &passages[k], radial, n);
    }
    return probes;
}
