#include "analysis/bifurcation/bifurcation-set.h"

#include "analysis/bifurcation/loci.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *label;
    const char *title;
} landmarks[] = {
    [SX_LANDMARK_CUSP] = {"cusp", "CP", N_("Cusp")},
    [SX_LANDMARK_BOGDANOV_TAKENS] = {"bogdanov-takens", "BT", N_("Bogdanov–Takens point")},
    [SX_LANDMARK_BAUTIN] = {"bautin", "GH", N_("Bautin point")},
    [SX_LANDMARK_ZERO_HOPF] = {"zero-hopf", "ZH", N_("Zero–Hopf point")},
    [SX_LANDMARK_DOUBLE_HOPF] = {"double-hopf", "HH", N_("Double Hopf point")},
};

static void
locus_free(gpointer data)
{
    g_ptr_array_unref(((SxLocus *)data)->samples);
    g_free(data);
}

static int
compare_landmarks(gconstpointer a, gconstpointer b)
{
    double p = ((const SxLandmark *)a)->sample->values[0],
           q = ((const SxLandmark *)b)->sample->values[0];

    return (p > q) - (p < q);
}

SxBifurcationSet *
sx_bifurcation_set_new(SxSystem *system, const SxSweep sweeps[2], const SxWatch *watch)
{
    g_return_val_if_fail(sweeps[0].parameter != sweeps[1].parameter, NULL);

    g_autoptr(SxBifurcationSet) self = g_atomic_rc_box_new0(SxBifurcationSet);
    *self = (SxBifurcationSet){
        .system = sx_system_ref(system),
        .sweeps = {sweeps[0], sweeps[1]},
        .loci = g_ptr_array_new_with_free_func(locus_free),
        .landmarks = g_array_new(FALSE, FALSE, sizeof(SxLandmark)),
    };

    g_autoptr(SxFamily) family = sx_family_new(system, sweeps, G_N_ELEMENTS(self->sweeps), watch);
    sx_loci_find(family, self);
    self->notes = family->notes;
    g_array_sort(self->landmarks, compare_landmarks);
    sx_family_report(family, 1);
    return g_cancellable_is_cancelled(family->watch.cancellable) ? NULL : g_steal_pointer(&self);
}

SxBifurcationSet *
sx_bifurcation_set_ref(SxBifurcationSet *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear(gpointer data)
{
    SxBifurcationSet *self = data;

    g_array_unref(self->landmarks);
    g_ptr_array_unref(self->loci);
    sx_system_unref(self->system);
}

void
sx_bifurcation_set_unref(SxBifurcationSet *self)
{
    g_atomic_rc_box_release_full(self, clear);
}

const char *
sx_landmark_type_name(SxLandmarkType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(landmarks), NULL);
    return landmarks[type].name;
}

const char *
sx_landmark_type_label(SxLandmarkType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(landmarks), NULL);
    return landmarks[type].label;
}

const char *
sx_landmark_type_title(SxLandmarkType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(landmarks), NULL);
    return _(landmarks[type].title);
}
