#include "lang/layer.h"

#include <glib/gi18n.h>
#include <string.h>

static const struct {
    const char *name;
    const char *title;
    gboolean shown;
} layers[SX_N_LAYERS] = {
    [SX_LAYER_ARROWS] = {"arrows", N_("Arrows"), TRUE},
    [SX_LAYER_STREAMLINES] = {"streamlines", N_("Streamlines"), FALSE},
    [SX_LAYER_PARTICLES] = {"particles", N_("Moving Particles"), FALSE},
    [SX_LAYER_NULLCLINES] = {"nullclines", N_("Nullclines"), TRUE},
    [SX_LAYER_EQUILIBRIA] = {"equilibria", N_("Equilibria"), TRUE},
    [SX_LAYER_MANIFOLDS] = {"manifolds", N_("Saddle Manifolds"), TRUE},
    [SX_LAYER_CYCLES] = {"cycles", N_("Limit Cycles"), TRUE},
    [SX_LAYER_ORBITS] = {"orbits", N_("Orbits"), TRUE},
    [SX_LAYER_PAST] = {"past", N_("Orbits Backward in Time"), FALSE},
    [SX_LAYER_CONTOURS] = {"contours", N_("Contours"), TRUE},
    [SX_LAYER_REGIONS] = {"regions", N_("Regions"), TRUE},
    [SX_LAYER_LEGEND] = {"legend", N_("Legend"), TRUE},
    [SX_LAYER_SWITCHES] = {"switches", N_("Switching Lines"), TRUE},
    [SX_LAYER_ACCURATE] = {"accurate", N_("Accurate Orbits"), FALSE},
    [SX_LAYER_BASINS] = {"basins", N_("Basins"), FALSE},
    [SX_LAYER_PERSISTENCE] = {"persistence", N_("Persistence Domain"), FALSE},
    [SX_LAYER_ATTRACTING] = {"attracting", N_("Attracting Set"), FALSE},
    [SX_LAYER_CANDIDATES] = {"candidates", N_("Lyapunov and Dulac Tests"), TRUE},
    [SX_LAYER_FAMILY] = {"family", N_("Family of Cycles"), FALSE},
    [SX_LAYER_CRITICAL] = {"critical", N_("Critical Curve"), FALSE},
    [SX_LAYER_SECTION] = {"section", N_("Poincaré Section"), FALSE},
    [SX_LAYER_STROBE] = {"strobe", N_("Stroboscopic Map"), TRUE},
    [SX_LAYER_TWINS] = {"twins", N_("Orbits Without Noise"), TRUE},
    [SX_LAYER_REACH] = {"reach", N_("Set That the Paths Fill"), TRUE},
    [SX_LAYER_CLOUD] = {"cloud", N_("Cloud of Paths"), FALSE},
    [SX_LAYER_DENSITY] = {"density", N_("Stationary Density"), FALSE},
    [SX_LAYER_BANDS] = {"bands", N_("Quantile Bands"), FALSE},
    [SX_LAYER_SURVIVAL] = {"survival", N_("Survival Curve"), FALSE},
    [SX_LAYER_DATA] = {"data", N_("Observations"), TRUE},
    [SX_LAYER_CONFIDENCE] = {"confidence", N_("Confidence Band"), TRUE},
    [SX_LAYER_COMPARISONS] = {"comparisons", N_("Ghosts and Overlays"), TRUE},
    [SX_LAYER_GRAPH] = {"graph", N_("Graph of the Map"), TRUE},
    [SX_LAYER_SECOND] = {"second", N_("Second Iterate"), TRUE},
    [SX_LAYER_THIRD] = {"third", N_("Third Iterate"), FALSE},
    [SX_LAYER_FOURTH] = {"fourth", N_("Fourth Iterate"), FALSE},
};

const char *
sx_layer_name(SxLayer layer)
{
    return layers[layer].name;
}

const char *
sx_layer_title(SxLayer layer)
{
    return _(layers[layer].title);
}

SxLayerSet
sx_layer_defaults(void)
{
    SxLayerSet shown;
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++)
        shown.has[layer] = layers[layer].shown;
    return shown;
}

SxLayerSet
sx_layer_set_of_flows(void)
{
    return (SxLayerSet){{
        [SX_LAYER_STREAMLINES] = TRUE,
        [SX_LAYER_PARTICLES] = TRUE,
        [SX_LAYER_PAST] = TRUE,
        [SX_LAYER_SWITCHES] = TRUE,
        [SX_LAYER_ACCURATE] = TRUE,
        [SX_LAYER_ATTRACTING] = TRUE,
        [SX_LAYER_CRITICAL] = TRUE,
        [SX_LAYER_SECTION] = TRUE,
        [SX_LAYER_REACH] = TRUE,
    }};
}

SxLayerSet
sx_layer_set_without_past(void)
{
    return (SxLayerSet){{
        [SX_LAYER_ARROWS] = TRUE,
        [SX_LAYER_STREAMLINES] = TRUE,
        [SX_LAYER_PARTICLES] = TRUE,
        [SX_LAYER_MANIFOLDS] = TRUE,
        [SX_LAYER_PAST] = TRUE,
        [SX_LAYER_SWITCHES] = TRUE,
        [SX_LAYER_ATTRACTING] = TRUE,
        [SX_LAYER_CRITICAL] = TRUE,
        [SX_LAYER_CANDIDATES] = TRUE,
        [SX_LAYER_REACH] = TRUE,
    }};
}

SxLayerSet
sx_layer_set_union(SxLayerSet a, SxLayerSet b)
{
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++)
        a.has[layer] |= b.has[layer];
    return a;
}

SxLayerSet
sx_layer_set_difference(SxLayerSet a, SxLayerSet b)
{
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++)
        a.has[layer] &= !b.has[layer];
    return a;
}

gboolean
sx_layer_set_equal(SxLayerSet a, SxLayerSet b)
{
    return memcmp(a.has, b.has, sizeof a.has) == 0;
}

gboolean
sx_layer_set_intersects(SxLayerSet a, SxLayerSet b)
{
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (a.has[layer] && b.has[layer])
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_layer_set_is_empty(SxLayerSet set)
{
    return sx_layer_set_equal(set, (SxLayerSet){0});
}
