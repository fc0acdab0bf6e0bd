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

static gboolean
leaves_range(const SxSearch *search, guint variable, SxRange covered)
{
    double slack = EDGE_ROUNDING * sx_search_width(search, variable);

    return sx_system_get_model(search->system)->variables[variable].has_range &&
           (covered.lo < search->box[variable].lo - slack ||
            covered.hi > search->box[variable].hi + slack);
}

/* Notes the variables whose ranges @covered leaves, and returns whether it leaves any. */
static gboolean
note_excess(SxOutside *self, const SxSearch *search, const SxRange *covered)
{
    gboolean outside = FALSE;

    for (guint i = 0; i < sx_search_dimension(search); i++) {
        if (leaves_range(search, i, covered[i]))
            outside = self->cut_off[i] = TRUE;
    }
    return outside;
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

    g_autofree SxRange *covered = g_new0(SxRange, n);
    for (guint k = self->equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];

        for (guint i = 0; i < n; i++)
            covered[i] = (SxRange){equilibrium->state[i], equilibrium->state[i]};
        if (equilibrium->curves || !note_excess(self, search, covered))
            g_ptr_array_remove_index(self->equilibria, k);
    }
    for (guint k = self->cycles->len; k-- > 0;) {
        const SxCycle *cycle = self->cycles->pdata[k];
        const SxSummary *summary = sx_orbit_get_summary(cycle->orbit);

        for (guint i = 0; i < n; i++)
            covered[i] = (SxRange){summary->variables[i].min, summary->variables[i].max};
        if (!note_excess(self, search, covered))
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
