/* They are those of the stroboscopic map. Its diagrams are costly, so fewer lines are drawn across
 * the plane than for a model that is a map, and a curve that meets none is missed. */
#include "analysis/bifurcations/forced/forced-loci.h"

#include "analysis/bifurcations/forced/chart.h"
#include "analysis/bifurcations/maps/periodic-loci.h"

#define N_LINES 6
#define LONGEST 3 /* in periods of the forcing */
#define MORE_WORK 4
#define CURVE_SHARE 0.25 /* of the work, so that one hard curve leaves some for the others */

typedef struct {
    SxArena arena;
    SxFamily *family;
    GPtrArray *charts;
    SxBifurcationSet *set;
} Finder;

static void
follow(const SxBifurcation *seed, const double values[2], gpointer data)
{
    Finder *self = data;
    guint first = self->set->loci->len, turns = seed->solution->n_forcing_periods;

    if (turns == 0 || turns > LONGEST)
        return;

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
        sample->period = turns * sx_stroboscopic_map_find_period(chart->map, sample->values);
    }
}

void
sx_forced_loci_find(SxFamily *family, SxBifurcationSet *set)
{
    g_autoptr(GPtrArray) charts = g_ptr_array_new();
    Finder self = {.family = family, .charts = charts, .set = set};

    family->max_work *= MORE_WORK;
    sx_periodic_loci_scan(family, N_LINES, follow, &self);
    sx_arena_clear(&self.arena);
}
