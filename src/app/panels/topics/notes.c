/* What a reader of the portrait might overlook or misread. */
#include "app/panels/topics/topic.h"
#include "app/panels/topics/troughs.h"

#include <glib/gi18n.h>

typedef struct {
    gboolean (*applies)(const SxPortrait *portrait);
    const char *text;
} Note;

static guint
count_of_type(const SxPortrait *portrait, SxEquilibriumType type)
{
    guint count = 0;

    for (guint i = 0; i < sx_count(portrait->equilibria); i++)
        count += ((const SxEquilibrium *)portrait->equilibria->pdata[i])->type == type;
    return count;
}

/* Stale cycles are left out: just past a Hopf point one would seem to stand beside the focus. */
static gboolean
has_several_attractors(const SxPortrait *portrait)
{
    guint count = 0;

    for (guint i = 0; i < sx_count(portrait->equilibria); i++)
        count += sx_equilibrium_is_stable(portrait->equilibria->pdata[i]);

    if (portrait->cycles && !portrait->stale.has[SX_LAYER_CYCLES]) {
        for (guint i = 0; i < portrait->cycles->len; i++)
            count += ((const SxCycle *)portrait->cycles->pdata[i])->stable != FALSE;
    }
    return count > 1;
}

static gboolean
has_deep_trough(const SxPortrait *portrait)
{
    const SxSystem *system = portrait->system;

    if (sx_system_get_model(system)->individuals > 0)
        return FALSE;
    for (guint i = 0; i < sx_count(portrait->trajectories); i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        if (sx_troughs_are_suspect(system, sx_orbit_get_summary(trajectory->orbit), FALSE))
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_map(const SxPortrait *portrait)
{
    return sx_system_get_model(portrait->system)->is_map;
}

static gboolean
has_arrows_of_map(const SxPortrait *portrait)
{
    return is_map(portrait) && sx_count(portrait->arrows) > 0;
}

static gboolean
asks_for_flow(const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);
    SxLayerSet asked = sx_layer_set_difference(document->portrait->layers, sx_layer_defaults());

    return is_map(portrait) &&
           (document->study.dulac || sx_layer_set_intersects(asked, sx_layer_set_of_flows()));
}

static gboolean
has_delays(const SxPortrait *portrait)
{
    return sx_model_has_delays(sx_system_get_model(portrait->system));
}

static gboolean
has_center_of_map(const SxPortrait *portrait)
{
    return is_map(portrait) && count_of_type(portrait, SX_EQUILIBRIUM_CENTER) > 0;
}

static gboolean
has_center(const SxPortrait *portrait)
{
    return !is_map(portrait) && count_of_type(portrait, SX_EQUILIBRIUM_CENTER) > 0;
}

static gboolean
has_degenerate(const SxPortrait *portrait)
{
    return !has_delays(portrait) && count_of_type(portrait, SX_EQUILIBRIUM_DEGENERATE) > 0;
}

static gboolean
has_degenerate_with_delays(const SxPortrait *portrait)
{
    return has_delays(portrait) && count_of_type(portrait, SX_EQUILIBRIUM_DEGENERATE) > 0;
}

static gboolean
has_equilibrium_out_of_view(const SxPortrait *portrait)
{
    const SxPlane *plane = &portrait->plane;
    const GPtrArray *shapes = portrait->equilibrium_shapes;

    for (guint i = 0; shapes && plane->x.coordinate != SX_COORDINATE_TIME && i < shapes->len; i++) {
        const SxEquilibriumShape *shape = shapes->pdata[i];
        SxPoint pixel = sx_plane_to_pixel(plane, shape->at);
        gboolean inside = pixel.x > -1 && pixel.x < plane->width + 1 && pixel.y > -1 &&
                          pixel.y < plane->height + 1;
        if (!inside && shape->curves->len == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean
has_cycle_out_of_view(const SxPortrait *portrait)
{
    const SxAxis *axes[] = {&portrait->plane.x, &portrait->plane.y};

    for (guint k = 0; portrait->cycles && k < 2 * portrait->cycles->len; k++) {
        const SxSummary *turn =
            sx_orbit_get_summary(((SxCycle *)portrait->cycles->pdata[k / 2])->orbit);
        const SxAxis *axis = axes[k % 2];

        if (axis->coordinate < turn->dimension && !axis->log &&
            (turn->variables[axis->coordinate].min < axis->range.lo ||
             turn->variables[axis->coordinate].max > axis->range.hi))
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_projection(const SxPortrait *portrait)
{
    const SxTotals *totals = portrait->slice ? portrait->slice->totals : NULL;

    return !is_map(portrait) && !has_delays(portrait) &&
           sx_system_get_dimension(portrait->system) > 2 + (totals ? sx_totals_count(totals) : 0);
}

static gboolean
depends_on_time(const SxPortrait *portrait)
{
    return !is_map(portrait) && sx_system_get_dimension(portrait->system) == 2 &&
           !sx_system_is_autonomous(portrait->system);
}

static gboolean
has_slice(const SxPortrait *portrait)
{
    return portrait->slice && portrait->slice->n_held > 0;
}

static gboolean
has_record_that_ends(const SxPortrait *portrait)
{
    const SxModel *model = sx_system_get_model(portrait->system);

    for (guint i = 0; i < model->n_functions; i++) {
        const SxDefinition *function = &model->functions[i];

        if (function->table && function->table->period == 0 && !function->table->extended &&
            g_str_equal(function->arguments[0], "t"))
            return !sx_system_is_autonomous(portrait->system);
    }
    return FALSE;
}

static gboolean
has_unplaced_overlay(const SxPortrait *portrait)
{
    for (guint i = 0; i < sx_count(portrait->comparisons); i++) {
        if (!((const SxCompared *)portrait->comparisons->pdata[i])->fits)
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_noisy(const SxPortrait *portrait)
{
    return sx_model_is_noisy(sx_system_get_model(portrait->system)) && !portrait->environments;
}

static gboolean
switches_state(const SxPortrait *portrait)
{
    return portrait->environments != NULL;
}

static const Note notes[] = {
    {has_several_attractors, N_("There is more than one attractor, so the start decides where an "
                                "orbit ends up.")},
    {has_deep_trough, N_("A population comes back from a tiny density. Give the individuals in a "
                         "unit, under Method and Units, to see whether one would be left.")},
    {is_noisy, N_("The field, equilibria and cycles are those of the model without noise.")},
    {switches_state,
     N_("The field, cycles and bifurcations are those of the environment’s first state.")},
    {has_delays,
     N_("The past decides where an orbit goes, so orbits may cross. No field, manifolds, "
        "backward orbits, invasion rates or tests of regions and candidates are shown.")},
    {has_center, N_("A center has purely imaginary eigenvalues. Orbits near it may close, or "
                    "spiral very slowly.")},
    {has_center_of_map,
     N_("A center has multipliers on the unit circle. Orbits near it may keep to "
        "closed curves, or spiral very slowly.")},
    {has_arrows_of_map,
     N_("An arrow points the way of one step. An orbit may leap over nullclines.")},
    {asks_for_flow, N_("A map has no streamlines, particles, backward orbits, attracting set, "
                       "critical curve, section or Dulac test.")},
    {has_degenerate, N_("At a degenerate equilibrium the eigenvalues do not decide stability. "
                        "Start orbits near it to see.")},
    {has_degenerate_with_delays,
     N_("With delays, the kind and the stability of a degenerate equilibrium are not determined. "
        "Start orbits near it to see.")},
    {has_equilibrium_out_of_view, N_("Not every equilibrium is in view.")},
    {has_cycle_out_of_view, N_("Not every cycle is wholly in view.")},
    {is_projection, N_("The plane shows a projection, so orbits may seem to cross.")},
    {has_slice, N_("The field and nullclines hold the hidden variables still, so orbits need not "
                   "follow them.")},
    {has_record_that_ends, N_("After its last point a table keeps its last value, so long-run "
                              "results describe that value.")},
    {has_unplaced_overlay, N_("An overlay is not drawn, as its model lacks one of these axes.")},
    {depends_on_time, N_("The field changes with time, so orbits may cross.")},
};

static guint
count_notes(const SxPortrait *portrait)
{
    guint count = 0;

    for (guint i = 0; i < G_N_ELEMENTS(notes); i++)
        count += notes[i].applies(portrait);
    return count;
}

static void
describe_note(const SxPortrait *portrait, guint index, SxDescription *description)
{
    for (guint i = 0, passed = 0; i < G_N_ELEMENTS(notes); i++) {
        if (notes[i].applies(portrait) && passed++ == index)
            g_string_assign(description->subtitle, _(notes[i].text));
    }
}

const SxTopic sx_notes_topic = {
    .title = N_("Notes"),
    .meaning = N_("A note points out what is easily misread in this portrait."),
    .kind = SX_ITEM_NONE,
    .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
    .count = count_notes,
    .describe = describe_note,
};
