#include "analysis/plane/part.h"

#include "analysis/plane/areas.h"
#include "analysis/plane/basins.h"
#include "analysis/plane/carried-box.h"
#include "analysis/plane/critical.h"
#include "analysis/plane/cycle-family.h"
#include "analysis/plane/field.h"
#include "analysis/plane/findings.h"
#include "analysis/plane/levels.h"
#include "analysis/plane/switch-lines.h"
#include "analysis/plane/tracks.h"

static gpointer
compute_arrows(SxPartJob *job)
{
    return sx_field_arrows(job->projection);
}

static gpointer
compute_streamlines(SxPartJob *job)
{
    return sx_field_streamlines(job->projection, job->cancellable);
}

static gpointer
compute_nullclines(SxPartJob *job)
{
    return sx_nullclines_trace(job->projection, job->cancellable);
}

static gpointer
compute_contours(SxPartJob *job)
{
    return sx_contours_trace(job->projection, job->cancellable);
}

static gpointer
compute_regions(SxPartJob *job)
{
    return sx_regions_trace(job->projection, job->cancellable);
}

static gpointer
compute_switches(SxPartJob *job)
{
    return sx_switch_lines_trace(job->projection, job->cancellable);
}

static gpointer
compute_critical(SxPartJob *job)
{
    return sx_critical_curve_trace(job->projection, job->cancellable);
}

static gboolean
same_horizon(const SxDocument *a, const SxDocument *b)
{
    return a->horizon == b->horizon;
}

static gboolean
same_regions(const SxDocument *a, const SxDocument *b)
{
    return a->n_regions + b->n_regions == 0 || g_str_equal(a->text, b->text);
}

static gboolean
same_slice(const SxDocument *a, const SxDocument *b)
{
    if (a->n_variables <= 2)
        return TRUE;
    if (a->n_starts == 0 || b->n_starts == 0)
        return a->n_starts == b->n_starts;
    for (guint v = 0; v < a->n_variables; v++)
        if (a->starts[0].state[v] != b->starts[0].state[v])
            return FALSE;
    return TRUE;
}

/* A part may read those above it. */
static const SxPart parts[] = {
    {
        .layers = SX_LAYER_BIT(SX_LAYER_ARROWS),
        .dependencies = SX_ON_PLANE,
        .compute = compute_arrows,
        .field = offsetof(SxPortrait, arrows),
        .free = (GDestroyNotify)g_array_unref,
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_STREAMLINES),
        .dependencies = SX_ON_PLANE,
        .compute = compute_streamlines,
        .field = offsetof(SxPortrait, streamlines),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_NULLCLINES),
        .dependencies = SX_ON_PLANE,
        .compute = compute_nullclines,
        .field = offsetof(SxPortrait, nullclines),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_CONTOURS),
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .compute = compute_contours,
        .field = offsetof(SxPortrait, levels),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_REGIONS),
        .dependencies = SX_ON_PLANE | SX_ON_TEXT | SX_ON_REGIONS,
        .compute = compute_regions,
        .field = offsetof(SxPortrait, regions),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_SWITCHES),
        .dependencies = SX_ON_PLANE,
        .compute = compute_switches,
        .field = offsetof(SxPortrait, switches),
        .free = (GDestroyNotify)sx_switch_lines_free,
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_CRITICAL),
        .dependencies = SX_ON_PLANE,
        .compute = compute_critical,
        .field = offsetof(SxPortrait, critical),
        .free = (GDestroyNotify)sx_critical_curve_free,
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_EQUILIBRIA),
        .listed = TRUE,
        .dependencies = SX_ON_SEARCH,
        .compute = sx_findings_equilibria,
        .field = offsetof(SxPortrait, equilibria),
        .draw = sx_findings_draw_equilibria,
        .shapes_field = offsetof(SxPortrait, equilibrium_shapes),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_ORBITS) | SX_LAYER_BIT(SX_LAYER_PAST) |
                  SX_LAYER_BIT(SX_LAYER_ACCURATE),
        .listed = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .compute = sx_tracks_compute,
        .field = offsetof(SxPortrait, tracks),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_MANIFOLDS),
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH,
        .compute = sx_findings_manifolds,
        .field = offsetof(SxPortrait, manifolds),
        .draw = sx_findings_draw_manifolds,
        .shapes_field = offsetof(SxPortrait, manifold_curves),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_CYCLES),
        .listed = TRUE,
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH,
        .compute = sx_findings_cycles,
        .field = offsetof(SxPortrait, cycles),
        .draw = sx_findings_draw_cycles,
        .shapes_field = offsetof(SxPortrait, cycle_curves),
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH | SX_ON_REGIONS,
        .same_input = same_regions,
        .compute = sx_findings_invariance,
        .field = offsetof(SxPortrait, invariance),
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_BASINS) | SX_LAYER_BIT(SX_LAYER_PERSISTENCE),
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .same_input = same_slice,
        .compute = sx_basins_compute,
        .field = offsetof(SxPortrait, basins),
        .free = (GDestroyNotify)sx_basin_map_free,
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_ATTRACTING),
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .same_input = same_horizon,
        .compute = sx_carried_box_compute,
        .field = offsetof(SxPortrait, carried_box),
        .free = (GDestroyNotify)sx_carried_box_free,
    },
    {
        .layers = SX_LAYER_BIT(SX_LAYER_FAMILY),
        .stage = SX_STAGE_DEEP,
        .holds_for = sx_cycle_family_holds_for,
        .compute = sx_cycle_family_compute,
        .field = offsetof(SxPortrait, diagram),
        .free = (GDestroyNotify)sx_diagram_unref,
        .draw = sx_cycle_family_draw,
        .shapes_field = offsetof(SxPortrait, family),
    },
};

const SxPart *
sx_parts_get(guint *count)
{
    *count = G_N_ELEMENTS(parts);
    return parts;
}
