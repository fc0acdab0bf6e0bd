/* What a portrait can show. A document switches them with `show` and `hide`. */
#pragma once

#include <glib.h>
#include <stdbool.h>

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
    SX_LAYER_SWITCHES,
    SX_LAYER_ACCURATE, /* the true orbits, over those of a fixed scheme */
    SX_LAYER_BASINS,
    SX_LAYER_PERSISTENCE, /* the starts that never go extinct */
    SX_LAYER_ATTRACTING,  /* the box, carried forward to the horizon */
    SX_LAYER_CANDIDATES,  /* where `lyapunov` and `dulac` hold */
    SX_LAYER_FAMILY,      /* the cycles along the diagram's parameter */
    SX_LAYER_CRITICAL,    /* the fast variable's nullcline, attracting or repelling */
    SX_LAYER_SECTION,     /* where the orbits pierce the Poincaré section */
    SX_LAYER_STROBE,      /* the orbits once in each period, and the periodic solutions */
    SX_LAYER_TWINS,       /* the noise-free orbits, beside sample paths */
    SX_LAYER_REACH,       /* the set that paths fill in a switching environment */
    SX_LAYER_CLOUD,
    SX_LAYER_DENSITY,
    SX_LAYER_BANDS,
    SX_LAYER_SURVIVAL,
    SX_LAYER_DATA,
    SX_LAYER_CONFIDENCE,  /* the band of a fit */
    SX_LAYER_COMPARISONS, /* ghosts and overlays */
    SX_LAYER_GRAPH,       /* of a map of one variable, and the diagonal */
    SX_LAYER_SECOND,      /* the graphs of its next three iterates */
    SX_LAYER_THIRD,
    SX_LAYER_FOURTH,
    SX_N_LAYERS,
} SxLayer;

typedef struct {
    bool has[SX_N_LAYERS];
} SxLayerSet;

/* Its word in a document. */
const char *sx_layer_name(SxLayer layer);
/* Its translated title. */
const char *sx_layer_title(SxLayer layer);
SxLayerSet sx_layer_defaults(void);

/* Those that need continuous time, and that a map therefore lacks. */
SxLayerSet sx_layer_set_of_flows(void);

/* Those that need the present state to decide the future, which with delays it does not. */
SxLayerSet sx_layer_set_without_past(void);

SxLayerSet sx_layer_set_union(SxLayerSet a, SxLayerSet b);
SxLayerSet sx_layer_set_difference(SxLayerSet a, SxLayerSet b);
gboolean sx_layer_set_equal(SxLayerSet a, SxLayerSet b);
gboolean sx_layer_set_intersects(SxLayerSet a, SxLayerSet b);
gboolean sx_layer_set_is_empty(SxLayerSet set);
