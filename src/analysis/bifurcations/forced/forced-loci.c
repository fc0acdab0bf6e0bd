#include "analysis/bifurcations/forced/forced-loci.h"

#include "analysis/bifurcations/forced/chart.h"
#include "analysis/bifurcations/maps/periodic-loci.h"

#define CURVE_SHARE 0.25 /* of the work, so that one hard curve leaves some for the others */

struct SxForcedLoci {
    SxArena arena;
    SxFamily *family;
    GPtrArray *charts;
    SxBifurcationSet *set;
};

SxForcedLoci *
sx_forced_loci_new(SxFamily *family, SxBifurcationSet *set)
{
    return g_memdup2(&(SxForcedLoci){.family = family, g_ptr_array_new(), set},
                     sizeof(SxForcedLoci));
}

void
sx_forced_loci_free(SxForcedLoci *self)
{
    sx_arena_clear(&self->arena);
    g_ptr_array_unref(self->charts);
    g_free(self);
}

void
sx_forced_loci_follow(SxForcedLoci *self, const SxBifurcation *seed, const double values[2])
{
    guint first = self->set->loci->len, turns = seed->solution->n_forcing_periods;
    g_autofree double *state =
        g_memdup2(seed->solution->coordinates, self->family->n * sizeof(double));
    SxChart *chart =
        sx_charts_enter(self->charts, &self->arena, self->family, state, seed->solution->logs);
    SxFamily *own = sx_stroboscopic_map_enter(chart->map);

    own->max_work = fmin(own->max_work, own->work + CURVE_SHARE * own->max_work);
    sx_periodic_loci_follow(own, sx_stroboscopic_map_get_map(chart->map), chart->problems, seed,
                            state, values, turns, self->set);
    sx_stroboscopic_map_leave(chart->map);
    if (self->set->loci->len == first)
        return;

    const SxLocus *locus = self->set->loci->pdata[first];
    for (guint k = 0; k < locus->samples->len; k++) {
        SxLocusSample *sample = locus->samples->pdata[k];

        sx_stroboscopic_map_decode(chart->map, sample->state);
        sample->period = turns * sx_family_find_period(self->family, sample->values);
    }
}
