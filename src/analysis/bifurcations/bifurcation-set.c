#include "analysis/bifurcations/bifurcation-set.h"

#include "analysis/bifurcations/cycles/loci/cycle-loci.h"
#include "analysis/bifurcations/equilibria/loci.h"
#include "analysis/bifurcations/expansion.h"
#include "analysis/bifurcations/maps/periodic-loci.h"

#include <glib/gi18n.h>

#define EQUILIBRIA_SHARE 0.2 /* of the progress */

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
    [SX_CODIM2_CYCLE_CUSP] = {"cycle-cusp", "CPC", N_("Cusp of cycles")},
    [SX_CODIM2_NEUTRAL_SADDLE] = {"neutral-saddle", "NS", N_("Loop of a neutral saddle")},
    [SX_CODIM2_SADDLE_NODE_LOOP] = {"saddle-node-loop", "SNL", N_("Saddle-node loop")},
    [SX_CODIM2_RESONANCE_1] = {"resonance-1-1", "R1", N_("Resonance 1:1")},
    [SX_CODIM2_RESONANCE_2] = {"resonance-1-2", "R2", N_("Resonance 1:2")},
};

struct SxSetFinder {
    SxSystem *system;
    SxSweep sweeps[2];

    /* NULL before the first round. */
    SxBifurcationSet *found; /* in the system without its conserved totals, if it has any */
    SxFamily *family;
    SxCycleLoci *cycles;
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

SxSetFinder *
sx_set_finder_new(SxSystem *system, const SxSweep sweeps[2])
{
    g_return_val_if_fail(sweeps[0].parameter != sweeps[1].parameter, NULL);

    return g_memdup2(&(SxSetFinder){sx_system_ref(system), {sweeps[0], sweeps[1]}},
                     sizeof(SxSetFinder));
}

void
sx_set_finder_free(SxSetFinder *self)
{
    g_clear_pointer(&self->cycles, sx_cycle_loci_free);
    g_clear_pointer(&self->family, sx_family_free);
    g_clear_pointer(&self->found, sx_bifurcation_set_unref);
    sx_system_unref(self->system);
    g_free(self);
}

/* A finished curve never changes, so its samples are shared. */
static void
copy_curves(SxBifurcationSet *self, const SxBifurcationSet *other)
{
    for (guint k = 0; k < other->loci->len; k++) {
        SxLocus *locus = g_memdup2(other->loci->pdata[k], sizeof *locus);

        g_ptr_array_ref(locus->samples);
        g_ptr_array_add(self->loci, locus);
    }
    g_array_append_vals(self->codim2_points, other->codim2_points->data, other->codim2_points->len);
}

static void
find_equilibria(SxSetFinder *self, GCancellable *cancellable)
{
    g_autoptr(SxSystem) reduced = sx_system_reduce_along(self->system, self->sweeps, 2);

    self->found = allocate(reduced ? reduced : self->system, self->sweeps);
    self->family = sx_family_new(self->found->system, self->sweeps, 2, &(SxMonitor){cancellable});
    if (sx_system_get_model(self->system)->is_map) {
        sx_map_loci_find(self->family, self->found);
        self->found->progress = 1;
        return;
    }
    if (!self->family->is_forced)
        sx_loci_find(self->family, self->found);
    if (sx_model_has_delays(sx_system_get_model(self->system))) {
        self->family->notes |= SX_DIAGRAM_NOTE_STABLE_CYCLES;
        self->found->progress = 1;
        return;
    }
    self->cycles = sx_cycle_loci_new(self->family, self->found);
    self->found->progress = EQUILIBRIA_SHARE;
}

SxBifurcationSet *
sx_set_finder_advance(SxSetFinder *self, GCancellable *cancellable)
{
    g_autoptr(SxBifurcationSet) set = allocate(self->system, self->sweeps);

    if (!self->found) {
        find_equilibria(self, cancellable);
    } else {
        self->family->monitor.cancellable = cancellable;
        self->found->progress =
            1 - (1 - EQUILIBRIA_SHARE) * (1 - sx_cycle_loci_advance(self->cycles));
    }
    if (self->found->system == self->system)
        copy_curves(set, self->found);
    else
        sx_expansion_fill_set(set, self->found, self->family);
    set->progress = self->found->progress;
    set->notes = self->family->notes;
    explain_ends(set);
    g_array_sort(set->codim2_points, compare_codim2_points);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&set);
}

SxBifurcationSet *
sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2], const SxMonitor *monitor)
{
    g_autoptr(SxSetFinder) finder = sx_set_finder_new(system, sweeps);

    for (;;) {
        SxBifurcationSet *set =
            sx_set_finder_advance(finder, monitor ? monitor->cancellable : NULL);

        if (set && monitor && monitor->progress)
            monitor->progress(set->progress, monitor->data);
        if (!set || set->progress == 1)
            return set;
        sx_bifurcation_set_unref(set);
    }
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
