#include "analysis/bifurcations/forced/chart.h"

#include "analysis/bifurcations/maps/periodic-problem.h"

SxChart *
sx_charts_enter(GPtrArray *charts, SxArena *arena, SxFamily *family, double *state,
                const double *logs)
{
    SxChart *self = NULL;

    /* A population that is too rare for a double is still present. */
    for (guint i = 0; i < family->n; i++)
        state[i] = state[i] == 0 && isfinite(logs[i]) ? DBL_MIN : state[i];
    for (guint k = 0; !self && k < charts->len; k++) {
        if (sx_stroboscopic_map_holds(((SxChart *)charts->pdata[k])->map, state))
            self = charts->pdata[k];
    }
    if (!self) {
        self = sx_arena_new(arena, SxChart, 1);
        self->map = sx_stroboscopic_map_new(arena, family, state);
        self->branches = sx_periodic_branches_new(arena, sx_stroboscopic_map_enter(self->map),
                                                  sx_stroboscopic_map_get_map(self->map),
                                                  sx_stroboscopic_map_sample);
        self->problems = sx_arena_own(arena, sx_periodic_problems_new(), g_ptr_array_unref);
        g_ptr_array_add(charts, self);
    }
    sx_stroboscopic_map_encode(self->map, state, logs);
    return self;
}
