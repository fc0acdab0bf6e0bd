/* What a portrait can show. A document switches them with `show` and `hide`. */
#pragma once

#include <glib.h>

typedef enum {
    SX_LAYER_ARROWS,
    SX_LAYER_STREAMLINES,
    SX_LAYER_PARTICLES,
    SX_LAYER_NULLCLINES,
    SX_LAYER_EQUILIBRIA,
    SX_LAYER_MANIFOLDS,
    SX_LAYER_CYCLES,
    SX_LAYER_ORBITS,
    SX_LAYER_PAST, /* the orbits, backward from their starts */
    SX_LAYER_CONTOURS,
    SX_LAYER_REGIONS,
    SX_LAYER_LEGEND,
    SX_N_LAYERS,
} SxLayer;

typedef guint32 SxLayerSet;
#define SX_LAYER_BIT(layer) ((SxLayerSet)1 << (layer))

/* Its word in a document. */
const char *sx_layer_name(SxLayer layer);
/* Its translated title. */
const char *sx_layer_title(SxLayer layer);
SxLayerSet sx_layer_defaults(void);
