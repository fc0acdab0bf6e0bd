/* A phase plot while it is being drawn: what its layers share. */
#pragma once

#include "figure/plots/plots.h"

typedef struct {
    const SxFigure *figure;
    const SxPortrait *portrait;
    const SxDocument *document;
    const SxTheme *theme;
    SxCanvas *canvas;
    SxFrame frame;
    gboolean frameless; /* a thumbnail, with no room round the frame */
    GArray *taken; /* SxPoint on the canvas: markers and arrowheads, which others keep away from */
} SxScene;

/* One entry of the table in phase-plot.c. Its functions cope with results that are still NULL. */
typedef struct {
    SxLayer layer;
    void (*draw)(SxScene *scene);
    void (*describe)(const SxScene *scene, SxLegend *legend); /* what is in view; may be NULL */
    guint usual_entries;                                      /* in the legend */
    void (*highlight)(SxScene *scene); /* drawn under all lines; may be NULL */
} SxLayerPainter;

gboolean sx_scene_shows(const SxScene *self, SxLayer layer);

/* As sx_style_customize(). */
SxStyle sx_scene_customize(const SxScene *self, SxStyle style, SxLayer layer, int index);

/* Strokes @curves with the line of @style. */
void sx_scene_stroke(SxScene *self, const GPtrArray *curves, SxStyle style);

/* Curves that follow the flow, with up to @max_heads arrowheads on each visible stretch. Heads
 * stay off @avoided, curves of curves that may be NULL. */
void sx_scene_draw_flow(SxScene *self, const GPtrArray *curves, SxStyle style, guint max_heads,
                        const GPtrArray *avoided);

void sx_scene_draw_shape(SxScene *self, const SxRegionShape *shape, SxStyle style);

SxLegend *sx_scene_legend(const SxScene *self, const SxLayerPainter *const *painters, gsize count);

/* Adds an entry if any of @curves is in view. */
void sx_scene_describe(const SxScene *self, SxLegend *legend, const GPtrArray *curves,
                       SxStyle style, const char *name);
