#include "analysis/bifurcations/bifurcation-set.h"

#include "analysis/bifurcations/equilibria/loci.h"
#include "analysis/bifurcations/expansion.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *label;
    const char *title;
} types[] = {
    [SX_CODIM2_CUSP] = {"cusp", "CP", N_("Cusp")},
    [SX_CODIM2_BOGDANOV_TAKENS] = {"bogdanov-takens", "BT", N_("Bogdanov–Takens point")},
    [SX_CODIM2_BAUTIN] = {"bautin", "GH", N_("Bautin point")},
    [SX_CODIM2_ZERO_HOPF] = {"zero-hopf", "ZH", N_("Zero–Hopf point")},
    [SX_CODIM2_DOUBLE_HOPF] = {"double-hopf", "HH", N_("Double Hopf point")},
};

static void
locus_free(gpointer data)
{
    g_ptr_array_unref(((SxLocus *)data)->samples);
    g_free(data);
}

static int
compare_codim2_points(gconstpointer a, gconstpointer b)
{
    double p = ((const SxCodim2Point *)a)->sample->values[0],
           q = ((const SxCodim2Point *)b)->sample->values[0];

    return (p > q) - (p < q);
}

static SxBifurcationSet *
allocate(SxSystem *system, const SxSweep sweeps[2])
{
    SxBifurcationSet *self = g_atomic_rc_box_new0(SxBifurcationSet);

    *self = (SxBifurcationSet){
        .system = sx_system_ref(system),
        .sweeps = {sweeps[0], sweeps[1]},
        .loci = g_ptr_array_new_with_free_func(locus_free),
        .codim2_points = g_array_new(FALSE, FALSE, sizeof(SxCodim2Point)),
        .cut_off = g_new0(gboolean, sx_system_get_dimension(system)),
    };
    return self;
}

static void
explain_ends(SxBifurcationSet *self)
{
    for (guint k = 0; k < 2 * self->loci->len; k++) {
        const SxLocus *locus = self->loci->pdata[k / 2];
        const double *state = sx_locus_sample(locus, k % 2 * (locus->samples->len - 1))->state;

        for (guint i = 0;
             locus->ends[k % 2] == SX_BRANCH_END_BOX && i < sx_system_get_dimension(self->system);
             i++) {
            self->cut_off[i] |=
                sx_diagram_is_cut_by(self->system, i, (SxRange){state[i], state[i]});
            self->notes |= self->cut_off[i] ? SX_DIAGRAM_NOTE_CUT_OFF : 0;
        }
    }
}

SxBifurcationSet *
sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2], const SxMonitor *monitor)
{
    g_return_val_if_fail(sweeps[0].parameter != sweeps[1].parameter, NULL);

    g_autoptr(SxBifurcationSet) self = allocate(system, sweeps);
    g_autoptr(SxSystem) reduced = sx_system_reduce_along(system, sweeps, 2);
    g_autoptr(SxBifurcationSet) own = reduced ? allocate(reduced, sweeps) : NULL;
    g_autoptr(SxFamily) family = sx_family_new(reduced ? reduced : system, sweeps, 2, monitor);

    sx_loci_find(family, own ? own : self);
    if (own)
        sx_expansion_fill_set(self, own, family);
    self->notes = family->notes;
    explain_ends(self);
    g_array_sort(self->codim2_points, compare_codim2_points);
    sx_family_report(family, 1);
    return g_cancellable_is_cancelled(family->monitor.cancellable) ? NULL : g_steal_pointer(&self);
}

static void
clear(gpointer data)
{
    SxBifurcationSet *self = data;

    g_free(self->cut_off);
    g_array_unref(self->codim2_points);
    g_ptr_array_unref(self->loci);
    sx_system_unref(self->system);
}

SX_DEFINE_COUNTED(SxBifurcationSet, sx_bifurcation_set, clear)

const char *
sx_codim2_type_name(SxCodim2Type type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].name;
}

const char *
sx_codim2_type_label(SxCodim2Type type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].label;
}

const char *
sx_codim2_type_title(SxCodim2Type type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return _(types[type].title);
}
