#include "analysis/ranges/outside.h"

#include "analysis/ranges/auto-range.h"
#include "model/structure/scales.h"

#define MAX_DIMENSION 12
#define EDGE_ROUNDING 1e-9 /* box widths */

gboolean
sx_outside_applies(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);

    for (guint i = 0; model->n_variables <= MAX_DIMENSION && i < model->n_variables; i++) {
        if (model->variables[i].has_range)
            return TRUE;
    }
    return FALSE;
}

/* Whether @covered leaves the range of @variable, which is then noted as a cause. */
static gboolean
note_excess(SxOutside *self, const SxSearch *search, guint variable, SxRange covered)
{
    double slack = EDGE_ROUNDING * sx_search_width(search, variable);
    gboolean leaves = sx_system_get_model(search->system)->variables[variable].has_range &&
                      (covered.lo < search->box[variable].lo - slack ||
                       covered.hi > search->box[variable].hi + slack);

    leaves &= sx_search_turn(search, variable) == 0;
    self->cut_off[variable] |= leaves;
    return leaves;
}

SxOutside *
sx_outside_find(const SxSearch *search)
{
    SxOutside *self = g_new(SxOutside, 1);
    SxSearch everywhere = *search;
    guint n = sx_search_dimension(search);

    everywhere.reach = SX_REACH_ALL;

    g_autofree SxRange *box = sx_auto_range_find(&everywhere);
    for (guint i = 0; i < n; i++) {
        if (sx_system_get_magnitudes(search->system)[i].periodic)
            box[i] = search->box[i];
    }
    everywhere.box = box;
    self->equilibria = sx_equilibria_find(&everywhere, NULL);
    self->cycles = sx_cycles_find(&everywhere, self->equilibria, NULL);
    self->cut_off = g_new0(gboolean, n);

    for (guint k = self->equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        gboolean outside = FALSE;

        for (guint i = 0; i < n && !equilibrium->curves; i++)
            outside |= note_excess(self, search, i,
                                   (SxRange){equilibrium->state[i], equilibrium->state[i]});
        if (!outside)
            g_ptr_array_remove_index(self->equilibria, k);
    }
    for (guint k = self->cycles->len; k-- > 0;) {
        const SxCycle *cycle = self->cycles->pdata[k];
        const SxVariableSummary *variables = sx_orbit_get_summary(cycle->orbit)->variables;
        gboolean outside = FALSE;

        for (guint i = 0; i < n; i++)
            outside |= note_excess(self, search, i, (SxRange){variables[i].min, variables[i].max});
        if (!outside)
            g_ptr_array_remove_index(self->cycles, k);
    }
    return self;
}

void
sx_outside_free(SxOutside *self)
{
    g_ptr_array_unref(self->equilibria);
    g_ptr_array_unref(self->cycles);
    g_free(self->cut_off);
    g_free(self);
}
