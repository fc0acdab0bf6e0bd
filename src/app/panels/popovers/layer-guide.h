/* How the layers are presented: in which group, with what explanation, and for which models. */
#pragma once

#include "portrait/plane/plane.h"

typedef enum {
    SX_LAYER_GROUP_PORTRAIT,
    SX_LAYER_GROUP_SETS,
    SX_LAYER_GROUP_NOISE,
    SX_N_LAYER_GROUPS,
} SxLayerGroup;

SxLayerGroup sx_layer_guide_group(SxLayer layer);

/* These are translated. A layer whose title says it all has no hint. */
const char *sx_layer_guide_group_title(SxLayerGroup group);
const char *sx_layer_guide_hint(SxLayer layer);

gboolean sx_layer_guide_has_threshold(const SxModel *model);

/* The layers that could show something for @system on @plane. */
SxLayerSet sx_layer_guide_applicable(SxSystem *system, const SxPlane *plane);

/* The layers that show the effect of the extinction thresholds, if there are any. */
SxLayerSet sx_layer_guide_for_extinction(const SxDocument *document);
