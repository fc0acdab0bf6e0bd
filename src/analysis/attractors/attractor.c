#include "analysis/attractors/attractor.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *title;
} kinds[] = {
    [SX_ATTRACTOR_EQUILIBRIUM] = {"equilibrium", N_("Equilibrium")},
    [SX_ATTRACTOR_CYCLE] = {"cycle", N_("Cycle")},
    [SX_ATTRACTOR_HETEROCLINIC] = {"heteroclinic", N_("Loop of saddles")},
    [SX_ATTRACTOR_OTHER] = {"other", N_("Other lasting motion")},
    [SX_ATTRACTOR_EXTINCT] = {"extinct", N_("Extinction")},
    [SX_ATTRACTOR_ESCAPED] = {"escaped", N_("Escape")},
    [SX_ATTRACTOR_UNDECIDED] = {"undecided", N_("Undecided")},
};

const char *
sx_attractor_kind_name(SxAttractorKind kind)
{
    g_return_val_if_fail(kind < G_N_ELEMENTS(kinds), NULL);
    return kinds[kind].name;
}

const char *
sx_attractor_kind_title(SxAttractorKind kind)
{
    g_return_val_if_fail(kind < G_N_ELEMENTS(kinds), NULL);
    return _(kinds[kind].title);
}

gboolean
sx_attractor_persists(const SxAttractor *self, const SxSystem *system)
{
    for (guint i = 0; self->state && i < sx_system_get_dimension(system); i++) {
        if (self->absent[i])
            return FALSE;
        for (guint k = 0; self->saddles && k < self->saddles->len; k++) {
            const SxEquilibrium *saddle = self->saddles->pdata[k];
            SxRange range = sx_system_get_box(system)[i];

            if (fabs(saddle->state[i]) < SX_EDGE_ROUNDING * (range.hi - range.lo) &&
                sx_system_is_population(system, i))
                return FALSE;
        }
    }
    return self->state != NULL;
}
