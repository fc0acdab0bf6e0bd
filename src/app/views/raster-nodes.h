/* Turns a plot's rasters into the render nodes that GTK draws fastest. */
#pragma once

#include "app/views/raster.h"

typedef struct SxRasterNodes SxRasterNodes;

SxRasterNodes *sx_raster_nodes_new(void);
void sx_raster_nodes_free(SxRasterNodes *self);

/* The result does not need @raster to live on. */
GskRenderNode *sx_raster_nodes_make(SxRasterNodes *self, const SxRaster *raster,
                                    GskRenderer *renderer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxRasterNodes, sx_raster_nodes_free)
