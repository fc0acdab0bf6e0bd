#include "app/panels/popovers/layer-guide.h"

#include "portrait/plane/projection.h"

#include <glib/gi18n.h>

static const struct {
    SxLayerGroup group;
    const char *hint;
} guide[SX_N_LAYERS] = {
    [SX_LAYER_NULLCLINES] = {.hint = N_("Where one variable stands still")},
    [SX_LAYER_MANIFOLDS] = {.hint = N_("The orbits that enter and leave each saddle")},
    [SX_LAYER_SWITCHES] = {.hint = N_("Where the rates switch, and where orbits slide")},
    [SX_LAYER_ACCURATE] = {.hint = N_("The true orbits, over those of the fixed scheme")},
    [SX_LAYER_SECTION] = {.hint = N_("Where the orbits pass through a plane")},
    [SX_LAYER_CONFIDENCE] = {.hint = N_("How sure the fitted orbit is, in the time series")},
    [SX_LAYER_STROBE] = {.hint = N_("The state after each whole period")},
    [SX_LAYER_GRAPH] = {.hint = N_("The next value for each present one, and the diagonal")},
    [SX_LAYER_SECOND] = {.hint = N_("Meets the diagonal at the points of period 2")},
    [SX_LAYER_THIRD] = {.hint = N_("Meets the diagonal at the points of period 3")},
    [SX_LAYER_FOURTH] = {.hint = N_("Meets the diagonal at the points of periods 2 and 4")},
    [SX_LAYER_REGIONS] = {SX_LAYER_GROUP_SETS, N_("Shaded, with any leak in their edges marked")},
    [SX_LAYER_BASINS] = {SX_LAYER_GROUP_SETS, N_("Colors each start by where it ends up")},
    [SX_LAYER_PERSISTENCE] = {SX_LAYER_GROUP_SETS, N_("The starts that lose no population")},
    [SX_LAYER_ATTRACTING] = {SX_LAYER_GROUP_SETS, N_("The box, carried forward by the flow")},
    [SX_LAYER_CANDIDATES] = {SX_LAYER_GROUP_SETS, N_("Where each candidate has which sign")},
    [SX_LAYER_FAMILY] = {SX_LAYER_GROUP_SETS, N_("The cycles along the diagram’s parameter")},
    [SX_LAYER_CRITICAL] = {SX_LAYER_GROUP_SETS,
                           N_("The fast variable’s nullcline, attracting or repelling")},
    [SX_LAYER_TWINS] = {SX_LAYER_GROUP_NOISE, N_("Beside each path, the orbit from its start")},
    [SX_LAYER_REACH] = {SX_LAYER_GROUP_NOISE, N_("Where the switching can lead in the long run")},
    [SX_LAYER_CLOUD] = {SX_LAYER_GROUP_NOISE, N_("Many paths from one start, in motion")},
    [SX_LAYER_DENSITY] = {SX_LAYER_GROUP_NOISE, N_("Where the paths spend their time")},
    [SX_LAYER_BANDS] = {SX_LAYER_GROUP_NOISE, N_("The spread of the paths, in the time series")},
    [SX_LAYER_SURVIVAL] = {SX_LAYER_GROUP_NOISE, N_("The share of paths that are still alive")},
};

SxLayerGroup
sx_layer_guide_group(SxLayer layer)
{
    return guide[layer].group;
}

const char *
sx_layer_guide_group_title(SxLayerGroup group)
{
    static const char *const titles[] = {
        [SX_LAYER_GROUP_PORTRAIT] = N_("Portrait"),
        [SX_LAYER_GROUP_SETS] = N_("Sets and Families"),
        [SX_LAYER_GROUP_NOISE] = N_("Noise"),
    };

    return _(titles[group]);
}

const char *
sx_layer_guide_hint(SxLayer layer)
{
    return guide[layer].hint ? _(guide[layer].hint) : NULL;
}

gboolean
sx_layer_guide_has_threshold(const SxModel *model)
{
    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].threshold)
            return TRUE;
    }
    return FALSE;
}

static gboolean
applies(SxLayer layer, const SxSystem *system, const SxPlane *plane, gboolean has_field)
{
    const SxDocument *document = sx_document_of(system);
    gboolean autonomous = sx_system_is_autonomous(system);
    gboolean can_cycle = autonomous && (document->model.n_variables > 1 || document->model.is_map);
    guint n_switches;

    sx_system_get_switches(system, &n_switches);
    switch (layer) {
    case SX_LAYER_ARROWS:
    case SX_LAYER_STREAMLINES:
    case SX_LAYER_PARTICLES:
    case SX_LAYER_NULLCLINES:
        return has_field;
    case SX_LAYER_EQUILIBRIA:
        return autonomous;
    case SX_LAYER_MANIFOLDS:
        return can_cycle && (!document->model.is_map || document->model.n_variables == 2);
    case SX_LAYER_GRAPH:
    case SX_LAYER_SECOND:
    case SX_LAYER_THIRD:
    case SX_LAYER_FOURTH:
        return sx_plane_is_cobweb(plane, &document->model);
    case SX_LAYER_CYCLES:
        return can_cycle || document->model.period > 0;
    case SX_LAYER_CONFIDENCE:
        return document->fit.n_unknowns > 0;
    case SX_LAYER_CONTOURS:
        return document->study.n_contours > 0;
    case SX_LAYER_REGIONS:
        return document->study.n_regions > 0;
    case SX_LAYER_SWITCHES:
        return n_switches > 0 || sx_system_has_triggers(system);
    case SX_LAYER_ACCURATE:
        return document->study.method.scheme != SX_SCHEME_ADAPTIVE &&
               !sx_model_is_noisy(&document->model);
    case SX_LAYER_PERSISTENCE:
        return sx_layer_guide_has_threshold(&document->model);
    case SX_LAYER_CANDIDATES:
        return document->study.lyapunov || (document->study.dulac && !document->model.is_map);
    case SX_LAYER_FAMILY:
        return can_cycle && document->model.n_parameters > 0;
    case SX_LAYER_CRITICAL:
        return can_cycle && has_field;
    case SX_LAYER_REACH:
        return document->model.n_states > 0;
    case SX_LAYER_TWINS:
    case SX_LAYER_CLOUD:
    case SX_LAYER_DENSITY:
    case SX_LAYER_BANDS:
    case SX_LAYER_SURVIVAL:
        return sx_model_is_noisy(&document->model);
    case SX_LAYER_DATA:
        return document->n_data_sets > 0;
    case SX_LAYER_COMPARISONS:
        return document->n_comparisons > 0;
    case SX_LAYER_SECTION:
        return autonomous && document->model.n_variables > 2;
    case SX_LAYER_STROBE:
        return document->model.period > 0;
    default:
        return TRUE;
    }
}

SxLayerSet
sx_layer_guide_applicable(SxSystem *system, const SxPlane *plane)
{
    g_autoptr(SxProjection) projection = sx_projection_new(system, plane);
    gboolean has_field =
        sx_document_of(system)->portrait->n_view_axes < 3 && sx_projection_has_field(projection);
    SxLayerSet layers;

    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++)
        layers.has[layer] = applies(layer, system, plane, has_field);
    return sx_layer_set_difference(layers,
                                   sx_document_get_meaningless_layers(sx_document_of(system)));
}

SxLayerSet
sx_layer_guide_for_extinction(const SxDocument *document)
{
    SxLayerSet layers = {0};

    layers.has[sx_model_is_noisy(&document->model) ? SX_LAYER_SURVIVAL : SX_LAYER_PERSISTENCE] =
        sx_layer_guide_has_threshold(&document->model);
    return layers;
}
