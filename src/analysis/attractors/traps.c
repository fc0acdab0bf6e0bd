/* A box round an equilibrium that holds nothing else, and whose surface lies in its basin, lies in
 * that basin whole. Only some points of the surface are tried, and only the inner part of the box
 * is trusted; a thin spike of another basin could still reach into it. */
#include "analysis/attractors/traps.h"

#include "analysis/attractors/orbit-labels.h"

#define SURFACE_STARTS 64
#define MAX_VARIABLES 3
#define MAX_TRAPS 8
#define ATTEMPTS 3
#define POPULATION_SHARE 0.8

/* In box widths. */
#define WIDEST 0.3
#define NARROWEST 4e-3

/* As shares of the box that is tried. */
#define TRUSTED_SHARE 0.7
#define OFF_FACE 1e-3 /* a face may be invariant, and so unlike all beside it */

/* Whether all of some starts on the surface of @box end at the equilibrium @owner. */
static gboolean
surface_leads_to(const SxCriteria *criteria, const SxRange *box, int owner,
                 GCancellable *cancellable)
{
    guint n = criteria->n;
    SxSearch within = {criteria->search->system, box};
    SxOrbitLabel labels[SURFACE_STARTS];
    g_autofree double *starts = g_new(double, (gsize)SURFACE_STARTS *n);
    for (guint k = 0; k < SURFACE_STARTS; k++) {
        SxRange range = box[k % n];
        sx_search_scatter(&within, k, starts + k * n);
        starts[k * n + k % n] =
            range.lo + (range.hi - range.lo) * (k / n % 2 ? 1 - OFF_FACE : OFF_FACE);
    }
    sx_orbit_labels_find(criteria, starts, SURFACE_STARTS, labels, cancellable);

    gboolean all = TRUE;
    for (guint k = 0; k < SURFACE_STARTS; k++) {
        all &= labels[k].kind == SX_ATTRACTOR_EQUILIBRIUM && labels[k].index == owner;
        g_free(labels[k].late);
    }
    return all;
}

void
sx_traps_widen(SxCriteria *criteria, GCancellable *cancellable)
{
    guint n = criteria->n;
    if (n > MAX_VARIABLES || sx_system_has_triggers(criteria->search->system))
        return;
    g_autofree SxRange *box = g_new(SxRange, n);
    for (guint trap = 0; trap < MIN(criteria->n_traps, MAX_TRAPS); trap++) {
        int owner = criteria->trap_owners[trap];
        double radius = MIN(WIDEST, sx_criteria_find_room(criteria, owner) / 2);
        for (guint attempt = 0; attempt < ATTEMPTS && radius > NARROWEST; attempt++) {
            sx_criteria_surround(criteria, owner, radius, POPULATION_SHARE, box);
            if (surface_leads_to(criteria, box, owner, cancellable)) {
                sx_criteria_surround(criteria, owner, TRUSTED_SHARE * radius,
                                     TRUSTED_SHARE * POPULATION_SHARE, criteria->traps + trap * n);
                break;
            }
            radius /= 3;
        }
    }
}
